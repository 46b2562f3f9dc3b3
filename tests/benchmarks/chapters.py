"""Each chapter's full profile beside the last release's: the same experiments, on a core each.

It also counts the answers that differ. The release needs about two hours.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from coughbook.datasets import present
from coughbook.files import data_root
from tests.benchmarks.trees import ratio, released, today

PROTOCOLS = "published,strict,matched,shuffled,metadata"
CHAPTERS = {  # the dataset of the shipped report, and the release's experiments
    "tessema2025": ("coughvid", "fig3,fig5"),
    "erdogan2021": ("virufy", "table4,table5,people,selection"),
    "albadr2022": ("coswara-cough-heavy", "table9,table10,table11,swarm,sizes,fitness,pooled"),
    "hussain2024": ("coswara-cough-heavy", "ranker,models,ablation,smote,datasets"),
    "awais2023": ("kaggle-trial", "table2,table3,table4,table7,sweeps,search,weight,shortcuts"),
}


def full_run(chapter, root, **parameters):
    """The arguments of Python for a chapter's full profile."""
    given = [word for pair in parameters.items() for word in ("-p", *pair)]
    command = ["-m", "coughbook", "run", chapter, "--data", Path(root).absolute(), "--out", "{out}"]
    return [*command, "-p", "profile", "full", *given]


def measure(tree, chapter, root, core):
    dataset, own = CHAPTERS[chapter]
    asked = {"experiments": f"headline,waterfall,{own}", "protocols": PROTOCOLS}
    arguments = full_run(chapter, root, dataset=dataset, n_jobs=1, **asked)
    return tree.once(chapter, arguments, cores=[core])


def agreement(old, new):
    """Of the answers that both result folders hold, how many are the same, by model."""
    keys = ["experiment", "model", "variant", "protocol", "repeat", "fold", "recording"]
    a, b = (pd.read_csv(next(each.glob("predictions.csv*"))).fillna("") for each in (old, new))
    both = a.merge(b, on=keys)
    differs = both["predicted_x"] != both["predicted_y"]
    by_model = differs.groupby(both["model"]).agg(["sum", "size"]).query("sum > 0")
    listed = "".join(f"; {name} {n:,} of {size:,}" for name, n, size in by_model.itertuples())
    return f"{differs.sum():,} of {len(both):,} answers differ{listed}"


def main(root):
    trees, root = (released(), today()), data_root(root)
    for chapter, (dataset, _) in CHAPTERS.items():
        if dataset not in present(root):
            print(f"{chapter}: not run, since it needs {dataset}.")
            continue
        with ThreadPoolExecutor(2) as pool:
            ratio(chapter, *pool.map(measure, trees, [chapter] * 2, [root] * 2, (0, 1)))
        print(" ", agreement(*(tree.results / chapter for tree in trees)))


if __name__ == "__main__":
    main(*sys.argv[1:])
