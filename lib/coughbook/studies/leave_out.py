"""The experiment ``leave-one-corpus-out``: train on the other corpora, and test on each in turn."""

from dataclasses import replace

from coughbook import datasets
from coughbook.chapter import Run
from coughbook.datasets import Recordings
from coughbook.evaluation import Protocol
from coughbook.evaluation.scoring import TRANSFER
from coughbook.evaluation.splits import Across
from coughbook.studies.transfer import in_words, joined, separate

LEAVE_OUT = "leave-one-corpus-out"


def corpora_of(run: Run) -> dict[str, Recordings]:
    """The corpora to take turns, by name, each sampled as the paper did.

    They are the members of a union. Otherwise they are the run's dataset and the largest copy of
    each of the paper's other corpora in the data root. Generated sounds are divided by site.
    """
    sample, given = run.sample, run.parameters
    if sample.members:
        return sample.parts()
    if sample.is_synthetic:
        sites = sample.table["site"]
        return {site: replace(sample.subset(sites == site), name=site) for site in sites.unique()}
    others = [name for name in run.paper.corpora if name != sample.corpus]
    found = datasets.largest_copies(others, data_dir=given.data_dir, n_jobs=given.n_jobs)
    return {sample.name: sample} | {each.name: run.paper.sample(each) for each in found}


def leave_one_corpus_out(run: Run) -> None:
    """Add the experiment to ``run``, with ``test=NAME`` as the variant.

    Anyone who is on both sides is left out of one, as in `transfer`. ``run.remarks`` says what
    each test was trained on, or why there is none.
    """
    if not (run.parameters.wants(LEAVE_OUT) and run.parameters.protocols == "all"):
        return
    corpora, remarks = corpora_of(run), run.remarks.setdefault(LEAVE_OUT, [])
    if len(corpora) < 2:
        remarks.append("Not run: none of the paper's other corpora is in the data folder.")
        return
    most = run.paper.effort().recordings
    if most:  # the quick profile; a test set needs more than a route does
        corpora = {
            k: v.spread_sample(4 * most, seed=run.parameters.seed) for k, v in corpora.items()
        }
    for name, test in corpora.items():
        training = []
        for other in (each for key, each in corpora.items() if key != name):
            pair = separate(other, test, n_jobs=run.parameters.n_jobs)
            if pair.overlap:
                remarks.append(f"From {other.name} to {name}: {in_words(pair.overlap)}")
            if pair.sides:
                training.append(pair.sides[0])
                test = pair.sides[1]
        if not training:
            remarks.append(f"Not tested on {name}: nothing is left to train on.")
            continue
        size, rows = (
            sum(map(len, training)),
            replace(joined([*training, test]), name=run.sample.name),
        )
        run.experiment(
            LEAVE_OUT,
            {run.paper.headline_model: run.paper.headline()},
            [Protocol(TRANSFER, Across(size), by_subject=True)],
            variant=f"test={name}",
            X=run.paper.extract(rows),
            sample=rows,
        )
        remarks.append(
            f"The {len(test):,} recordings of {name} test a model trained on {size:,} of "
            f"{' and '.join(each.name for each in training)}."
        )
