# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Hussain et al. 2024: a feature ranker and a three-branch network

# %% tags=["remove-input", "verdict"]
from coughbook import report

top = report.opening()  # "What we found" puts the verdict here

# %% [markdown]
# ## The paper
#
# Hussain et al. (2024), *Cough2COVID-19*
# ([doi:10.1038/s41598-024-76639-9](https://doi.org/10.1038/s41598-024-76639-9)), rank fifteen audio
# features with four ordinary classifiers. The best three each get a branch of one neural network, which
# the paper calls an ensemble. It uses four corpora and reports a range of accuracies, and our verdict uses the
# lower end.
#
# **Our copy of this paper has its methods and none of its tables.** The layers below are the paper's, but
# the dropout rate, the optimiser, the epochs and the ranker's rule are ours. We have its authors, its DOI
# and its split from others' notes. Those notes also say that its 98% comes from training on three corpora
# and testing on a fourth. We try that too, but our verdict is about a test within one corpus.
#
# ## The data
#
# The paper uses COUGHVID, Coswara, Virufy and ComParE. Given one of them, we draw at most as many coughs
# as the paper has. The shipped report uses our excerpt `coswara-cough-heavy`, which has lost Coswara's
# ids, so each of its “subjects” is one recording.
#
# The paper's negatives are healthy people, and those of our excerpt may have other illnesses. Always
# answering “negative” scores 86% on the paper's Coswara sample and 61% on ours. So the two accuracies are
# not like for like.

# %% tags=["parameters", "hide-cell"] mystnb={"code_prompt_show": "Show the default parameters", "code_prompt_hide": "Hide the default parameters"}
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, routes, readings, learning-curve,
# ranker, models, ablation, smote, datasets, leave-one-corpus-out:
experiments = "all"
# Any of published, strict, matched, shuffled, metadata, background:
protocols = "all"
match_on = ""  # fields of a stratum; empty for site, sex and age
route_names = "all"  # the practices that the experiment routes tries
route_sources = 0  # recordings of each label that a practice alters
seed = 0
n_jobs = -1  # processes; -1 for all cores
out_dir = ""  # where the result files go; empty writes none

# The chapter's own: see "Our readings".
denoise = True
trim_db = 30.0
cap_sample = True
segment = False
criteria = "auc,precision,recall"
trees = 0  # the profile's number
test_share = 0.1
validation_folds = 9
smote = True
standardise = True
dropout = 0.3
learning_rate = 0.001
batch_size = 32
epochs = 0  # the profile's number
min_epochs = 10
patience = 10

# %%
from coughbook import chapter
from coughbook.papers.hussain2024 import RATE, Hussain2024

run = chapter.start(Hussain2024, globals())  # checks the parameters
paper, sample, given = run.paper, run.sample, run.paper.given
examples = report.example_coughs(run)
report.data_section(run)

# %% [markdown]
# ## The method
#
# Two recordings, one of each label, illustrate it. `given` holds the parameters.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Where the two examples come from", "code_prompt_hide": "Where the two examples come from"}
examples.about()

# %% [markdown]
# ### Prepare (Fig. 2)
#
# Each recording is resampled and gated to lower its noise. Silence is cut from both ends, and the peak is
# scaled to 1.

# %%
import numpy as np

from coughbook import audio
from coughbook.audio import Signal
from coughbook.features import Descriptors, descriptors


def prepare(signal: Signal, rate: int) -> Signal:
    signal = audio.resample(signal, rate, RATE)  # 22,050 Hz
    if given.denoise:
        signal = audio.gate(signal, RATE)
    signal = signal / (np.abs(signal).max() or 1)
    signal = descriptors.trim(signal, under_db=given.trim_db)
    return signal / (np.abs(signal).max() or 1)


# %% tags=["remove-input"] mystnb={"image": {"alt": "Waveforms and levels of a negative and a positive cough, as recorded and after gating, trimming and scaling."}}
sounds = {
    label: audio.decode(path) for label, path in examples.paths.items()
}
stages = {
    "as recorded": {
        label: audio.resample(*each, RATE) for label, each in sounds.items()
    },
    "prepared": {label: prepare(*each) for label, each in sounds.items()},
}
report.waveform_figure(stages, RATE, examples)

# %% [markdown]
# ### The three inputs
#
# [`Descriptors`](#coughbook.features.Descriptors) computes any of the fifteen features for each frame of
# 93 ms. The network gets the paper's best three. The MFCCs describe the shape of the spectrum, and the
# *chroma* is the share of each of the 12 musical pitch classes. Both are averaged over time. The mel
# spectrogram stays a picture, squeezed to 40 spans of time.


# %%
def features(signal: Signal, rate: int) -> dict[str, np.ndarray]:
    frames = Descriptors(prepare(signal, rate))
    return {
        "mfcc": frames["mfcc"].mean(axis=1),
        "spectrogram": descriptors.as_image(frames["spectrogram"]),
        "chroma": frames["chroma_stft"].mean(axis=1),
    }


# %% tags=["remove-input"] mystnb={"image": {"alt": "The 128 by 40 spectrograms, 39 mean MFCCs and 12 mean chroma values of the two example coughs."}}
inputs = {label: paper.extractor()(*each) for label, each in sounds.items()}
report.inputs_figure(inputs, examples)

# %% [markdown]
# ### The network (Fig. 1)
#
# The two vectors each pass through dense layers, and the picture through three convolutions. Each branch
# ends in 256 numbers. These are joined, and two more dense layers lead to the probability.
#
# The [network](#coughbook.models.BranchedNetwork) sets a validation part aside. By our own rule, it keeps
# the epoch that does best on it, from the tenth on. Before training, *SMOTE* adds examples of the rarer label. It takes two
# similar training recordings, and blends their inputs in a random proportion.

# %%
from coughbook.evaluation import InnerFolds
from coughbook.models import Branch, BranchedNetwork

branches = (
    Branch("mfcc", dense=(512, 256)),
    Branch("spectrogram", dense=(256,), filters=(32, 64, 64)),
    Branch("chroma", dense=(512, 256)),
)
pipeline = BranchedNetwork(
    branches,
    head=(64, 64),
    dropout=given.dropout,
    epochs=given.epochs,
    min_epochs=given.min_epochs,
    patience=given.patience,
    batch_size=given.batch_size,
    learning_rate=given.learning_rate,
    standardise=given.standardise,
    smote=given.smote,
    cv=InnerFolds(given.validation_folds, first_only=True),
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Diagram of the network: MFCC, spectrogram and chroma branches of 256 outputs each, joined to 768, then two dense layers of 64 and a sigmoid."}}
ensemble = paper.headline()
shapes = {name: array.shape for name, array in inputs["positive"].items()}
report.network_figure(ensemble.branches, ensemble.head, shapes)

# %% [markdown]
# [This function](#coughbook.models.build_branched) of the library turns the branches into Keras layers:

# %% tags=["remove-input"]
from coughbook.models import build_branched

report.source(build_branched)

# %% [markdown]
# ## Claim and result
#
# This call scores the features and the pipeline above. If you edit either,
# [your variant is scored beside ours](../book/rerunning.ipynb#change-the-method). The *strict* test keeps
# each person, as far as the data names them, out of all training and tuning. Two *controls* are meant not
# to hear the cough. [Protocols and verdicts](../book/manual/evaluation.md) explains them all.

# %%
run.headline(features, pipeline)
report.claims_table(run) + report.variant_table(run)

# %% [markdown]
# We take the paper's test to be 80% training, 10% validation and 10% testing. Nothing is fitted to the test
# set, so the figure's first steps change nothing. A tenth of the data is a small test set, and its score is
# noisy. Where each subject is one recording, a drop at five folds is therefore no sign of a leak.

# %% tags=["remove-input"] mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the paper's test to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The values, the controls and the ROC curves", "code_prompt_hide": "The values, the controls and the ROC curves", "image": {"alt": "ROC curves under the paper's test, the strict test, both controls and shuffled labels."}}
report.controls_section(run)

# %% [markdown]
# ## What does each branch add?
#
# We train the network again without each branch in turn, which is called an *ablation*. We also train the
# paper's three networks that have a single input. Logistic regression on all three inputs, laid end to
# end, shows what the depth adds.

# %%
both = paper.table_protocols()  # the paper's test, and the strict one
for column in ("none", "mfcc", "spectrogram", "chroma"):
    model = {"ensemble": paper.network("ensemble", without=column)}
    run.experiment("ablation", model, both, variant=f"without={column}")
run.experiment("models", paper.models(), both, timed=True)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Accuracy and AUC of the network with all branches and without each one, of three single networks and of logistic regression, beside the claimed ranges."}}
compared = report.choose(
    run, "models", "ablation", metric=["accuracy", "auc"]
)
compared = compared[compared["variant_code"] != "without=none"]
report.score_figure(compared)

# %% [markdown]
# If the score barely changes without a branch, that branch may still be useful. Another can hold the same
# information, and a small test set cannot show a slight loss.
#
# ## What we found

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs the appendix's experiments", "code_prompt_hide": "Hide the code"}
from coughbook import studies
from coughbook.papers.hussain2024 import ranker_notes

run.readings()
run.learning_curve()
run.routes()
if given.wants("ranker") and given.selects("strict"):
    run.experiment(
        "ranker",
        {"best-three": paper.ranker()},
        [run.protocols["strict"]],
        X=paper.summaries(sample),
        inspect=ranker_notes,
    )
for case in (
    paper.smote_cases(run.X, sample) if given.wants("smote") else ()
):
    run.experiment("smote", **case)
for name, part in sample.parts().items() if sample.members else ():
    if min(part.groups(0), part.groups(1)) >= 5:
        run.experiment(
            "datasets",
            paper.models(),
            both,
            variant=f"data={name}",
            sample=part,
        )
studies.leave_one_corpus_out(run)

# %% tags=["remove-input"]
finding = """
The paper reports accuracies of {published accuracy:claim} across several datasets, and our copy does not say
which value, if any, is for its 1,319 Coswara recordings. We have {size} of Coswara's, and on them our
rebuild scores {published accuracy:ci}. In
five-fold cross-validation, the area under its ROC curve (AUC) is {strict auc}, where guessing gives 0.5.
A model that hears no sound gets {metadata auc}, which is too close to tell the two apart. Our sample is too small
to confirm or refute the paper, and our copy lacks its tables and training settings.
"""
found = """
**On our recordings, the signal is weak.** The network's strict AUC is {strict auc:ci}. The quietest fifth of each
recording gives {background auc} by itself, and age, sex, length and sampling rate give {metadata auc}.
Always answering "negative" has an accuracy of {larger:.1%}, and the network's strict accuracy is {strict
accuracy}.

**Only the spectrogram's branch seems to help, and even that is uncertain.** It adds {ablation without=none strict auc minus
ablation without=spectrogram strict auc:ci} to the strict AUC. When we trained on another processor, that interval held zero. Dropping either of the other two leaves that AUC at {ablation
without=mfcc,chroma strict auc}.

**We cannot tell the network from a linear model.** Logistic regression on the same inputs gets {models
model=logistic-regression strict auc}, and the network's lead is {models model=ensemble strict auc
minus models model=logistic-regression strict auc:ci}. A network of 1.7 million weights may well need more
than our 200 training recordings.

**Two of the paper's three best features are in our top three.** Of fifteen, we rank the spectrogram first and
the MFCCs third. Our copy does not say which of three chromagrams is its other winner. The one that we took comes
ninth, and the others fourth and fifth. The places vary widely between folds.

**We saw no transfer in three tests across corpora.** We trained on two of our copies of Coswara, COUGHVID and
Virufy, and tested on the third, in turn. The AUCs are {leave-one-corpus-out transfer auc}, and two of them
are clearly under 0.5. That can happen when something that goes with the label in one corpus goes against it in
another. Each of those training sets has under 400 recordings, far fewer than the paper's.

**An uneven sample raises the accuracy.** With as few positives as in the paper's Coswara sample, our rebuild scores {smote
model=ensemble smote=inside published accuracy:ci}. Always answering "negative" does about as well there.

**SMOTE belongs in the training set, where the paper puts it.** As a what-if, we ran it before the split. On that
uneven sample, this takes the balanced accuracy from {smote model=ensemble smote=inside published
balanced_accuracy:ci} to {smote model=ensemble smote=before published balanced_accuracy}, because blends of the
same recordings land on both sides. This is no evidence about what the authors did.
"""
whole = {"experiment": "models", "model": "ensemble"}
depth = {
    "the three-branch network": whole,
    "logistic regression": whole | {"model": "logistic-regression"},
}
top.update(
    report.summary(run, report.written(run, finding, size=len(sample)))
)
report.written(run, found, larger=1 - sample.labels.mean()) or report.plain(
    run, report.contest(run, "strict", depth)
)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
from coughbook import course

course.section("hussain2024")

# %% [markdown]
# ## Appendix
#
# ### The paper's other results

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The ranking of the fifteen features", "code_prompt_hide": "The ranking of the fifteen features", "image": {"alt": "Heat map of twelve validation scores for each of fifteen features, best first, beside each feature's rank in each fold."}}
import pandas as pd

about = """
Each value of a feature is summed up by seven statistics over the frames: the minimum, the quartiles, the
median, the maximum, the mean and the variance. The paper's CoughFeatureRanker fits KNN, an SVM, a random
forest (RF) and logistic regression (LR) to each feature by itself. We sort the features by their mean
AUC, precision and recall on a validation part, within the training set of each strict fold.

The mel cepstrum is a cosine transform of the mel spectrogram, and the MFCCs are its first 39 terms. So
those three hold much the same information. The network keeps the paper's three inputs, whatever leads here.
"""
page = report.Html()
if "ranker" in run.results:
    ranks = report.fold_ranks(run, "ranker")
    places = pd.DataFrame(
        {
            "the paper's feature": report.words(name),
            "our place": ranks.index.get_loc(name) + 1,
            "over the folds": f"{ranks.loc[name].min():g} to {ranks.loc[name].max():g}",
        }
        for name in paper.claims.facts["best_features"]["values"]
    )
    page = report.table(
        places,
        "The paper's best three among our fifteen. That its chromagram is the STFT's is our reading.",
        sample,
    )
figure = report.ranking_figure(run, "ranker", descriptors.DESCRIPTORS)
report.together(report.prose(run, about), figure, page)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The networks and the ablation: the values", "code_prompt_hide": "The networks and the ablation: the values"}
scores = ["published accuracy", "strict balanced_accuracy", "strict auc"]
caption = (
    "The MFCC-MLP and the Chroma-MLP have dense layers of 1,024, 2,048, 512 and 512. The Spectrogram-CNN "
    "is the network's middle branch by itself."
)
rows = report.choose(run, "models", "ranker", score=scores)
ablated = report.choose(run, "ablation", score=scores)
report.score_table(rows, "model", caption) + report.score_table(
    ablated, "variant", "The ablation."
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Loss during training, and speed", "code_prompt_hide": "Loss during training, and speed", "image": {"alt": "Training and validation loss by epoch for each of the four networks."}}
about = """
A training loss that falls while the validation loss rises is a network learning its recordings by heart.
We keep the epoch with the least validation loss, from the tenth on. A small validation part often has
its least loss in the first epochs, when the network is merely unsure.
"""
page = report.not_run("the experiment models")
if "models" in run.results:
    fits = report.choose(run, "models", of="fits").dropna(
        subset="parameters"
    )
    fits = fits[fits["protocol"] == fits["protocol"].iloc[0]]
    columns = ["parameters", "seconds_per_epoch", "seconds_per_prediction"]
    speed = fits.groupby("model", sort=False)[columns].mean()
    claimed = paper.claims.scores.query("metric in @columns").set_index(
        "metric"
    )
    speed.loc["the paper's ensemble"] = claimed["claimed"]
    speed["seconds_per_prediction"] *= 1000
    speed.columns = ["parameters", "seconds per epoch", "ms per prediction"]
    caption = (
        "The paper's times are on a GTX 1060 GPU, for a dataset that our copy does not name. Ours are the "
        "quickest epoch's, on one CPU thread unless there is a GPU. Our predictions are made in batches "
        "and leave out the features."
    )
    page = report.table(speed, caption, sample, digits=".2f")
report.together(
    report.prose(run, about), report.learning_figure(run, "models"), page
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "ROC curves and confusion matrices of the first repeat", "code_prompt_hide": "ROC curves and confusion matrices of the first repeat", "image": {"alt": "ROC curves of the five models, or confusion matrices of the four networks on the paper's test."}}
from coughbook.papers.hussain2024 import NETWORKS

rows = report.choose(run, "models", of="predictions").query("repeat == 0")
panels = {
    report.words(name, paper.claims.words): (
        "models",
        "published",
        name,
        "",
    )
    for name in NETWORKS
}
report.together(
    report.roc_curves(rows, "model", panels="protocol"),
    report.confusion_figure(run, panels),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Leaving one corpus out", "code_prompt_hide": "Leaving one corpus out"}
about = """
We have this test **at second hand**. Two unrelated sets of reading notes on GitHub, which a search for the
DOI finds, say that the paper leaves each corpus out in turn. They say that its 98% (AUC 0.981) comes from
testing on COUGHVID. Our copy does not say so.

We run it on the corpora in the data folder. A person whom we find in both the training and the test data stays in only one of them.
A run on generated sounds leaves out each of its two sites instead.
"""
across = "leave-one-corpus-out"
rows = report.choose(
    run, across, metric=["accuracy", "balanced_accuracy", "auc"]
)
if not sample.is_synthetic:
    rows["source"] = "Data: the corpora in the first column."
caption = "The network, tested on the corpus that was left out."
(
    report.prose(run, about)
    + report.score_table(rows, "test", caption, across="metric")
    + (
        report.say(*run.remarks.get(across, ()))
        or report.not_run(f"the experiment {across}")
    )
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The paper's four samples, and runs on several datasets", "code_prompt_hide": "The paper's four samples, and runs on several datasets"}
sizes = pd.DataFrame(
    paper.claims.facts["corpora"]["values"], ["positive", "negative"]
)
about = """
The parameter `dataset` can be a list, such as `coughvid,coswara`. The chapter then runs on them joined,
and a table here scores each one alone if it has five people of each label. Datasets differ in their share
of positives, so once they are joined a model gains just by telling them apart. We count each as a site,
so matching takes that gain away.
"""
rows = report.choose(run, "datasets", score=scores)
(
    report.table(
        sizes.T.astype(float).rename_axis("corpus"), "The paper's samples."
    )
    + report.prose(run, about)
    + report.score_table(rows, ["data", "model"], "Each dataset alone.")
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "What if SMOTE came before the split?", "code_prompt_hide": "What if SMOTE came before the split?"}
about = """
This is **a what-if**: the paper says that it oversamples the training set. SMOTE does nothing when the
labels are equally common. So we first thin the rarer label to about one in seven, as in the paper's
Coswara sample, but keep at least ten recordings. A test set then holds very few of them. When SMOTE runs
before the split, the intervals count each blend as a person, and so are too narrow.
"""
rows = report.choose(
    run,
    "smote",
    metric=["accuracy", "sensitivity", "balanced_accuracy", "auc"],
)
caption = "SMOTE inside the training part, and before the split."
report.prose(run, about) + (
    report.score_table(rows, ["model", "smote"], caption, across="metric")
    or report.not_run("the experiment smote")
)

# %% [markdown]
# ### What could close the gap to the claim?
#
# We rerun the pipeline with [one thing changed](../book/manual/what-ifs.md). This shows what a practice
# can yield. We do not say or suggest that any author used one.
#
# “SMOTE before the split” also thins the positives, so compare it with the uneven sample above. “Single
# coughs” uses only a part of the sample, and so can differ from the same cut under “Other readings”.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Practices that raise a score", "code_prompt_hide": "Practices that raise a score", "image": {"alt": "Accuracy of the pipeline under each practice, with real labels, with shuffled labels and under the strict protocol, beside the paper's claim."}}
report.together(report.routes_figure(run), report.routes_section(run))

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "More recordings", "code_prompt_hide": "More recordings", "image": {"alt": "Strict balanced accuracy against the number of training recordings, with its extrapolation to the paper's size."}}
report.together(report.curve_figure(run), report.curve_section(run))

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Other readings of the paper", "code_prompt_hide": "Other readings of the paper"}
report.readings_section(run)

# %% [markdown]
# ### Our readings
#
# <details><summary>What the paper leaves open, and what we chose</summary>
#
# We found no code for the paper. "Our copy" marks what the paper may well give in a table or figure
# that we lack. No choice was tuned toward a score.
#
# | The paper | Our reading | Parameter |
# |---|---|---|
# | Our copy does not say which recordings it took. | Coughs drawn at random, up to its numbers. The one Virufy release that we could get is far smaller than its 1,190. | `cap_sample`, `seed` |
# | Gives 22.5 kHz, windows of 93 ms and hops of 23 ms. | librosa's 22,050 Hz, 2,048 and 512 samples, which have those lengths. | |
# | Names noise reduction and trimming, without settings. | The spectral gate of the [Tessema chapter](tessema2025.ipynb); ends more than 30 dB under the loudest frame. | `denoise`, `trim_db` |
# | Names segmentation, and does not describe it. | None. The option cuts out the stretches within 20 dB of the peak. They keep their subject, so `strict` keeps them together and `published` does not. | `segment` |
# | Counts 15 features, and its text defines 14. | The fifteenth is the spectrogram, one of its winners, as 128 mel bands in dB. The mel cepstrum is all 128 terms. | |
# | Defines the features by equations and names librosa. | librosa's, with chroma in standard tuning. librosa has no spectral flux: ours is the summed squared change of the magnitudes. | |
# | Our copy does not say which of three chromagrams won. | That of the STFT, with each pitch class as a share (Eq. 10). | |
# | Builds the spectrogram on the MFCCs, and resizes it. | The mel spectrogram that the MFCCs come from, averaged over 40 spans and scaled to [0, 1] by its own range. | |
# | Our copy lacks the ranker's rule and settings. | The mean of three metrics over four classifiers with scikit-learn's defaults, on z-scores, without SMOTE. A third of the training part validates. | `criteria`, `trees` |
# | Has training, validation and test parts; our copy lacks their sizes. | 80/10/10, which we have at second hand, stratified and by recording. | `test_share`, `validation_folds` |
# | Gives the filters' numbers, and cites VGG. | 3 × 3 filters that keep the size. Batch normalisation takes its statistics from 128 training examples after each epoch, since a moving average lags in so short a training. | |
# | Our copy lacks the training settings. | Dropout 0.3, Adam at 0.001, batches of 32, at most 50 epochs, stopping 10 after the best. | `dropout`, `learning_rate`, `batch_size`, `epochs`, `patience` |
# | Our copy does not mention stopping early. | No epoch before the tenth is kept. Without this rule, the network often stopped before it had fitted its training set. We chose the number on random labels and [a planted signal](../book/planted-signal.ipynb), so that control does not test the choice. | `min_epochs` |
# | Our copy does not mention scaling the MFCCs or the chroma. | z-scores, fitted to the training set. | `standardise` |
# | Tunes hyperparameters on the validation part; our copy lacks the ranges. | It chooses only the epoch. A tuned network might score higher. | |
# | Joins the branches inside one network, and also speaks of training classifiers before combining them. | The ensemble is trained as a whole, from fresh weights. | |
# | Applies SMOTE to the training set. | To the inputs, until the labels are level. Each input weighs the same in finding the five neighbours. The validation part is not oversampled. | `smote` |
# | Gives a range of accuracy for each input, and says that the chroma boosts the MFCCs' 83–89% “further”, to 86–89%. | We take each range to be that of one single network. The chroma's may be for both inputs together. | |
#
# </details>

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The parameters of this run", "code_prompt_hide": "The parameters of this run"}
report.parameters_table(run)

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
