"""``coughbook predict`` on 1,000 generated recordings of 10 s, start-up included, by its cores."""

from tests.benchmarks import large_corpus
from tests.benchmarks.trees import today

CHAPTER = "tessema2025"


def main():
    files, tree = large_corpus.data_root(1000) / "coughvid", today()
    model = tree.results / "model" / "model.zip"
    train = ["train", CHAPTER, "--dataset", "synthetic", "--out", model]
    tree.once("model", ["-m", "coughbook", *train])
    predict = ["-m", "coughbook", "predict", model, files]
    one = tree.once("predict-on-one", [*predict, "--jobs", 1], cores=[0])
    two = tree.once("predict", predict, cores=[0, 1])
    print(f"{CHAPTER}: {one.seconds:.0f} s on one core")
    print(f"Two are {one.seconds / two.seconds:.2f} times as fast")


if __name__ == "__main__":
    main()
