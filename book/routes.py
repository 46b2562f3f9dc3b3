# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # How can such a pipeline score 98%?
#
# Most of our rebuilt pipelines score far below the papers' claims. So we asked what it would take to
# close that gap, and tried several ways of preparing and scoring the data. We call each one a
# *practice*. In the code and the manual it is a *route*.
#
# ```{important}
# This page is about what a practice can yield. We do not say or suggest that any author used one.
# That a practice reaches a paper's number is no evidence about how that number was made.
# ```

# %% tags=["remove-input"]
from coughbook import report
from coughbook.report.pages import (
    front,
    readings_and_curves,
    routes,
)
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
text = """
**Copies on both sides of the split are enough for every pipeline.** We drew each recording four to twenty times
before splitting, with replacement. The five then score
{routes route=resampled published accuracy}. They score {routes route=resampled shuffled accuracy} with the labels shuffled,
when there is nothing to detect. Mildly altered copies of each recording do nearly the same: {routes route=augmented
published accuracy} with the real labels, and {routes route=augmented shuffled accuracy} with shuffled ones.

**The strict test is not fooled.** Leave aside `kaggle-trial`, where the sampling rate gives the label away. Then
the strict balanced accuracy is {routes dataset=coughvid,virufy,coswara-cough-heavy route=none strict balanced_accuracy}
without any practice, and {routes dataset=coughvid,virufy,coswara-cough-heavy strict balanced_accuracy} across all of them.
"""
outdated(reference, front.homes(reference).items()) + report.prose(
    reference, text
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "For each paper, its claimed accuracy, and ours under each practice with real labels, with shuffled labels and under the strict protocol. The folded tables below have the values."}}
routes.papers_figure(reference)

# %% [markdown]
# Each practice is scored three times:
#
# - With **real labels**, under the paper's protocol as we read it. The examples are split at random,
#   whichever recording they came from.
# - With **shuffled labels**, dealt out at random among the people before anything else is done. No
#   disease is left to find, so a high score shows that the protocol cannot tell signal from leak.
#   (In `kaggle-trial` most recordings are negative, and always saying so scores high too.)
# - Under **strict**, where all that was made from one person's recordings stays on one side of the
#   split, and nothing is chosen or trained with the test side. Here we give the balanced accuracy, for
#   which guessing scores 50%. (In `kaggle-trial` the sampling rate gives the label away, and `strict`
#   cannot remove that.)
#
# Most of these practices work in the same way. They put near twins, such as two versions of one cough,
# into both the training and the test set. The model then finds a test example's twin and repeats its
# label. The settings follow common practice and a first trial of ours on COUGHVID. We tuned none toward a
# paper's accuracy.

# %% tags=["remove-input"]
routes.papers_tables(reference)

# %% [markdown]
# ## What a referee should ask
#
# - **Drawing with replacement.** How many distinct recordings and people are there, and does the corpus
#   have that many? Look for the counts before and after any balancing, and for no file on both sides.
# - **Augmentation.** Was the data split before it was augmented? The test set should hold only
#   unaltered recordings.
# - **Windows and single coughs.** Does the split divide pieces, recordings or people? It should divide
#   people, and give their number on each side.
# - **SMOTE.** Were the new examples made from the training part alone, inside each fold? The test set
#   should keep its own share of positives.
# - **The best of many splits.** How many splits were run? Look for the mean and the spread over all.
# - **Scoring the training set.** Do the confusion matrix's counts add up to the stated test size? If only
#   scores are printed, [`coughbook claims`](manual/claims.md) says whether they fit that size.
# - **Choices made on the test set.** Which recordings guided the search, the tuning and the choice of
#   features? It should be a validation part inside the training data.
# - **All of these.** What does the whole procedure score if the labels are shuffled among people at the
#   very start? Its balanced accuracy should be about 50%.
#
# The last question is the cheapest, and needs no new data. It does not catch a confounder, such as
# the recording site, since shuffling breaks that link too. For those, ask for
# [the controls](manual/evaluation.md).
#
# ## Would more data close the gap?
#
# Most of our samples are much smaller than the papers'. So we train each pipeline on fewer and fewer
# of our recordings, and extend the [learning curve](manual/what-ifs.md#the-learning-curve) to the
# paper's size. The extension assumes more recordings like ours, and is not a measurement.

# %% tags=["remove-input"]
curves = [
    run
    for run, record in reference.records.items()
    if record.get("learning_curve")
]
ends = [
    end["value"]
    for run in curves
    for end in reference.records[run]["learning_curve"]["extended"][-1:]
]
(
    report.say(
        f"The extended curves reach {min(ends):.0%} to {max(ends):.0%}, well short of the claims. But on our small "
        "datasets the intervals are so wide that we cannot rule out a score near them."
    )
    + readings_and_curves.curves_table(reference)
    + outdated(reference, curves)
)

# %% tags=["remove-input"]
computed(reference, curves)
