"""Each chapter's full profile beside the last release's: the same experiments, on a core each.

Last comes Awais's headline on 2,000 generated recordings. It also counts the answers that differ.
The release needs about three hours.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from coughbook.datasets import present
from coughbook.files import data_root
from tests.benchmarks import large_corpus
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


def compare(name, chapter, root, **parameters):
    trees = released(), today()
    arguments = full_run(chapter, root, n_jobs=1, protocols=PROTOCOLS, **parameters)
    with ThreadPoolExecutor(2) as pool:
        ratio(name, *pool.map(lambda tree, n: tree.once(name, arguments, cores=[n]), trees, (0, 1)))
    print(" ", agreement(*(tree.results / name for tree in trees)))


def awais_at(size):
    root = large_corpus.data_root(size)
    compare(f"awais2023-{size}", "awais2023", root, dataset="coughvid", experiments="headline")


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
    root = data_root(root)
    for chapter, (dataset, own) in CHAPTERS.items():
        if dataset in present(root):
            experiments = f"headline,waterfall,{own}"
            compare(chapter, chapter, root, dataset=dataset, experiments=experiments)
        else:
            print(f"{chapter}: not run, since it needs {dataset}.")
    awais_at(2000)


if __name__ == "__main__":
    main(*sys.argv[1:])
