"""The default book beside the last release's, on all cores: from nothing, and then again.

"Nothing" is an empty cache, no recordings and no compiled kernel of ours.
"""

from tests.benchmarks.trees import KEPT, ratio, released, today


def measure(tree):
    (empty := KEPT / "no-data").mkdir(parents=True, exist_ok=True)
    build = ["-m", "coughbook", "build", "--data", empty, "--out", tree.results / "book" / "out"]
    if not (tree.results / "book" / "measured.json").exists():
        for kernel in tree.sources.glob("lib/**/__pycache__/*.nb[ic]"):
            kernel.unlink()
    return tree.once("book", build), tree.once("book-again", build, cache="book")


def main():
    cold, warm = zip(measure(released()), measure(today()), strict=True)
    ratio("From an empty cache", *cold)
    ratio("With nothing changed", *warm)


if __name__ == "__main__":
    main()
