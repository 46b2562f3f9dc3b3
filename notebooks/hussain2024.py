# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Hussain et al. 2024: a feature ranker and a three-branch network
#
# Hussain et al. (2024), *Cough2COVID-19*
# ([doi:10.1038/s41598-024-76639-9](https://doi.org/10.1038/s41598-024-76639-9)), rank fifteen audio
# features with four ordinary classifiers. The best three each get a branch of one neural network,
# which they test on four corpora.
#
# ```{note}
# Our copy of this paper has its methods and none of its tables, and we have its authors and DOI at
# second hand. The layers are the paper's. The dropout rate, the optimiser, the epochs and the ranker's
# rule are not in our copy, so here **they are ours**. The split is not there either, and we take it
# from others' notes. Those notes also say that the paper's 98% comes from training on three corpora and
# testing on a fourth. Our headline is a different test, within one corpus. See "Leaving one corpus out"
# and "Our readings".
# ```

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
trees = 0
test_share = 0.1
validation_folds = 9
smote = True
standardise = True
dropout = 0.3
learning_rate = 0.001
batch_size = 32
epochs = 0
min_epochs = 10
patience = 10

# %% [markdown]
# ## Summary

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs it", "code_prompt_hide": "Hide the code that runs it"}
import pandas as pd

from coughbook import audio, chapter, course, report, studies
from coughbook.features import descriptors
from coughbook.papers import hussain2024

run = chapter.start(hussain2024.PAPER, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()
run.readings()  # the summary rests on these three as well
run.learning_curve()
run.routes()

# %% tags=["remove-input", "verdict"]
report.summary(run)

# %% [markdown]
# Our excerpt `coswara-cough-heavy` does not say who made each recording. On it, `strict` tests on
# new recordings, which need not be those of new people.
#
# The pipeline that we rebuilt has these steps:

# %% tags=["remove-input"]
given = run.parameters
report.pipeline_diagram(
    {
        "Prepare": "less noise, no silence at the ends",
        "Describe": "mean MFCCs, a spectrogram and mean chroma",
        "Balance": "SMOTE adds examples of the rarer label",
        "Three branches": "two dense and one convolutional",
        "Classify": "two dense layers on the joined branches",
    }
)

# %% [markdown]
# ## The headline scores
#
# The *headline* is the pipeline that the paper proposes: a network with three branches, which it calls
# an ensemble. The paper claims a range of accuracies over its datasets, and our verdict uses the lower
# end. We score the pipeline in several ways, which we call *protocols*:
#
# - `published` splits the recordings and orders the steps as the paper does, as far as we can tell
#   from its text.
# - `strict` tests only on people whom the model has never heard, as far as the dataset says who is
#   who. Every step that learns from data, such as scaling or tuning, sees the training recordings
#   only.
# - `metadata` and `background` are *controls*: simple models that are meant not to hear the cough.
#   The first knows only facts such as a person's age and symptoms, and the file's sampling rate. The
#   second hears only the quietest fifth of each recording, which in a trimmed recording can be the
#   cough's tail. A detector that does not beat both has not shown that it hears a disease.
#
# [Protocols and verdicts](../book/manual/evaluation.md) has the exact rules. A *repeat* is the same
# test with another random split: “3 × 5-fold” is three repeats of five-fold cross-validation, and
# “70/30” holds out 30% for testing. The `full` *profile* has the paper's settings where it gives them,
# and our own choices elsewhere. `quick` has lighter ones. Our text describes the default parameters,
# and its numbers of figures, tables and equations are the paper's. The [glossary](../book/glossary.md)
# explains the metrics.

# %% tags=["remove-input"]
report.claims_table(run)

# %% [markdown]
# ## The data
#
# From each of the paper's four corpora we draw at most as many recordings as the paper has. From any
# other dataset we take every cough.
#
# The dataset `coswara-cough-heavy` has lost Coswara's ids. On it, each “subject” below is one
# recording, and `strict` cannot keep a person's recordings together.

# %% tags=["remove-input"]
sizes = pd.DataFrame(
    {
        "corpus": name,
        "positive": f"{positive:,}",
        "negative": f"{negative:,}",
        "the larger class": f"{max(positive, negative) / (positive + negative):.1%}",
    }
    for name, (positive, negative) in paper.claims.facts["corpora"][
        "values"
    ].items()
)
report.table(sizes, "The paper's samples.") + report.data_section(run)

# %% [markdown]
# The larger class's share is the accuracy of a model that always gives the same answer. Read every
# accuracy, the paper's and ours, against it.
#
# ## The pipeline
#
# We follow two recordings, one of each label, through the steps.

# %%
examples = report.example_coughs(run)
examples.about()

# %% [markdown]
# ### Prepare (Fig. 2)
#
# Each recording is resampled to 22,050 Hz and gated to lower its noise. Silence is cut from both
# ends, and the peak is scaled to 1.

# %% mystnb={"image": {"alt": "Waveforms and levels of a negative and a positive cough, as recorded and after gating, trimming and scaling."}}
features = paper.extractor()
paths = examples.paths
stages = {"as recorded": {}, "prepared": {}}
for label, path in paths.items():
    recorded, prepared = features.stages(*audio.decode(path))
    stages["as recorded"][label] = recorded
    stages["prepared"][label] = prepared
report.waveform_figure(stages, descriptors.RATE, examples)

# %% [markdown]
# ### Fifteen features
#
# Each feature gives one or more values for every frame of 93 ms. We summarise each value by seven
# statistics over the frames: the minimum, the two quartiles, the median, the maximum, the mean and the
# variance. A recording of any length then gives the same number of values.

# %%
frames = descriptors.Descriptors(stages["prepared"]["positive"])
shapes = pd.DataFrame(
    {
        "feature": report.words(name),
        "group": group,
        "values in a frame": len(frames[name]),
        "after summarising": descriptors.summarise(frames[name]).size,
    }
    for name, group in descriptors.DESCRIPTORS.items()
)
report.table(shapes, "The ranker's candidates.")

# %% [markdown]
# ### The three inputs
#
# The networks do not use those summaries. They get the mean of 39 MFCCs, which describe the shape of
# the spectrum; the mean share of each of the 12 pitch classes, or chroma; and the mel spectrogram,
# squeezed to 40 spans of time.

# %% mystnb={"image": {"alt": "The 128 by 40 spectrograms, 39 mean MFCCs and 12 mean chroma values of the two example coughs."}}
inputs = {
    label: features(*audio.decode(path)) for label, path in paths.items()
}
report.inputs_figure(inputs, examples)

# %% [markdown]
# ### The networks (Fig. 1)
#
# We train the ensemble as one network. Each branch ends in 256 numbers, and the three
# are joined. Every dense layer but the last has ReLU and dropout.

# %% mystnb={"image": {"alt": "Diagram of the ensemble: MFCC, spectrogram and chroma branches of 256 outputs each, joined to 768, then two dense layers of 64 and a sigmoid."}}
ensemble = paper.headline()
report.network_figure(
    ensemble.branches,
    ensemble.head,
    {name: array.shape for name, array in inputs["positive"].items()},
)

# %% [markdown]
# Three single networks stand beside it. The MFCC-MLP and the Chroma-MLP have dense layers of 1,024,
# 2,048, 512 and 512. The Spectrogram-CNN is the middle column of the diagram by itself.
#
# ### SMOTE
#
# Where one label is rarer, SMOTE makes new examples of it. It takes two similar recordings with that
# label, and blends their features in a random proportion. We blend all three inputs from the same pair
# and in the same proportion. SMOTE runs only on the training set, after the test and validation
# recordings are set aside.
#
# ## The paper's results beside ours
#
# ### CoughFeatureRanker
#
# The ranker fits KNN, an SVM, a random forest (RF) and logistic regression (LR) to each feature by
# itself, and sorts the features by their mean AUC, precision and recall on a validation part. We run
# it on the training set of each strict fold. So it never sees a test recording, and we
# can see how far its order holds from one fold to the next.

# %% mystnb={"image": {"alt": "Heat map of twelve validation scores for each of fifteen features, best first, beside each feature's rank in each fold."}}
if run.parameters.wants("ranker") and run.parameters.selects("strict"):
    run.experiment(
        "ranker",
        {"best-three": paper.ranker()},
        [run.protocols["strict"]],
        X=paper.summaries(sample),
        inspect=hussain2024.ranker_notes,
    )
report.ranking_figure(run, "ranker", descriptors.DESCRIPTORS)

# %% tags=["remove-input"]
page = report.Html()
if "ranker" in run.results:
    ranks = report.fold_ranks(run, "ranker")
    theirs = paper.claims.facts["best_features"]["values"]
    ours = ranks.index[:3].tolist()
    shared = len(set(ours) & set(theirs))
    agreement = (
        ranks.corr()
        .stack()
        .loc[lambda r: r.index.map(lambda p: p[0] < p[1])]
    )
    summary = pd.DataFrame(
        {
            "the paper's feature": report.words(name),
            "our place": ranks.index.get_loc(name) + 1,
            "rank over folds": f"{ranks.loc[name].min():g}–{ranks.loc[name].max():g}",
            "folds in the best three": f"{(ranks.loc[name] <= 3).sum()} of {ranks.shape[1]}",
        }
        for name in theirs
    )
    page = report.say(
        f"Do MFCC, spectrogram and chroma lead? {['No', 'In part', 'In part', 'Yes'][shared]}, on "
        f"this data: our best three are {', '.join(map(report.words, ours))}, which include {shared} of the paper's.",
        f"Between two folds, the ranks correlate by {agreement.mean():.2f} on average; 1 is the same "
        "order and 0 an unrelated one. The folds share most of their recordings, so new data would "
        "agree less."
        if agreement.notna().any()
        else "",
    ) + report.table(
        summary, "The paper's three among our fifteen.", sample
    )
page

# %% [markdown]
# The mel cepstrum is a cosine transform of the mel spectrogram, which loses nothing, and the MFCCs are
# its first 39 terms. So those three hold much the same information. The networks below keep the
# paper's three inputs, whatever leads here.
#
# ### The four networks, and a plain baseline
#
# Logistic regression on the same three inputs, laid end to end, shows what the depth adds.

# %% mystnb={"image": {"alt": "Accuracy and AUC of the four networks and logistic regression under the published and strict protocols, beside the claimed ranges."}}
run.experiment(
    "models",
    paper.models(),
    paper.table_protocols(),
    timed=True,
)
report.score_figure(
    report.choose(run, "models", metric=["accuracy", "auc"]), "model"
)

# %% tags=["remove-input"]
published, strict = paper.table_protocols()
scores = ["published accuracy", "strict balanced_accuracy", "strict auc"]
rows = report.choose(run, "models", "ranker", score=scores)
caption = (
    f"Published is {published.repeats} × {published.split.describe()}, and strict "
    f"{strict.split.describe()}. The ranker's line uses all five strict folds in either profile. A network trains for at most "
    f"{ensemble.epochs} epochs, and sets one in {ensemble.cv.folds} training recordings aside to validate."
)
report.score_table(rows, "model", caption)

# %% [markdown]
# ### Loss during training, and speed
#
# A training loss that falls while the validation loss rises is a network learning its recordings by
# heart. We keep the weights of the epoch with the least validation loss, from the tenth on. A small
# validation part often has its least loss in the first epochs, when the network is merely unsure and
# does not yet fit its training set.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Training and validation loss by epoch for each of the four networks."}}
report.learning_figure(run, "models")

# %% tags=["remove-input"]
page = report.Html()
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
        "quickest epoch's, on one CPU thread unless there is a GPU, and depend on what else the machine was doing. Our predictions are made in "
        "batches and leave out the features."
    )
    page = report.table(speed, caption, sample, digits=".2f")
page

# %% [markdown]
# ### ROC curves and confusion matrices
#
# Both are for the first repeat. The matrices are those of `published`.

# %% tags=["remove-input"] mystnb={"image": {"alt": "ROC curves of the five models under the published and strict protocols."}}
rows = report.choose(run, "models", of="predictions").query("repeat == 0")
report.roc_curves(rows, "model", panels="protocol")

# %% tags=["remove-input"] mystnb={"image": {"alt": "Confusion matrices of the four networks under the published protocol."}}
report.confusion_figure(
    run,
    {
        report.words(name, paper.claims.words): (
            "models",
            "published",
            name,
            "",
        )
        for name in hussain2024.NETWORKS
    },
)

# %% [markdown]
# ### What does each branch add?
#
# We train the ensemble again without each branch in turn. This is called an *ablation*. If the score
# barely changes, the branch may still be useful: another branch can hold the same information, and our
# test sets are too small to show a slight loss.

# %% mystnb={"image": {"alt": "Accuracy and AUC of the ensemble with all branches and without each one."}}
for column in ["none", *(branch.column for branch in ensemble.branches)]:
    run.experiment(
        "ablation",
        {"ensemble": paper.network("ensemble", without=column)},
        paper.table_protocols(),
        variant=f"without={column}",
    )
report.score_figure(
    report.choose(run, "ablation", metric=["accuracy", "auc"]), "variant"
)

# %% tags=["remove-input"]
rows = report.choose(run, "ablation", score=scores)
report.score_table(rows, "variant", "The ablation.")

# %% [markdown]
# ### Several datasets
#
# The parameter `dataset` can be a list, such as `"coughvid,coswara"`. The rest of this chapter then
# runs on the datasets joined, and this section also scores the models on each one alone. Datasets
# differ in their share of positives, so once they are joined a model gains just by telling them apart.
# We count each dataset as a site, so matching on site takes that gain away. The quick profile uses at
# most 2,000 recordings of all the datasets together.

# %%
too_small = []
for name, part in sample.parts().items() if sample.members else ():
    if min(part.people(0), part.people(1)) < 5:
        too_small.append(name)
        continue
    run.experiment(
        "datasets",
        paper.models(),
        paper.table_protocols(),
        variant=f"data={name}",
        sample=part,
    )

# %% tags=["remove-input"]
rows = report.choose(run, "datasets", score=scores)
page = report.score_table(rows, ["data", "model"], "Each dataset alone.")
page + report.say(
    ""
    if sample.members
    else "Not run: this run was given one dataset, and not a list.",
    *(
        f"Not run: {name} has under 5 {part.units} in a class."
        for name in too_small
    ),
)

# %% [markdown]
# ### Leaving one corpus out
#
# ```{note}
# This test is **second-hand**. Two unrelated sets of reading notes say that the paper leaves each
# corpus out in turn, and that its 98% (AUC 0.981) comes from training on the other three and testing on
# COUGHVID. Our copy has neither that table nor that sentence.
# ```
#
# We run that test on the corpora at hand, so this section also loads other datasets from the data
# folder. If we can detect that a person is in both the training and the test corpora, we leave them out
# of one. Where a corpus has no ids, some overlap may remain. A run on generated sounds has only one
# corpus, and leaves out each of its two sites in turn.

# %%
studies.leave_one_corpus_out(run)

# %% tags=["remove-input"]
across = "leave-one-corpus-out"
metrics = ["accuracy", "balanced_accuracy", "auc"]
rows = report.choose(run, across, metric=metrics)
caption = "The ensemble, tested on the corpus that was left out."
if not sample.is_synthetic:
    rows["source"] = "Data: the corpora in the first column."
(
    report.score_table(rows, "test", caption, across="metric")
    + report.say(*run.remarks[across])
    if across in run.remarks
    else report.not_run(f"the experiment {across}")
)

# %% [markdown]
# ## What if SMOTE came before the split?
#
# ```{warning}
# This is a **what-if**. The paper says that it oversamples the training set.
# ```
#
# If SMOTE runs before the split, blends of the same two recordings land in both the training and the
# test set. Most test examples of the rarer label are then such blends. SMOTE does nothing when the
# labels are equally common. So we first drop recordings of the rarer label until it makes up about one
# in seven, as in the paper's Coswara sample, but keep at least ten.

# %%
wanted = run.parameters.wants("smote")
for case in paper.smote_cases(run.X, sample) if wanted else ():
    run.experiment("smote", **case)

# %% tags=["remove-input"]
metrics = ["sensitivity", "balanced_accuracy", "auc"]
rows = report.choose(
    run, "smote", model=list(paper.models()), metric=metrics
)
caption = "SMOTE inside the training part, and before the split."
page = report.score_table(
    rows, ["model", "smote"], caption, across="metric"
)
if "smote" in run.results:
    tested = run.results["smote"].predictions.query(
        "variant == 'smote=inside' and model == 'ensemble' and repeat == 0"
    )
    page += report.say(
        f"With SMOTE inside, a test set has {len(tested)} recordings, "
        f"{tested['label'].value_counts().min()} of them of the rarer label. When SMOTE runs "
        "before the split, the intervals count each blend as a person, and so are too narrow."
    )
page if "smote" in run.results else report.not_run("the experiment smote")

# %% [markdown]
# ## The waterfall and the controls
#
# The *waterfall* starts from `published` and turns on one safeguard after another. Its last step,
# `matched`, compares only recordings of the same site, sex and age band, as far as the dataset records
# them, so that those cannot stand in for the label. A step can go up as well as down, and one that is
# small beside the intervals may be chance.
#
# Our copy of the paper gives no split, so we take 80/10/10 from others' notes on it. Our tables call
# it 90/10, because the network sets its own validation part aside from the 90. That reading already
# keeps the test set out of all fitting and tuning, so only the last two steps can change the score.
# The step to `strict` also replaces the single split by five folds. Where nearly everyone has one
# recording, that is almost all it does, so a drop there is no sign of a leak. A tenth of the data is a
# small test set, so expect wide intervals.

# %% mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the published protocol to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input"] mystnb={"image": {"alt": "ROC curves under the published, strict, metadata, background and shuffled protocols."}}
report.controls_section(run)

# %% [markdown]
# ## What could close the gap to the claim?
#
# ### Practices that raise a score
#
# ```{important}
# This is about what a practice can yield. We do not say or suggest that any author used one.
# ```
#
# Some [ways of preparing or scoring data](../book/routes.ipynb) inflate a score. They let a test
# recording, or something very like it, into training, or they pick a lucky result. We run the same
# pipeline after each such practice, and score it three times: with the real labels, with the labels
# shuffled among the people, and under `strict`. Shuffled labels leave nothing to detect. So a high
# score on them shows that the test cannot tell a signal from a leak.

# %% mystnb={"image": {"alt": "Accuracy of the headline pipeline under each practice, with real labels, with shuffled labels and under the strict protocol, beside the paper's claim."}}
report.routes_figure(run)

# %% tags=["remove-input"]
report.routes_section(run)

# %% [markdown]
# ### More recordings
#
# Would more data help? We train the pipeline on fewer and fewer recordings under `strict`, which gives
# a *learning curve*. If the paper had more recordings than we do, we [extend that
# curve](../book/manual/what-ifs.md#the-learning-curve) to the paper's number.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Strict balanced accuracy against the number of training recordings, with its extrapolation to the paper's size."}}
report.curve_figure(run)

# %% tags=["remove-input"]
report.curve_section(run)

# %% [markdown]
# ### Another reading of the paper
#
# Where the paper leaves a detail open, we had to choose. We call such a choice a *reading*, and [list
# ours below](#our-readings). Here we change those that could move the headline score, one at a time,
# and judge each result by the verdict's rule. The best of many readings is partly luck, so the
# chapter's verdict stays the one for our own.

# %% tags=["remove-input"]
report.readings_section(run)

# %% [markdown]
# ## What we found

# %% tags=["remove-input"]
whole = {"experiment": "models", "model": "ensemble"}
rivals = {
    "logistic regression on the same inputs": hussain2024.BASELINE,
    "its spectrogram branch alone": "spectrogram-cnn",
}
report.what_we_found(
    run,
    *(
        report.contest(
            run,
            "strict",
            {
                "the three-branch network": whole,
                name: whole | {"model": model},
            },
        )
        for name, model in rivals.items()
    ),
    report.on_other_data(run, "leave-one-corpus-out"),
)

# %% [markdown]
# ## Our readings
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
# | Our copy does not mention stopping early. | No epoch before the tenth is kept. We chose that by the fit to the training set, with random labels and [a planted signal](../book/planted-signal.ipynb). | `min_epochs` |
# | Our copy does not mention scaling the MFCCs or the chroma. | z-scores, fitted to the training set. | `standardise` |
# | Tunes hyperparameters on the validation part; our copy lacks the ranges. | It chooses only the epoch. A tuned network might score higher. | |
# | Joins the branches inside one network, and also speaks of training classifiers before combining them. | The ensemble is trained as a whole, from fresh weights. | |
# | Applies SMOTE to the training set. | To the inputs, until the labels are level. Each input weighs the same in finding the five neighbours. The validation part is not oversampled. | `smote` |
# | Gives three ranges of accuracy, one for each input feature of its ensemble. | We take them to be the accuracies of the three single networks. | |

# %% tags=["remove-input"]
report.parameters_table(run)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
course.section("hussain2024")

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
