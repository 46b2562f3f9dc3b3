"""All five verdicts on a generated corpus of COUGHVID's size, from an empty cache, on all cores.

``replicate`` would fetch Virufy and Coswara for two of the chapters. Here those run the same
experiments on the generated corpus, with their papers' numbers of recordings.
"""

from coughbook import papers
from tests.benchmarks import large_corpus
from tests.benchmarks.chapters import full_run
from tests.benchmarks.trees import today

ORDER = ("tessema2025", "hussain2024", "erdogan2021", "albadr2022", "awais2023")


def main():
    root, total = large_corpus.data_root(), 0
    for chapter in ORDER:
        arguments = ["-m", "coughbook", "replicate", chapter, "--data", root, "--out", "{out}"]
        if "coughvid" not in papers.get(chapter).corpora:
            given = {"dataset": "coughvid", "experiments": "headline,readings"}
            arguments = full_run(chapter, root, **given)
        found = today().once(f"verdict-{chapter}", arguments, cache=f"verdict-{ORDER[0]}")
        minutes = found.seconds / 60
        total += minutes
        print(f"{chapter}: {minutes:.1f} min of {total:.1f}; peak {found.peak:.1f} GB", flush=True)


if __name__ == "__main__":
    main()
