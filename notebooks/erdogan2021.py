# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Erdoğan and Narin 2021: modes, wavelets and an SVM
#
# Erdoğan and Narin (2021), *COVID-19 detection with traditional and deep features on cough acoustic
# signals* ([doi:10.1016/j.compbiomed.2021.104765](https://doi.org/10.1016/j.compbiomed.2021.104765)),
# take a cough apart in two ways and measure the size and the regularity of each part. ReliefF picks
# the best of those measures for a support vector machine (SVM). A second study feeds the SVM from
# two image networks instead.
#
# The paper reports 1,187 people from Virufy. Of Virufy's releases we could get only one: 121 segments
# cut from the recordings of 16 people. So this chapter has a question of its own: what does such a
# pipeline score when a few people give many coughs each?

# %% tags=["parameters", "hide-cell"] mystnb={"code_prompt_show": "Show the default parameters", "code_prompt_hide": "Hide the default parameters"}
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, routes, readings, learning-curve,
# table4, table5, people, selection:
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
sample_rate = 48000
seconds = 1.6
denoise = False
wavelet = "db6"
sift_tolerance = 0.2
max_sifts = 100
envelope = "cubic"
entropy_threshold = 0.2
sure_threshold = 3.0
norm_power = 1.1
radius = 0.2
radius_of = "sd"
largest_scale = 512.0
positives = 595
negatives = 592
networks = "mobilenet-v2,resnet50"
colours = "jet"
fine_tune = False
epochs = 0
batch_size = 10
learning_rate = 0.0001
neighbours = 10
percent_kept = "10,25,50"
select_before_split = True
kernel = "plain"
search_c = True
c_values = 0
choose_on_test = True
max_iterations = 0

# %% [markdown]
# ## Summary

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs it", "code_prompt_hide": "Hide the code that runs it"}
import pandas as pd

from coughbook import audio, chapter, course, report
from coughbook.features import imagenet, wavelets
from coughbook.papers.erdogan2021 import Erdogan2021

run = chapter.start(Erdogan2021, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()
run.readings()  # the summary rests on these three as well
run.learning_curve()
run.routes()

# %% tags=["remove-input", "verdict"]
report.summary(run)

# %% [markdown]
# The pipeline that we rebuilt has these steps:

# %% tags=["remove-input"]
given = run.parameters
report.pipeline_diagram(
    {
        "Cut": f"the loudest {given.seconds:g} s, with mean 0 and SD 1",
        "Take apart": "5 empirical modes and 6 wavelet bands",
        "Measure": "9 numbers for each part, 99 in all",
        "Select": "the best of them, by ReliefF",
        "Classify": "a linear SVM, with a search for its C",
    }
)

# %% [markdown]
# ## The headline scores
#
# The *headline* is the paper's best pipeline: the measures of both the empirical modes and the wavelet
# bands (its *traditional* features), ReliefF and the linear SVM. We score the pipeline in several
# ways, which we call *protocols*:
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
# We take up to the paper's number of coughs of each label, and do not balance a smaller dataset.
# Where one label is the more common, read the balanced accuracy beside the accuracy.

# %% tags=["remove-input"]
report.data_section(run)

# %% [markdown]
# ## The pipeline
#
# We follow two recordings, one of each label, through the steps.

# %%
examples = report.example_coughs(run)
examples.about()

# %% [markdown]
# ### Cut and normalise
#
# Virufy's segments are 1.6 s long at 48 kHz, so we keep the loudest 1.6 s of every recording at that
# rate. (Most of a Virufy segment is silence after the cough.) Each is then shifted and scaled to mean 0 and SD 1, which removes the microphone's gain.

# %%
features = paper.extractor()
rate = features.sample_rate
signals = {
    label: features.prepare(*audio.decode(path))
    for label, path in examples.paths.items()
}

# %% [markdown]
# ### Empirical modes (Fig. 2)
#
# Empirical mode decomposition (EMD) draws one smooth curve through a signal's peaks and another
# through its troughs, and subtracts their mean. That step is called a *sift*. After a few sifts only
# the fastest oscillation is left, and this is the first intrinsic mode function (IMF). We subtract it
# from the signal and sift what remains, until we have five modes.

# %% mystnb={"image": {"alt": "A negative and a positive cough, each with its five intrinsic mode functions from fast to slow."}}
modes = {
    label: {"signal": signal} | features.modes(signal)
    for label, signal in signals.items()
}
report.components_figure(modes, rate, examples)

# %% tags=["remove-input"]
spreads = run.X.filter(regex=r"^imf\d_sd$")
short, wide = (
    (spreads["imf5_sd"] == 0).sum(),
    (spreads.max(axis=1) > 2).sum(),
)
report.say(
    f"{short:,} of the {len(sample):,} recordings ran out of peaks before the fifth mode. A missing "
    "mode is all zeros."
    if short
    else "Every recording yields five modes.",
    f"In {wide:,} recordings a mode has over twice the SD of the signal itself. An envelope can swing "
    "that wide across a silent gap, and the next modes then cancel it."
    if wide
    else "",
)

# %% [markdown]
# ### Wavelet bands (Fig. 3)
#
# EMD lets the signal decide where to divide it. The discrete wavelet transform (DWT) halves the range
# of frequencies again and again, using a short standard wave shape called db6. This gives five
# *detail* bands, D1 to D5, and a remainder, the *approximation* A5. At 48 kHz, D1 holds 12 to 24 kHz,
# D2 6 to 12 kHz, and so on down to A5, below 750 Hz.

# %% mystnb={"image": {"alt": "The same two coughs with their db6 detail coefficients D1 to D5 and the approximation A5."}}
bands = {
    label: {"signal": signal} | features.bands(signal)
    for label, signal in signals.items()
}
report.components_figure(bands, rate, examples)

# %% [markdown]
# A telephone line carries nothing in D1 and D2, and many codecs cut D1 short. So these bands
# can reflect how a cough was recorded, as well as the cough.
#
# ### Nine measures (Tables 1 and 2)
#
# Each of the five modes and six bands gives nine numbers, 45 + 54 in all. For a component $x$ of
# $n$ samples they are its SD, mean and RMS, and these:
#
# | Measure | Definition |
# |---|---|
# | Shannon entropy | $-\sum x^2 \ln x^2$ |
# | Log energy | $\sum \ln x^2$ |
# | Threshold entropy | the number of samples with $\lvert x \rvert > 0.2$ |
# | SURE entropy | $n - 2\,\#\{\lvert x \rvert \le 3\} + \sum \min(x^2, 9)$ |
# | Norm entropy | $\sum \lvert x \rvert^{1.1}$ |
# | Approximate entropy | $\Phi_2 - \Phi_3$, where $\Phi_m$ is the mean log share of the runs of $m$ samples that lie within 0.2 SD of a given run |
#
# Only approximate entropy depends on the order of the samples. It is low when two samples in a row
# predict the third. Silence is as predictable as a signal can be, so it also measures how much of the
# 1.6 s the cough fills.

# %%
parts = modes["positive"] | bands["positive"]
measured = pd.DataFrame(
    {name: features.measure(parts[name]) for name in ("imf1", "d1", "a5")}
)
caption = "Three of the positive example's eleven components."
report.table(
    measured.rename(index=report.words, columns=str.upper).rename_axis(
        "measure"
    ),
    caption,
    examples,
    digits=".4g",
)

# %% [markdown]
# ### Scalograms and deep features (Fig. 4)
#
# A continuous wavelet transform slides the same db6 wavelet along the signal at 64 sizes. Its
# magnitude, coloured, is a picture. ResNet50 and MobileNetV2 were trained on photographs, and each
# gives the picture a score for every one of ImageNet's 1,000 classes. Those scores are the deep
# features.

# %% mystnb={"image": {"alt": "Scalograms of the two coughs, coloured as the networks see them: time across, frequency upward."}}
scales = paper.scalograms().scales
pictures = {
    label: (
        imagenet.picture(
            wavelets.scalogram(signal, scales, wavelet=features.wavelet),
            colours=run.parameters.colours,
        ),
        signal.size / rate,
    )
    for label, signal in signals.items()
}
hertz = wavelets.scale_hertz(scales, rate, wavelet=features.wavelet)
report.pictures_figure(pictures, hertz, examples)

# %% [markdown]
# The colours are those that the networks get. With `jet`, they run from dark blue at zero through
# green and yellow to dark red at each picture's own maximum.
#
# ### ReliefF
#
# ReliefF ranks the features. For each recording it finds the ten most similar recordings with the same
# label, and the ten most similar with the other label. A feature gains weight if it differs from the
# second group, and loses weight if it differs from the first. The paper does not say which recordings
# ReliefF saw, or how many features it kept. Our reading, here and under `published`, is that it sees
# all of them, the test recordings included.

# %% mystnb={"image": {"alt": "ReliefF weight of each of the nine measures on each mode and band, with the three largest outlined."}}
ranking = paper.ranking(run.X, sample.labels)
weights = ranking.loc[run.X.columns, "weight"]
report.weights_figure(weights, "ReliefF weight", sample)

# %% [markdown]
# When a person has several recordings, they tend to be each other's nearest neighbours. ReliefF
# then favours whatever is steady within a person and differs between people, disease or not.
#
# ### The SVM
#
# The kept features become z-scores. The SVM's kernel is $(x \cdot y + 1)^d$, with $d$ = 1, 2 or 3
# for linear, quadratic or cubic. A search picks the number of features and the box constraint $C$,
# the price of a training error.

# %%
search = paper.headline()[-1]
print("Shares of the features:", search.shares)
print(f"{len(search.Cs)} values of C, {search.Cs[0]} to {search.Cs[-1]}")

# %% [markdown]
# ## The paper's results beside ours
#
# ### Table 4: traditional features

# %% mystnb={"image": {"alt": "Accuracy of three SVMs on EMD, DWT and both, with all and with selected features, beside the paper's claims."}}
for case in paper.table4(run.X, sample):
    run.experiment("table4", **case)
rows = report.choose(run, "table4", metric="accuracy")
report.score_figure(rows, ["features", "model"], panels="selection")


# %% tags=["remove-input"]
def halves(table: str) -> report.Html:
    page = report.Html()
    for selection in ("none", "relieff"):
        rows = report.choose(run, table, selection=selection)
        title = report.words(
            f"{table};selection={selection}", paper.claims.words
        )
        page += report.paper_table(rows, ["features", "model"], f"{title}.")
    return page


_, (published, strict) = paper.comparison("relieff", sample)
(
    halves("table4")
    + report.say(
        f"In Tables 4 and 5, published is {published.repeats} × {published.split.describe()} and "
        f"strict is {strict.repeats} × {strict.split.describe()}. The paper calls sensitivity recall."
    )
)

# %% [markdown]
# ### Fig. 7: does approximate entropy come out on top?
#
# The paper shows its three best EMD features and its three best DWT features. Five of the six are
# approximate entropies. We rank each set by itself and draw our six. The paper gives no sampling
# rate, so its bands need not hold the same frequencies as ours.

# %% mystnb={"image": {"alt": "Box plots of the three best EMD and three best DWT features, for negative and positive recordings."}}
sets = paper.traditional_sets(run.X)
ranks = {
    name: paper.ranking(sets[name], sample.labels)
    for name in ("emd", "dwt")
}
best = pd.concat(each.head(3) for each in ranks.values())
top = run.X[best.index]
report.feature_figure((top - top.mean()) / top.std().replace(0, 1), sample)

# %% tags=["remove-input"]
theirs = pd.DataFrame(
    {
        "the paper's feature": report.words(feature),
        "our rank": f"{each.loc[feature, 'rank']} of {len(each)}",
    }
    for name, each in ranks.items()
    for feature in paper.claims.facts["best_features"][name]
)
means = ranking.groupby("measure")["weight"].mean()
place = int(
    means.rank(ascending=False, method="min")["approximate_entropy"]
)
count = int((best["measure"] == "approximate_entropy").sum())
answer = "Yes" if place == 1 and count > 3 else "No"
if (place == 1) != (count > 3):
    answer = "In part"
report.say(
    f"{answer}, on this data. Of our six top features, {count} are approximate entropies. By its mean "
    f"weight over all eleven components, that measure is number {place} of the nine measures"
    + (
        "."
        if place == 1
        else f", and {report.words(means.idxmax())} leads."
    )
) + report.table(
    theirs, "Where the paper's six rank in their sets.", sample
)

# %% [markdown]
# ### Table 5: deep features

# %% mystnb={"image": {"alt": "Accuracy of three SVMs on MobileNetV2 and ResNet50 features, with all and with selected features, beside the paper's claims."}}
deep = paper.deep_sets(sample)
for case in paper.table5(deep, sample):
    run.experiment("table5", **case)
rows = report.choose(run, "table5", metric="accuracy")
report.score_figure(rows, ["features", "model"], panels="selection")

# %% tags=["remove-input"]
(
    report.say(
        *(f"Not run: {reason}" for reason in deep.missing.values()),
        *(
            f"{imagenet.NETWORKS[name]}'s weights: {used.origin} (SHA-256 {used.digest[:12]}…), "
            + ("fine-tuned." if run.parameters.fine_tune else "frozen.")
            for name, used in deep.weights.items()
        ),
    )
    + halves("table5")
)

# %% tags=["remove-input"]
fits = [
    run.results[name].fits
    for name in ("table4", "table5")
    if name in run.results
]
converged = [each for table in fits for each in table["converged"]]
report.say(
    f"Of the {len(converged):,} SVMs scored in Tables 4 and 5, {converged.count(False):,} stopped at "
    f"the solver's limit of {search.estimator.max_iter:,} steps before they had converged. "
    "In the search for C, one such limit covers a whole pass over its values. We did not count how "
    "often it was reached there."
    if fits
    else ""
)

# %% [markdown]
# ### Fig. 8: confusion matrices
#
# These are the answers of the paper's two best pipelines in the first repeat. The percentages are
# shares of the true label.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Confusion matrices of the best traditional and deep pipelines under the published and strict protocols."}}
resnet = "cubic-svm", "features=resnet50;selection=relieff"
report.confusion_figure(
    run,
    {
        "Fig. 8a: EMD + DWT,\npublished": ("headline", "published"),
        "EMD + DWT,\nstrict": ("headline", "strict"),
        "Fig. 8b: ResNet50,\npublished": ("table5", "published", *resnet),
        "ResNet50,\nstrict": ("table5", "strict", *resnet),
    },
)

# %% [markdown]
# The paper's text gives the errors in its own two matrices, so its scores can be worked out again.

# %% tags=["remove-input"]
implied = paper.figure8()
gaps = implied.iloc[:, ::2].to_numpy(float) - implied.iloc[
    :, 1::2
].to_numpy(float)
report.table(
    implied.rename(report.words),
    "The paper's scores in percent, from its counts and as printed.",
) + report.say(
    f"Of these {gaps.size} scores, {(gaps == 0).sum()} agree, and the others differ by at most "
    f"{abs(gaps).max():.1f} points. Those gaps are too small to bear on the paper's claim."
)

# %% [markdown]
# ## Coughs or people?
#
# A *segment* is one cough, cut from a longer recording. If segments are split at random, coughs by one
# person on one phone land in both the training and the test set. A model can then score well just by
# recognising the recording. To see how well, we shuffle the labels among the people. No disease is
# left to find, but all of a person's coughs still share one label.

# %% mystnb={"image": {"alt": "Balanced accuracy and AUC of the headline when split by segment and by person, on real and on shuffled labels."}}
inside = {"fit_before_split": (), "choose_on_test": False}
changes = {
    "split=segment": {},  # our published
    "split=person": {"by_subject": True},
    "split=person;choices=inside": {"by_subject": True, **inside},
}
model = {paper.headline_model: paper.headline()}
for variant, change in changes.items():
    run.experiment(
        "people", model, paper.what_if(**change), variant=variant
    )
metrics = ["balanced_accuracy", "auc"]
rows = report.choose(run, "people", metric=metrics)
report.score_figure(rows, "variant", hue="labels")

# %% tags=["remove-input"]
people = sample.table["group"].nunique()
rows = report.choose(run, "people", metric=["accuracy", *metrics])
report.score_table(
    rows, ["variant", "labels"], "The headline.", across="metric"
) + report.say(
    f"This sample has {len(sample):,} recordings (people: {sample.describe_people()})."
    + (
        " Few recordings share a known person, so the two splits differ by little more than chance "
        "here. Run the chapter on virufy or on synthetic to see the two scores differ."
        if len(sample) < 1.1 * people
        else ""
    ),
    report.change(
        run,
        "people",
        "Splitting by segment instead of by person",
        without="split=person",
        with_it="split=segment",
    ),
)

# %% [markdown]
# Under a split by segment, the score to beat is not 50%. It is the score on shuffled labels, which can
# be far higher. If the paper's recordings each come from a different person, as it states, this leak
# does not touch its result. It does touch anyone who repeats the study on our release and
# splits by segment.
#
# ### Selecting among 1,000 features
#
# Among 1,000 features some follow the labels by luck. If ReliefF sees the test recordings, it picks
# those whose luck holds there too. So we run ReliefF again on the training set of each fold alone, and
# change nothing else. The model is the cubic SVM, on the features of one of the two image networks.

# %% mystnb={"image": {"alt": "Balanced accuracy and AUC with deep features selected before the split and inside the folds, by segment and by person."}}
network = next(reversed(deep.features), None)  # ResNet50, if it is there
for split in ("segment", "person") if network else ():
    for when, steps in (("before", ("select",)), ("inside", ())):
        variant = f"features={network};split={split};selected={when}"
        run.experiment(
            "selection",
            {"cubic-svm": paper.pipeline("cubic-svm")},
            paper.what_if(
                by_subject=split == "person", fit_before_split=steps
            ),
            X=deep.features[network],
            variant=variant,
        )
rows = report.choose(run, "selection", metric=metrics)
report.score_figure(rows, "variant", hue="labels")

# %% tags=["remove-input"]
rows = report.choose(run, "selection", metric=["accuracy", *metrics])
report.score_table(
    rows, ["variant", "labels"], "The cubic SVM.", across="metric"
) + report.say(
    "Not run: neither network's weights are at hand. See Table 5."
    if run.parameters.wants("selection") and not network
    else "",
    *(
        report.change(
            run,
            "selection",
            f"With a split by {split}, selecting before the folds",
            without=f"features={network};split={split};selected=inside",
            with_it=f"features={network};split={split};selected=before",
        )
        for split in ("segment", "person")
    ),
)

# %% [markdown]
# All four versions still pick $C$ and the number of features by their test score. That can lift a
# score, even on shuffled labels. The next section measures this step for the headline.
#
# ## The waterfall and the controls
#
# The *waterfall* starts from `published` and turns on one safeguard after another. Its last step,
# `matched`, compares only recordings of the same site, sex and age band, as far as the dataset records
# them, so that those cannot stand in for the label. A step can go up as well as down, and one that is
# small beside the intervals may be chance.
#
# The first two steps undo choices that are our reading. The paper does not say which recordings
# ReliefF saw, or which ones chose $C$ and the number of features. Virufy has so few people that hardly
# any positive and negative person share a fold, a sex and an age band. So on Virufy the matched score
# says nothing.

# %% mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the published protocol to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input"] mystnb={"image": {"alt": "ROC curves under the published, strict, metadata, background and shuffled protocols, with the paper's claimed operating point."}}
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
#
# On Virufy such a leak is there from the start, since each person gave several segments.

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
report.what_we_found(
    run,
    report.on_shuffled_labels(
        run,
        "people",
        "a split by person, and nothing chosen on the test set",
        variant="split=person;choices=inside",
    ),
    report.contest(
        run,
        "strict",
        {
            "the paper's best deep pipeline": {
                "experiment": "table5",
                "model": resnet[0],
                "variant": resnet[1],
            },
            "the traditional one": {"experiment": "headline"},
        },
    ),
)

# %% [markdown]
# ## Our readings
#
# We found no code for the paper, and our copy has its text without its figures. The paper used
# MATLAB; we follow MATLAB's documentation where we can, and have not compared outputs with it. No
# choice was tuned toward a score.
#
# | The paper | Our reading | Parameter |
# |---|---|---|
# | Has 595 positive and 592 negative people. | At most that many recordings of each label, drawn at random. | `positives`, `negatives`, `seed` |
# | Gives no length or sampling rate. | Those of Virufy's segments. A shorter recording is not padded, so the entropies that are sums also measure its length. | `seconds`, `sample_rate` |
# | Says that noise was removed, and not how. | No denoising. The option is the spectral gate of the [Tessema chapter](tessema2025.ipynb). | `denoise` |
# | Sifts until a mode meets the definition of an IMF. | MATLAB's default rule: until a sift changes the mode by under a fifth of its energy, or for 100 sifts. The envelopes are PyEMD's. | `sift_tolerance`, `max_sifts`, `envelope` |
# | Takes five modes. | If the residue is flat or has under three extrema first, the remaining modes are zeros. | |
# | Takes db6 because it gave the best results, and does not name the others tried. | db6 alone, with the ends mirrored. That choice is not repeated inside the folds. | `wavelet` |
# | Describes the RMS as a square root of the mean. | The usual root of the mean square. | |
# | Names six entropies and defines none. One is called "time". | The five kinds of MATLAB's `wentropy`, with the thresholds of its examples. It has no "time", so we take its remaining kind, SURE. | `entropy_threshold`, `sure_threshold`, `norm_power` |
# | Does not say what a zero gives in a logarithm. | A sample within 10⁻¹⁰ of zero adds nothing to the Shannon entropy or the log energy. | |
# | Gives no settings for approximate entropy. | Runs of two samples and a radius of 0.2 SD; sources differ on whether MATLAB's default is the SD or the variance. A flat component gives 0. | `radius`, `radius_of` |
# | Gives no scales or colours for the scalogram. | 64 scales from 2 to 512 samples, the mean magnitude in 224 spans of time, on a linear scale. | `largest_scale`, `colours` |
# | Uses "MobileNet", with 3.5 million parameters and a layer named Logits. | MobileNetV2. The weights of both networks are public ImageNet ones and not MATLAB's. In the shipped report, MobileNetV2's were converted from an 8-bit model. ResNet50's come from a later training recipe, and it strides one layer later in a block. | `networks` |
# | Gives a batch size, epochs and a learning rate, yet takes features from the 1,000-class layer. | Frozen networks. The option adds a two-class layer on the centred logits and trains every weight by SGD with momentum 0.9, keeping ImageNet's batch statistics: on all recordings under `published`, and inside each fold under `strict`. | `fine_tune`, `epochs`, `batch_size`, `learning_rate` |
# | Gives no settings for ReliefF, and does not say where it ran. | Ten neighbours and range-scaled Manhattan distance, before the folds are made. | `neighbours`, `select_before_split` |
# | Does not say how many features are kept. | The best of a tenth, a quarter and a half. | `percent_kept` |
# | Lists a plain and a normalised kernel. | The plain one, on z-scores fitted to each training part. The solver stops after a million steps for one fit, or for one pass over the values of C, and its model is scored as it stands. | `kernel`, `max_iterations` |
# | Tests C from 0.01 to 50 in steps of 0.1, and also sets the box constraint to 1. | The search. A tie goes to the fewest features and the smallest C. | `search_c`, `c_values` |
# | Describes no validation data besides its five folds. | Under `published`, the candidate that does best on those folds. Under `strict`, three inner folds choose, after ReliefF has ranked the whole training part. | `choose_on_test` |
# | Pictures some layers' outputs (Fig. 5), and gives p < 0.001 for Fig. 7. | Left out. A p-value means little for features picked as the best on the same recordings. | |
# | Averages its scores over the folds. | As in every chapter, we pool the predictions of stratified folds. An AUC compares only within a fold. | |

# %% tags=["remove-input"]
report.parameters_table(run)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
course.section("erdogan2021")

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
