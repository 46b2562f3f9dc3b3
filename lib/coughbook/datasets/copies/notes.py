"""What a dataset's notes say about its near copies. They name no file, as pages are published."""

import pandas as pd


def sentences(pairs: pd.DataFrame) -> list[str]:
    """A note on these pairs, if there are any."""
    if pairs.empty:
        return []
    note = (
        f"Near copies, the same sound in different samples: {_counted(len(pairs))}. The two "
        "recordings of a pair count as one person."
    )
    if clashes := int((~pairs["same_label"]).sum()):
        note += f" In {_counted(clashes)} the labels differ; both recordings are kept."
    return [note]


def _counted(pairs: int) -> str:
    return f"{pairs:,} pair{'s' * (pairs != 1)}"
