"""The linear SVM for all 500 values of C, beside LIBSVM started afresh on a precomputed kernel."""

import sys

import coughbook
from coughbook import papers
from coughbook.models import BoundedSVC, PolynomialSVM
from tests.benchmarks import dataset, timed


def main(root):
    paper = papers.get("erdogan2021", profile="full")
    recordings, Cs = dataset(root), paper.box_constraints()
    y, svm = recordings.labels, PolynomialSVM(share=0.25)
    X = paper.headline()[:-1].fit_transform(coughbook.extract(recordings, paper.name), y)
    gram = svm.fit(X, y).kernel(X, X)

    def plainly():
        fresh = (BoundedSVC(C=C, kernel="precomputed", max_iter=svm.max_iter) for C in Cs)
        return [each.fit(gram, y).predict(gram) for each in fresh]

    (ours, fast), (theirs, slow) = timed(svm.predict_along, X, y, X, Cs), timed(plainly)
    print(
        f"{len(y)} rows: {fast:.2f} s; LIBSVM {slow:.1f} s; {slow / fast:.0f} times faster; "
        f"{(ours == theirs).mean():.2%} of the answers agree"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
