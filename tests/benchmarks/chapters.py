"""Each chapter's full profile on one core, without the what-ifs and the background control."""

import sys
from pathlib import Path

from coughbook.datasets import present
from coughbook.files import data_root
from tests.benchmarks.trees import today

PROTOCOLS = "published,strict,matched,shuffled,metadata"
CHAPTERS = {  # the dataset of the shipped report, and the paper's own experiments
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


def main(root):
    root = data_root(root)
    for chapter, (dataset, own) in CHAPTERS.items():
        if dataset in present(root):
            experiments = f"headline,waterfall,{own}"
            given = {"dataset": dataset, "experiments": experiments, "protocols": PROTOCOLS}
            found = today().once(chapter, full_run(chapter, root, n_jobs=1, **given), cores=[0])
            print(f"{chapter}: {found.seconds / 60:.1f} min", flush=True)
        else:
            print(f"{chapter}: not run, since it needs {dataset}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
