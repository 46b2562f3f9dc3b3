# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Five pipelines, the same data
#
# Each paper has its own corpus, sample and split, so their scores cannot be compared. Here every
# proposed pipeline gets every usable cough of a dataset, however many the paper took. All are scored
# on the same folds under the `strict` protocol, which tests only on people whom a model has never
# heard, as far as the data names them.
#
# We compare them with a plain baseline, **MFCC regression**: the mean and SD of 13 MFCCs, and logistic
# regression with nothing tuned. A second baseline is [a pretrained encoder](#a-pretrained-encoder).

# %% tags=["remove-input"]
from coughbook import papers, report
from coughbook.report.pages import same_data
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
runs = [run for run in reference.records if run[0] == "same-data"]
text = """
**None of the papers' pipelines clearly beats the plain baseline.** On `covid19-cough`, our only large dataset, their
strict AUCs are {same-data model=FIVE strict auc}, and MFCC regression has {same-data model=mfcc-regression strict auc}.
The background alone has {same-data background auc}. The other datasets are mostly too small to tell models apart.
""".replace("FIVE", ",".join(papers.CHAPTERS))
(
    outdated(reference, runs)
    + report.prose(reference.of("same-data", "covid19-cough"), text)
    + same_data.outcomes_table(reference)
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Strict and matched AUC of the five pipelines and of the baselines on each dataset, beside chance and the controls."}}
same_data.same_data_figure(reference)

# %% tags=["remove-input"]
same_data.same_data_table(reference, "strict", "auc") + report.folded(
    "Balanced accuracy, and the matched scores",
    same_data.same_data_table(reference, "strict", "balanced_accuracy")
    + same_data.same_data_table(reference, "matched", "auc")
    + same_data.same_data_table(reference, "matched", "balanced_accuracy"),
)

# %% [markdown]
# ## Paired differences
#
# Two intervals can overlap although one model is better on nearly everyone, because both models find
# the same people hard. So we score both on the same people, and give the
# [interval](manual/intervals.md) of their difference.

# %% tags=["remove-input"]
same_data.same_data_table(
    reference, "strict", "auc_difference"
) + report.folded(
    "Balanced accuracy, and the matched scores",
    same_data.same_data_table(
        reference, "strict", "balanced_accuracy_difference"
    )
    + same_data.same_data_table(reference, "matched", "auc_difference")
    + same_data.same_data_table(
        reference, "matched", "balanced_accuracy_difference"
    ),
)

# %% [markdown]
# ## A pretrained encoder
#
# Would a modern network hear more? The **Whisper encoder** is the first half of OpenAI's speech
# recogniser `whisper-tiny`. We leave its weights as they are, average its output over a recording's
# first 15 s, and fit logistic regression to those 384 numbers (z-scores, C = 0.01).
#
# We also give it only the quietest fifth of those seconds. What it scores there needs no loud cough.
# It may come from the room, the telephone or the cough's tail, or from the recording's length, which
# the encoder can sense even in silence.

# %% tags=["remove-input"]
text = """
**On `covid19-cough` the encoder does not clearly beat the plain baseline either.** Its strict AUC is {same-data model=whisper-tiny strict auc},
and the difference from MFCC regression is {same-data model=whisper-tiny against=mfcc-regression strict auc_difference:ci}.
From the background alone it still gets {same-data model=whisper-tiny-background strict auc}.

The rest of the recording does add something. Among recordings from the same site, the encoder has {same-data
model=whisper-tiny matched auc} on the whole and {same-data model=whisper-tiny-background matched auc} on the background, a difference
of {same-data model=whisper-tiny against=whisper-tiny-background matched auc_difference:ci}. These data cannot say
whether that is the disease, or another way in which the two groups differ.
"""
largest = reference.of("same-data", "covid19-cough")
has_run = "whisper-tiny" in set(largest.scores["model"])
(
    report.prose(largest, text if has_run else "")
    + same_data.encoder_table(reference, "strict")
    + report.folded(
        "The matched scores", same_data.encoder_table(reference, "matched")
    )
)

# %% [markdown]
# ## How to read this
#
# - The Albadr and Tessema chapters draw smaller samples, so their scores differ from those here.
# - A pipeline keeps its paper's settings, which were chosen for another amount of data.
# - `virufy` has so few people that its intervals are too wide to rank the pipelines. Its
#   segments are padded with silence, and this study has no score for their background. [Its audit](data.ipynb) does.
# - On `kaggle-trial` the source of a recording gives its label away. A high score there shows that a
#   pipeline can hear the source, and nothing about the disease. A pipeline that loses to MFCC regression
#   there may simply hear the source less well.

# %% tags=["remove-input"]
computed(reference, runs)
