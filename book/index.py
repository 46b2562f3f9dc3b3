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
from coughbook import report
from coughbook.report.pages import front
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
findings = {
    "albadr2022": """
**[Albadr et al. 2022](../notebooks/albadr2022.html): not replicated on other recordings.** On heavy coughs, one of its thirteen
scenarios, we get {published accuracy}, against its {published accuracy:claim}. As we read the paper,
its search has nothing to improve, since every candidate network already fits the training set exactly.
""",
    "awais2023": """
**[Awais et al. 2023](../notebooks/awais2023.html): within reach on the smaller of its two datasets.** We get
{strict accuracy} to {readings score_all=true published accuracy} on our copy, depending on the split. But there the
files' sampling rate alone scores {shortcuts model=sampling-rate published accuracy}, so no score is evidence about
COVID-19. We could not test its claim on COUGHVID.
""",
    "erdogan2021": """
**[Erdoğan and Narin 2021](../notebooks/erdogan2021.html): too few people to judge.** On coughs from 16
people we get {published accuracy}, and {shuffled accuracy} with their labels shuffled. On our data, the
pipeline mostly recognises who is coughing. That would not explain the paper's result, from 1,187 people.
""",
    "hussain2024": """
**[Hussain et al. 2024](../notebooks/hussain2024.html): too few recordings to judge.** We get {published
accuracy} on 245 Coswara coughs, where the paper has 1,319. Our partial copy of it gives no score for Coswara,
and no training settings.
""",
    "tessema2025": """
**[Tessema 2025](../notebooks/tessema2025.html): too few recordings to judge.** We get {published
accuracy} on a twentieth as many as the paper has.
""",
}
page = report.Html()
for chapter, text in findings.items():
    page += report.prose(reference.of(chapter), text)
page + outdated(reference, front.homes(reference).items())

# %% [markdown]
# To **get coughbook**, clone its repository and run `make read` there, or
# [install it with pip](manual/running.md#installing-without-a-checkout). With a network, `make replicate`
# [repeats the tests on all of COUGHVID and Coswara](manual/replicating.md).
#
# ## The scores
#
# We score each pipeline in [several ways](manual/evaluation.md):
#
# - **The paper's test** (`published`) follows the paper, as far as we can tell from its text. Where it
#   leaves a detail open we had to choose, and we call that our *reading*.
# - **The strict test** uses only people whom the model has never heard, as far as the dataset says who
#   is who. Nothing is fitted or chosen with them in view.
# - **Matched** is the strict test, but compares only recordings of the same site, sex and age.
# - Two *controls* are meant not to hear the cough. One (`metadata`) has **no sound**, and knows only
#   facts such as age, symptoms and a file's sampling rate. The other hears the **background alone**: the
#   quietest fifth of each recording.
#
# The AUC is the area under the ROC curve. Guessing gives 0.5, and a perfect detector 1.

# %% tags=["remove-input"] mystnb={"image": {"alt": "For each paper, the claimed accuracy beside ours, and our AUC on the paper's test, the strict test, matched, and for both controls. The table below has the values."}}
front.findings_figure(reference)

# %% tags=["remove-input"]
front.findings_table(reference)

# %% [markdown]
# These samples are small, and their [intervals](manual/intervals.md) are wide. `virufy` has so few
# people that its matched score says nothing. Awais gives no size for `kaggle-trial`, so we count the
# corpus's files as the paper's.
#
# A [verdict](manual/evaluation.md#verdicts) says only whether the paper's accuracy came back, to within
# 3 points. With under half of the paper's recordings it is always “inconclusive”. Our copy of Awais does not
# give its split, and two likely ones give different verdicts, so it “depends on the protocol”.
#
# ## Across the papers

# %% tags=["remove-input"]
text = """
**On our largest dataset, much of the signal is not the cough.** It is `covid19-cough`, with 1,092
recordings, and none of the papers used it. There [the five pipelines](same-data.html) have strict AUCs of
{same-data model=FIVE strict auc}. The background alone gives {same-data background auc}. Among recordings from the same
site, the pipelines fall to {same-data model=FIVE matched auc}, which differs from the background's score there by
{same-data model=FIVE against=background-regression matched auc_difference}.

**A plain model does as well.** Logistic regression on 26 numbers that sum up the spectrum has a strict AUC of
{same-data model=mfcc-regression strict auc} on that dataset, and {same-data model=mfcc-regression matched auc} within a site.

**A flawed test can reach every claim with nothing to detect.** If each recording is copied four to twenty times
before the split, and the labels are shuffled, the five score {shuffled}. [That and other
practices](routes.html) show what a test can yield. We do not say or suggest that any author used one.

**Our rebuilds find a strong signal, and may miss a faint one.** All five detect a boost of 12 dB that we [plant in
real coughs](planted-signal.html). Four of them miss the sex of the person coughing.
"""
shuffled = report.prose(
    reference, "{routes route=resampled shuffled accuracy}"
).text
report.prose(
    reference.of("same-data", "covid19-cough"),
    text.replace("FIVE", ",".join(findings)),
    shuffled=shuffled,
) + outdated(reference, [("same-data", "covid19-cough")])

# %% [markdown]
# Other pages show how the pipelines [transfer](transfer.ipynb) between datasets,
# [what each safeguard costs](waterfalls.ipynb), whether
# [the printed numbers add up](printed-numbers.ipynb), and
# [what large controlled studies found](context.md).
#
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
# ```
#
# ## Where to go
#
# - To **study**, begin with [the primer](primer.ipynb), and then [Tessema](../notebooks/tessema2025.ipynb),
#   the simplest chapter. To **teach**, see the page [for instructors](instructors.md).
# - To **rerun** or **change** a chapter, see [Rerunning](rerunning.ipynb),
#   [Getting data](manual/getting-data.md) and [Your own recordings](manual/own-recordings.md).
# - To **check your own recordings** before you build a model, [audit them](manual/audit.md).
# - To **try your own model**, start from [the template](own-model.ipynb).

# %% tags=["remove-input"]
computed(reference, reference.records)
