# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # coughbook
#
# Five papers report best accuracies of 96 to 98% for detecting COVID-19 from the sound of a cough. We
# found no code for them, so we rebuilt all five and tested them on the real recordings that we could
# get.

# %% tags=["remove-input"]
from coughbook.audit import largest_audit
from coughbook.report.pages import (
    front,
    readings_and_curves,
    routes,
    same_data,
)
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
(
    front.findings_summary(reference)
    + routes.papers_summary(reference, brief=True)
)

# %% [markdown]
# One such flaw is to make altered copies of the recordings before splitting them into a training and a
# test set. [We tried several](routes.ipynb). They show what a practice can yield, and we do not say or
# suggest that any author used one.

# %% tags=["remove-input"]
outdated(reference, front.homes(reference).items())

# %% [markdown]
# ## The scores
#
# We score each pipeline in several ways, which we call *protocols*. [Protocols and
# verdicts](manual/evaluation.md) has their exact rules.
#
# - `published` follows the paper, as far as we can tell from its text.
# - `strict` tests only on people whom the model has never heard, as far as the dataset says who is
#   who. Copies of a recording that we can detect stay on one side too.
# - `matched` is `strict`, but compares only recordings of the same site, sex and age, as far as a
#   dataset records those.
# - `metadata` is a control that hears no sound. It knows only site, sex, age and symptoms, and the
#   file's date, length and sampling rate.
# - `background` is a control that hears only the quietest fifth of each recording. In a trimmed
#   recording, that can be the cough's tail. In `virufy` it is digital silence, so there the control is
#   not applicable.

# %% tags=["remove-input"] mystnb={"image": {"alt": "For each paper, the claimed accuracy beside ours, and our AUC under the published, strict, matched, metadata and background protocols. The table below has the values."}}
front.findings_figure(reference)

# %% tags=["remove-input"]
front.findings_table(reference)

# %% [markdown]
# These samples are small and their [intervals](manual/intervals.md) are wide. `virufy` has so few
# people that its matched score says nothing. Awais gives no size for `kaggle-trial`, so we count the
# corpus's files as the paper's.
#
# We also ran [every pipeline on every dataset](same-data.ipynb), beside a plain baseline. That is *MFCC
# regression*: logistic regression on 26 numbers that sum up a recording's spectrum.

# %% tags=["remove-input"]
(
    same_data.same_data_summary(reference)
    + same_data.largest_summary(reference)
    + largest_audit(reference)
)

# %% [markdown]
# ## What the verdicts rest on
#
# Where a paper leaves a detail open, we had to choose. We call that our *reading* of it, and we also
# tried other readings.
#
# A verdict says only whether the paper's accuracy came back. “Reproduced” means that ours comes within
# 3 points of it, or passes it, and clearly beats always giving the more common label. “Not reproduced”
# means that our interval and every repeated split stay more than 3 points below it. Anything else, or
# too small a sample, is “inconclusive”. Albadr's recordings are not listed, so there we say
# “replicated on other recordings”, or not. Where a paper allows several protocols and their verdicts
# differ, we say that first. In `kaggle-trial` the sampling rate gives the label away, so even
# “reproduced” is no evidence about COVID-19 there.
#
# The notes below use each paper's own terms, which its chapter explains. In short, ReliefF selects
# features, and C is a setting of Erdoğan's classifier. An ELM is a network with a random first layer,
# and Albadr's swarm is a search for a better such layer, in which each *particle* is one candidate.

# %% tags=["remove-input"]
readings_and_curves.verdict_grounds(reference)

# %% [markdown]
# ## What our data cannot show
#
# - **It is small, and mostly not the papers' own sample.** A low score is a measurement of our
#   implementation on these recordings. It does not say what the authors did or found.
# - **Two datasets are excerpts, and not random ones.** Our `coughvid` is a sliver of that corpus. Our
#   `coswara-cough-heavy` has lost its ids and dates, so each recording counts as one person. Its
#   negatives may include other illness.
# - **Most labels are self-reported.** Only `virufy` has a PCR test for everyone, and it has very few
#   people.
# - **Without ids, `strict` cannot keep a person on one side,** and `matched` removes only what was
#   recorded. A score above chance under both may still not be the disease.
# - **The labels of `kaggle-trial` follow the source of the recording.** The sampling rate alone tells
#   them apart, so no score on it is evidence about COVID-19.

# %% tags=["remove-input"]
front.data_limits(reference)

# %% [markdown]
# ```{warning}
# This is research software. It is not a medical device and cannot diagnose anyone.
#
# The findings are [reference results](status.ipynb), the same in every build. Each chapter says below
# its verdict whether it is the report that ships with the book or a run of this build. Scores on
# generated sounds say nothing about COVID-19, and every such table and figure is marked.
# ```
#
# ## The chapters
#
# | Chapter | System | Its own question |
# |---|---|---|
# | [Erdoğan and Narin 2021](../notebooks/erdogan2021.ipynb) | Empirical modes, wavelets or deep features, and an SVM | Does it recognise coughs or people? |
# | [Albadr et al. 2022](../notebooks/albadr2022.ipynb) | MFCCs, and a random network tuned by a swarm | What can a search learn from 62 recordings, and what can 28 show? |
# | [Awais et al. 2023](../notebooks/awais2023.ipynb) | Mean-curve features, and three networks tuned by a new optimiser | Does the optimiser beat random search? |
# | [Hussain et al. 2024](../notebooks/hussain2024.ipynb) | A feature ranker, and a three-branch network | Does the ranking hold, and what does each branch add? |
# | [Tessema 2025](../notebooks/tessema2025.ipynb) | Sixteen features, and a committee of nearest neighbours | What is left once the evaluation is tightened? |
#
# ## Where to go
#
# - To **read** on, see [what each pipeline can hear](planted-signal.ipynb), the five
#   [on the same data](same-data.ipynb), how they
#   [transfer](transfer.ipynb), [where the points go](waterfalls.ipynb), whether
#   [the printed numbers add up](printed-numbers.ipynb), and
#   [what controlled studies found](context.md).
# - To **rerun** a chapter, see [Rerunning](rerunning.ipynb), [Getting data](manual/getting-data.md)
#   and [Your own recordings](manual/own-recordings.md).
# - To **check your own recordings** before you build a model, [audit them](manual/audit.md).
# - To **try your own model**, start from [the template](own-model.ipynb).
# - To **study**, begin with [the primer](primer.ipynb). To **teach**, see the page
#   [for instructors](instructors.md).

# %% tags=["remove-input"]
computed(reference, reference.records)
