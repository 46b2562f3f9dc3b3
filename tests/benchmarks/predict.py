"""``coughbook predict`` on 1,000 generated recordings of 10 s, start-up included, by its cores."""

from tests.benchmarks import large_corpus
from tests.benchmarks.trees import ratio, released, today

CHAPTER = "tessema2025"


def main():
    files, old, new = large_corpus.data_root(1000) / "coughvid", released(), today()
    model = old.results / "model" / "model.zip"  # a released model opens in both
    train = ["train", CHAPTER, "--dataset", "synthetic", "--out", model]
    old.once("model", ["-m", "coughbook", *train])
    predict = ["-m", "coughbook", "predict", model, files]
    one = new.once("predict-on-one", [*predict, "--jobs", 1], cores=[0])
    two = new.once("predict", predict, cores=[0, 1])
    print(f"{CHAPTER}: {one.seconds:.0f} s on one core")
    print(f"Two are {one.seconds / two.seconds:.2f} times as fast")
    ratio("On two cores", old.once("predict", predict, cores=[0, 1]), two)


if __name__ == "__main__":
    main()
