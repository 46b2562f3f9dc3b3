# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Transfer
#
# A detector is of use only if it works on recordings that others collected. Here each pipeline is
# fitted once to all the coughs of one dataset, and tested on the others. A shortcut that belongs to
# one collection, such as its telephone line, should not carry over.

# %% tags=["remove-input"]
from coughbook import report
from coughbook.report.pages import transfer
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
runs = [
    run for run in reference.records if run[0] in ("transfer", "same-data")
]
across, within = transfer.across(reference), transfer.within(reference)
outdated(reference, runs) + report.say(
    "Little carries over from our training sets, and all but one of them are small. "
    f"The median AUC is {within['value'].median():.2f} within a dataset, and "
    f"{across['value'].median():.2f} on another one. Of {len(across)} such tests, the baselines' included, "
    f"{sum(across['low'] > 0.5)} are clearly above chance and {sum(across['high'] < 0.5)} clearly below it."
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "For each pipeline, a matrix of AUCs with the training dataset down the side and the test dataset along the bottom. The folded table below has the values."}}
transfer.transfer_figure(reference)

# %% [markdown]
# Each cell is an AUC. A bold one has an interval that lies wholly above 0.5. The diagonal is the
# strict score [within that dataset](same-data.ipynb). A blank is a pair that was left out.

# %% tags=["remove-input"]
report.folded(
    "Every pair, with intervals", transfer.transfer_table(reference)
)

# %% [markdown]
# ## Corpora overlap
#
# `kaggle-trial` holds recordings from Virufy and Coswara, and CoronaHack is an early copy of Coswara.
# Testing on a person from training would not be transfer, so:
#
# - People with identical audio or near copies on both sides, or with the same id in related
#   corpora, are dropped from the test set. If too few would remain, they are dropped from the
#   training set instead.
# - Related datasets are not paired if one has lost the corpus's ids.
# - Unrelated corpora are taken to share nobody else. A person who gave a cough to two projects cannot
#   be found.

# %% tags=["remove-input"]
transfer.overlaps_table(reference)

# %% [markdown]
# ## How to read this
#
# The intervals cover the test people only: each cell is one fit. Among this many cells, a few will
# clear chance by luck, and cells of one row or column are not independent. Shortcuts can transfer too.
# If the positives of two datasets both lack high frequencies that their negatives have, a model that
# hears only that will score well on both. Where the same cue runs the other way, the AUC falls below
# 0.5.
#
# These scores are not matched. Most intervals that exclude 0.5, on either side, are tests on
# `covid19-cough` or `kaggle-trial`, whose labels follow the site or the source. They are not
# evidence that a sign of the disease transfers.

# %% tags=["remove-input"]
computed(reference, runs)
