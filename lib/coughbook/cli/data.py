"""``coughbook data``: list, fetch, unpack and check."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from coughbook.datasets import Recordings

app = typer.Typer(
    help="List, fetch, unpack and check datasets.", no_args_is_help=True, rich_markup_mode=None
)

Data = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", help="The data root. Default: COUGHBOOK_DATA, else your data folder."
    ),
]
Options = Annotated[
    list[str] | None,
    typer.Option("--options", "-o", metavar="NAME=VALUE,...", help="The dataset's own options."),
]
Dataset = Annotated[str, typer.Argument(help="A dataset's name, or a manifest's path.")]
MatchOn = Annotated[
    str, typer.Option(metavar="LIST", help="Fields of a stratum. Default: site, sex, age.")
]
Mirror = Annotated[str, typer.Option(metavar="URL", help="A server with the same files.")]
Jobs = Annotated[int, typer.Option(min=-1, max=1024, help="Processes; -1 for all cores.")]


def loaded(
    dataset: str, options: list[str] | None, data: Path | None, jobs: int = -1
) -> "Recordings":
    """Load a dataset, and say what was repaired, guessed or not used."""
    from coughbook.datasets import load_with
    from coughbook.progress import notify
    from coughbook.settings import parse_options

    own = parse_options(",".join(options or ()))
    recordings = load_with(dataset, own, data_dir=data, n_jobs=jobs)
    for note in recordings.notes:
        notify(note)
    return recordings


@app.command("list")
def list_datasets(data: Data = None) -> None:
    """Show what is in the data root, with sizes and licences."""
    from coughbook.datasets import CORPORA, present
    from coughbook.features import weights
    from coughbook.files import data_root, folder_size, readable_size

    root = data_root(data)
    here = present(root)
    rows = [("dataset", "status", "size", "licence")]
    for name in dict.fromkeys([*CORPORA, *here]):
        corpus = CORPORA.get(name)
        if name in here:
            status, size = "present", readable_size(folder_size(root / name))
        elif corpus and corpus.releases:
            status, size = (
                "can be fetched",
                readable_size(next(iter(corpus.releases.values())).size),
            )
        else:
            status, size = "built in" if name == "synthetic" else "get it yourself", ""
        rows.append((name, status, size, corpus.licence if corpus else "not recorded"))
    file = weights.mobilenet_file(root)
    size = readable_size(file.stat().st_size if file else weights.MOBILENET_BYTES)
    status = "present" if file else "can be fetched"
    rows.append((weights.MOBILENET, status, size, f"{weights.MOBILENET_LICENCE} (network weights)"))
    print(f"Data root: {root}\n")
    print_table(rows)


@app.command()
def fetch(
    name: str,
    data: Data = None,
    mirror: Mirror = "",
    release: Annotated[str, typer.Option(help="For coughvid: v3 (the default) or v1.")] = "",
) -> None:
    """Download a corpus, or the weights mobilenet-v2, into the data root. Run again to resume."""
    from coughbook import datasets
    from coughbook.errors import CoughbookError, unknown
    from coughbook.features.weights import MOBILENET, fetch_mobilenet

    if name in datasets.CORPORA:
        print(datasets.fetch(name, data_dir=data, release=release, mirror=mirror))
    elif name != MOBILENET:
        raise unknown("corpus", name, [*datasets.CORPORA, MOBILENET])
    elif release:
        raise CoughbookError(f"{MOBILENET} has only one release; leave out --release.")
    else:
        print(fetch_mobilenet(data_dir=data, mirror=mirror))


@app.command()
def unpack(folder: Path) -> None:
    """Unpack the .tar.gz.aa parts in a clone of Coswara-Data. Run again to resume."""
    from coughbook.datasets.downloads.fetching import unpack_clone

    print(unpack_clone(folder))


@app.command()
def check(
    dataset: str,
    data: Data = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the counts as JSON.")] = False,
    options: Options = None,
    list_copies: Annotated[
        bool,
        typer.Option(
            "--list-copies", help="Print the pairs of near copies: as CSV, or within the JSON."
        ),
    ] = False,
) -> None:
    """Decode every recording of a dataset, and count the usable, near copies and the excluded."""
    from coughbook.datasets import REASONS

    recordings = loaded(dataset, options, data)
    counts = recordings.summary()
    if as_json:
        pairs = {"pairs": recordings.near_copies.to_dict("records")} if list_copies else {}
        print(json.dumps(counts | pairs))
        return
    if list_copies:
        from coughbook.chapter.results import to_csv

        print(to_csv(recordings.near_copies), end="")
        return
    excluded = counts.pop("excluded")
    remarks = dict.fromkeys(counts, "")
    if not recordings.has_ids:
        remarks["subjects"] = "no ids, so each recording counts as its own"
    elif recordings.without_subject:
        remarks["subjects"] = (
            f"{recordings.without_subject:,} recordings name none and count as their own"
        )
    if counts["near_copies"]:
        remarks["near_copies"] = "pairs; --list-copies names them"
    first = recordings.excluded.groupby("reason")["recording"].first()
    remarks |= {why: f"excluded: {REASONS[why]}; first: {first[why]!r}" for why in excluded}
    print_table([(name, f"{n:>7,}", remarks[name]) for name, n in (counts | excluded).items()])


def print_table(rows: Sequence[Sequence[str]], indent: str = "") -> None:
    """Print text in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(indent + "  ".join(map(str.ljust, row, widths)).rstrip())
