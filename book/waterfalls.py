# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Where the points go
#
# How much of a score comes from the way it was tested? We start from a paper's protocol, as we read it,
# turn on one safeguard at a time, and score the pipeline again after each. We call that series of
# scores a *waterfall*.
#
# Each safeguard closes some of the kinds of leakage that {cite:t}`kapoor2023` list. The labels L1 to
# L3.3 are theirs, and the assignment of steps to kinds is ours.
#
# | Step | Kind of leakage | How it would raise a score |
# |---|---|---|
# | Fit inside the folds | L1.2, pre-processing on the training and test set; L1.3, feature selection on both | Features are scaled or picked with the test recordings in view. |
# | Choose without the test set | L1, no clean separation of training and test set. No narrower kind names this case. | The recordings that pick the best setting also score it. |
# | Split by subject | L1.4, duplicates; L3.2, non-independence between training and test samples | The model recognises a person, or a copy of the recording. |
# | Match | L2, illegitimate features; L3.3, sampling bias in the test distribution | The site, sex or age stands in for the label. |
#
# Two kinds have no step. Every protocol here has a test set (L1.1), and we do not test for temporal
# leakage (L3.1).
#
# A step under a paper's name adds a safeguard to **our reading** of that paper. A drop need not mean a
# leak, and says nothing about the authors' work. Erdoğan does not say where ReliefF ran or which recordings chose C. Albadr does
# not say which recordings chose the best size. Tessema describes selection and then the split, and we
# follow that order. Our copies of Awais and Hussain do not give their splits.
#
# ## On each paper's corpus

# %% tags=["remove-input"]
from coughbook import papers, report
from coughbook.report.pages import front, waterfalls
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
runs = [run for run in reference.records if run[0] in papers.CHAPTERS]
outdated(reference, runs)

# %% tags=["remove-input"] mystnb={"image": {"alt": "The AUC of each paper's pipeline on its own corpus, at each step from the published protocol to the matched one."}}
own = front.homes(reference)
waterfalls.waterfalls_figure(reference, own)

# %% tags=["remove-input"]
(
    waterfalls.waterfalls_table(reference, own, "auc")
    + waterfalls.waterfalls_table(reference, own, "balanced_accuracy")
)

# %% [markdown]
# These steps start from our score on the paper's test, not from the claim. They do not explain the gap between
# those two. [Another page](routes.ipynb) shows what some practices can yield; we do not suggest that
# any author used one. A step can go up, and one that is small beside the intervals may be noise. `virufy`
# has so few people that its last step says nothing. The
# split by subject also turns a hold-out into five folds. If a dataset does not say who made each
# recording, or has one recording for each person, then that is nearly all the step does, and a change
# is no sign of a leak. This is so in `coughvid`, `covid19-cough` and `coswara-cough-heavy`.
#
# ## On our largest dataset
#
# None of the five papers used `covid19-cough`. Its two sites have very different shares of positives,
# which gives matching something to remove. Each pipeline's sample follows our reading of its paper.

# %% tags=["remove-input"] mystnb={"image": {"alt": "The same waterfalls for all pipelines on the covid19-cough dataset."}}
largest = waterfalls.on_dataset(reference, "covid19-cough")
waterfalls.waterfalls_figure(reference, largest)

# %% tags=["remove-input"]
(
    waterfalls.waterfalls_table(reference, largest, "auc")
    + waterfalls.waterfalls_table(reference, largest, "balanced_accuracy")
)

# %% [markdown]
# ## On every dataset
#
# A chapter reports on one dataset. We also ran its pipeline on the others, and these tables give the
# two ends of each waterfall beside the `metadata` score, which uses no sound.

# %% tags=["remove-input"]
page = report.Html()
for chapter in own:
    scores = waterfalls.datasets_table(reference, chapter)
    page += report.folded(papers.title(chapter), scores)
page

# %% tags=["remove-input"]
computed(reference, runs)
