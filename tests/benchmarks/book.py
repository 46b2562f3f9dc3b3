"""The default book beside the last release's, on all cores: from nothing, and then again.

"Nothing" is an empty cache, no recordings and no compiled kernel of ours.
"""

from tests.benchmarks.trees import KEPT, ratio, released, today


def build(tree, name):
    (empty := KEPT / "no-data").mkdir(parents=True, exist_ok=True)
    return ["-m", "coughbook", "build", "--data", empty, "--out", tree.results / name / "out"]


def cold(tree, name="book", *more):
    if not (tree.results / name / "measured.json").exists():
        for kernel in tree.sources.glob("lib/**/__pycache__/*.nb[ic]"):
            kernel.unlink()
    return tree.once(name, [*build(tree, name), *more])


def warm(tree):
    return tree.once("book-again", build(tree, "book"), cache="book")


def main():
    old, new = released(), today()
    ratio("From an empty cache", cold(old), cold(new))
    ratio("With nothing changed", warm(old), warm(new))
    whole = cold(new, "book-whole-cohort", "--dataset", "synthetic")
    ratio("From an empty cache, on the release's larger cohort", cold(old), whole)


if __name__ == "__main__":
    main()
