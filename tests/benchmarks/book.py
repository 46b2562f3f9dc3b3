"""The default book, on all cores: from nothing, and then again.

"Nothing" is an empty cache, no recordings and no compiled kernel of ours.
"""

from tests.benchmarks.trees import KEPT, today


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
    tree = today()
    print(f"From an empty cache: {cold(tree).seconds:.0f} s")
    print(f"With nothing changed: {warm(tree).seconds:.0f} s")
    whole = cold(tree, "book-whole-cohort", "--dataset", "synthetic")
    print(f"From an empty cache, on the whole cohort: {whole.seconds:.0f} s")


if __name__ == "__main__":
    main()
