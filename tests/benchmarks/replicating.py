"""All five verdicts on a generated corpus of COUGHVID's size, from an empty cache, on all cores.

``replicate`` would fetch Virufy and Coswara for two of the chapters. Here those run the same
experiments on the generated corpus, with as many recordings as they would have there.
"""

from coughbook import papers
from tests.benchmarks import large_corpus
from tests.benchmarks.chapters import full_run
from tests.benchmarks.trees import today

ORDER = ("tessema2025", "hussain2024", "erdogan2021", "albadr2022", "awais2023")


def arguments(step, root):
    if step == "loading":  # the first chapter would do this
        return ["-m", "coughbook", "data", "check", "coughvid", "--data", root]
    if "coughvid" in papers.get(step).corpora:
        return ["-m", "coughbook", "replicate", step, "--data", root, "--out", "{out}"]
    virufy = {"positives": 48, "negatives": 73} if step == "erdogan2021" else {}
    return full_run(step, root, dataset="coughvid", experiments="headline,readings", **virufy)


def main():
    root, total = large_corpus.data_root(), 0
    for step in ("loading", *ORDER):
        found = today().once(f"verdict-{step}", arguments(step, root), cache="verdict-loading")
        minutes = found.seconds / 60
        total += minutes
        print(f"{step}: {minutes:.1f} min of {total:.1f}; peak {found.peak:.1f} GB", flush=True)


if __name__ == "__main__":
    main()
