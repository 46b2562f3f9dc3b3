# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Erdoğan and Narin 2021: modes, wavelets and an SVM

# %% tags=["remove-input", "verdict"]
from coughbook import report

top = report.opening()  # "What we found" puts the verdict here

# %% [markdown]
# ## The paper
#
# Erdoğan and Narin (2021), *COVID-19 detection with traditional and deep features on cough acoustic
# signals* ([doi:10.1016/j.compbiomed.2021.104765](https://doi.org/10.1016/j.compbiomed.2021.104765)),
# take a cough apart in two ways, and measure the size and the regularity of each part. The ranking method
# ReliefF picks the best of those measures for a support vector machine (SVM), which is scored by five-fold
# cross-validation. A second study, in our appendix, feeds the SVM from two image networks instead. Figures and
# tables are numbered as in the paper.
#
# ## The data
#
# The paper reports 1,187 people from Virufy. Of Virufy's releases we could get only one: 121 *segments*,
# each a single cough, cut from the recordings of 16 people. We take up to the paper's number of coughs of
# each label, and do not balance them.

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
epochs = 0  # the profile's number
batch_size = 10
learning_rate = 0.0001
neighbours = 10
percent_kept = "10,25,50"
select_before_split = True
kernel = "plain"
search_c = True
c_values = 0  # the profile's number
choose_on_test = True
max_iterations = 0  # the profile's number

# %%
from coughbook import chapter
from coughbook.papers.erdogan2021 import Erdogan2021

run = chapter.start(Erdogan2021, globals())  # checks the parameters
paper, sample, given = run.paper, run.sample, run.paper.given
examples = report.example_coughs(run)
report.data_section(run)

# %% [markdown]
# ## The method
#
# Two example coughs show what each step does. `given` holds the parameters.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Where the two examples come from", "code_prompt_hide": "Where the two examples come from"}
examples.about()

# %% [markdown]
# ### Cut and normalise
#
# Virufy's segments are 1.6 s long at 48 kHz, so we keep the loudest 1.6 s of every recording at that
# rate. Scaling it to mean 0 and SD 1 removes the microphone's gain.

# %%
from coughbook import audio
from coughbook.audio import Signal


def prepare(signal: Signal, rate: int) -> Signal:
    signal = audio.resample(signal, rate, given.sample_rate)
    if given.denoise:
        signal = audio.gate(signal, given.sample_rate)
    signal = audio.loudest(signal, round(given.seconds * given.sample_rate))
    return audio.z_normalise(signal)


# %% [markdown]
# ### Empirical modes (Fig. 2)
#
# [Empirical mode decomposition](#coughbook.features.empirical_modes) (EMD) draws one smooth curve through
# a signal's peaks and another through its troughs, and subtracts their mean. That step is called a
# *sift*. After a few sifts only the fastest oscillation is left: the first intrinsic mode function (IMF).
# We subtract it from the signal and sift what remains, until we have five modes.

# %%
from coughbook.features import empirical_modes


def modes(signal: Signal) -> dict[str, Signal]:
    found, _ = empirical_modes(
        signal,
        tolerance=given.sift_tolerance,
        max_sifts=given.max_sifts,
        envelope=given.envelope,
    )
    return {f"imf{number}": mode for number, mode in enumerate(found, 1)}


# %% tags=["remove-input"] mystnb={"image": {"alt": "A negative and a positive cough, each with its five intrinsic mode functions from fast to slow."}}
signals = {
    label: prepare(*audio.decode(path))
    for label, path in examples.paths.items()
}
report.components_figure(
    {
        label: {"signal": each} | modes(each)
        for label, each in signals.items()
    },
    given.sample_rate,
    examples,
)

# %% [markdown]
# ### Wavelet bands (Fig. 3)
#
# EMD lets the signal decide where to divide it. The discrete wavelet transform (DWT) halves the range of
# frequencies again and again, using a short standard wave shape called db6. This gives five *detail*
# bands, D1 to D5, and a remainder, A5. At 48 kHz, D1 holds 12 to 24 kHz, D2 6 to 12 kHz, and so on down
# to A5, below 750 Hz.

# %%
from coughbook.features import wavelet_bands


def bands(signal: Signal) -> dict[str, Signal]:
    return wavelet_bands(signal, wavelet=given.wavelet)


# %% tags=["remove-input"] mystnb={"image": {"alt": "The same two coughs with their db6 detail coefficients D1 to D5 and the approximation A5."}}
report.components_figure(
    {
        label: {"signal": each} | bands(each)
        for label, each in signals.items()
    },
    given.sample_rate,
    examples,
)

# %% [markdown]
# A telephone line carries nothing in D1 and D2, and many codecs cut D1 short. So these bands can reflect
# how a cough was recorded, as well as the cough.
#
# ### Nine measures of each part (Tables 1 and 2)
#
# Each of the five modes and six bands gives [nine numbers](#coughbook.features.component_measures), 99 in
# all. They are its SD, mean and RMS, five sums over its samples that the paper calls entropies, and its
# *approximate entropy*. Only that last one depends on the order of the samples. It is low when two samples
# in a row predict the third. Silence is as predictable as a signal can be, so it also measures how much of
# the 1.6 s the cough fills.

# %%
from coughbook.features import component_measures


def measure(component: Signal) -> dict[str, float]:
    return component_measures(
        component,
        threshold=given.entropy_threshold,
        sure_threshold=given.sure_threshold,
        norm_power=given.norm_power,
        radius=given.radius,
        radius_of=given.radius_of,
    )


def features(signal: Signal, rate: int) -> dict[str, float]:
    signal = prepare(signal, rate)
    parts = modes(signal) | bands(signal)
    return {
        f"{part}_{name}": value
        for part, component in parts.items()
        for name, value in measure(component).items()
    }


# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The formulas and source code of the nine measures", "code_prompt_hide": "The formulas and source code of the nine measures"}
report.source(component_measures)

# %% [markdown]
# ### ReliefF and the SVM
#
# For each recording, [ReliefF](#coughbook.selection.ReliefFRanking) finds the ten most similar recordings
# with the same label, and the ten most similar with the other label. A feature gains weight if it differs
# from the second group, and loses weight if it differs from the first. The best features go to a linear
# SVM. A search picks how many to keep, and the *box constraint* C, which is the price of a training error.

# %%
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.models import PolynomialSVM
from coughbook.search import BoxSearchCV
from coughbook.selection import ReliefFRanking

svm = PolynomialSVM(
    degree=1,
    normalised=given.kernel == "normalised",
    max_iter=given.max_iterations,
)
Cs = paper.box_constraints()  # the paper has 500, from 0.01 to 50
shares = [each / 100 for each in given.whole_numbers("percent_kept")]
pipeline = Pipeline(
    [
        ("select", ReliefFRanking(given.neighbours)),
        ("scale", StandardScaler()),
        ("model", BoxSearchCV(svm, Cs, shares=shares, cv=3)),
    ]
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "ReliefF weight of each of the nine measures on each mode and band, with the three largest outlined."}}
weights = paper.ranking(run.X, sample.labels).loc[run.X.columns, "weight"]
report.weights_figure(weights, "ReliefF weight", sample)

# %% [markdown]
# When a person has several recordings, they tend to be each other's nearest neighbours. ReliefF then
# favours whatever is steady within a person and differs between people, disease or not.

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
# The paper does not say which recordings ReliefF saw, or which ones chose C. In our reading of its test,
# ReliefF sees them all, and the five folds also pick C. The figure undoes those two choices of ours, and
# then keeps each person on one side of the split. Virufy has too few people for its last step, matching,
# to say anything.

# %% tags=["remove-input"] mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the paper's test to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The values, the controls and the ROC curves", "code_prompt_hide": "The values, the controls and the ROC curves", "image": {"alt": "ROC curves under the paper's test, the strict test, both controls and shuffled labels."}}
report.controls_section(run)

# %% [markdown]
# ## Coughs or people?
#
# If segments are split at random, coughs by one person on one phone land in both the training and the
# test set. A model can then score well just by recognising the person. To see how well, we shuffle the
# labels among the people. No disease is left to find, but all of a person's coughs still share one label.

# %% mystnb={"image": {"alt": "Balanced accuracy and AUC of the pipeline when split by segment and by person, on real and on shuffled labels."}}
inside = {"fit_before_split": (), "choose_on_test": False}
tests = {
    "split=segment": {},  # the paper's test, as we read it
    "split=person": {"by_subject": True},
    "split=person;choices=inside": {"by_subject": True, **inside},
}
ours = {paper.headline_model: paper.headline()}
for name, change in tests.items():
    run.experiment("people", ours, paper.what_if(**change), variant=name)
metrics = ["balanced_accuracy", "auc"]
people = report.choose(run, "people", metric=metrics)
report.score_figure(people, "variant", hue="labels")

# %% [markdown]
# Under a split by segment, the score to beat is the one on shuffled labels, which can be far above 50%.
# Where everyone has a single recording, the two kinds of split differ only by chance.
#
# ## What we found

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs the appendix's experiments", "code_prompt_hide": "Hide the code"}
run.readings()
run.learning_curve()
run.routes()
for case in paper.table4(run.X, sample):
    run.experiment("table4", **case)
deep = paper.deep_sets(sample)
for case in paper.table5(deep, sample):
    run.experiment("table5", **case)
network = next(reversed(deep.features), None)  # ResNet50, if it is there
for split in ("segment", "person") if network else ():
    for when, steps in (("before", ("select",)), ("inside", ())):
        run.experiment(
            "selection",
            {"cubic-svm": paper.pipeline("cubic-svm")},
            paper.what_if(
                by_subject=split == "person", fit_before_split=steps
            ),
            X=deep.features[network],
            variant=f"features={network};split={split};selected={when}",
        )

# %% tags=["remove-input"]
finding = """
The paper reports an accuracy of {published accuracy:claim} on 1,187 people. We have {size} coughs from
only {people} people, and on them our rebuild scores {published accuracy}. It scores {shuffled accuracy}
even when the labels are shuffled among those people, so here it mostly recognises who is coughing. On
people whom it has never heard, the area under its ROC curve (AUC) is {strict auc:ci},
where guessing gives 0.5. The paper counts as many people as recordings, so recognising a
person would not explain its result.
"""
found = """
**On our release of Virufy, the pipeline recognises people.** Split by segment, its balanced accuracy is
{people variant=split=segment published balanced_accuracy} with the real labels and {people
variant=split=segment shuffled balanced_accuracy} with shuffled ones. Split by person, it falls to {people
variant=split=person published balanced_accuracy}. Anyone who repeats the study on this release must split
by person.

**Our own choices on the test folds may explain why that is still above 50%.** Once ReliefF and the search for C see only
training recordings, the balanced accuracy is {strict balanced_accuracy:ci}. Those choices were our
reading of the paper, which does not say where it made them.

**The deep features behave in the same way.** The paper's best deep pipeline, a cubic SVM on ResNet50's
features, scores {table5 model=cubic-svm features=resnet50 selection=relieff published accuracy} on the
paper's test, against a claim of {table5 model=cubic-svm features=resnet50 selection=relieff published
accuracy:claim}. Its strict AUC is {table5 model=cubic-svm features=resnet50 selection=relieff strict auc}.

**Approximate entropy ranks high here too.** Five of the paper's six best features are approximate entropies.
Of the nine measures, it has the highest mean weight in our ReliefF.

**Sixteen people cannot test a claim about 1,187.** The interval of our strict AUC runs from far below
chance to a useful detector. Our other readings of the paper give accuracies of {readings published
accuracy}, and none of them could settle the question either.
"""
counts = {"size": len(sample), "people": sample.table["group"].nunique()}
top.update(report.summary(run, report.written(run, finding, **counts)))
report.written(run, found) or report.plain(
    run,
    report.on_shuffled_labels(
        run,
        "people",
        "a split by person, and nothing chosen on the test set",
        variant="split=person;choices=inside",
    ),
)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
from coughbook import course

course.section("erdogan2021")

# %% [markdown]
# ## Appendix
#
# ### The paper's other results


# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 4: three SVMs on the modes, the bands and both", "code_prompt_hide": "Table 4: three SVMs on the modes, the bands and both", "image": {"alt": "Accuracy of three SVMs on EMD, DWT and both, with all and with selected features, beside the paper's claims."}}
def whole(table: str) -> tuple:
    rows, by = (
        report.choose(run, table, metric="accuracy"),
        ["features", "model"],
    )
    page = report.Html()
    for selection in ("none", "relieff"):
        title = report.words(
            f"{table};selection={selection}", paper.claims.words
        )
        half = report.choose(run, table, selection=selection)
        page += report.paper_table(half, by, f"{title}.")
    if table in run.results:
        done = run.results[table].fits["converged"]
        page += report.say(
            f"The solver converged for {done.sum():,} of these {len(done):,} SVMs. In the search "
            "for C, its limit of steps covers a whole pass over the values, and we did not count "
            "how often that was reached."
        )
    figure = report.score_figure(
        rows.dropna(subset="value"), by, panels="selection"
    )
    return figure, page


report.together(*whole("table4"))

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Fig. 7: the best features", "code_prompt_hide": "Fig. 7: the best features", "image": {"alt": "Box plots of the three best EMD and three best DWT features, for negative and positive recordings."}}
import pandas as pd

sets = paper.traditional_sets(run.X)
ranks = {
    name: paper.ranking(sets[name], sample.labels)
    for name in ("emd", "dwt")
}
best = pd.concat(each.head(3) for each in ranks.values())
theirs = pd.DataFrame(
    {
        "the paper's feature": report.words(feature),
        "our rank": f"{each.loc[feature, 'rank']} of {len(each)}",
    }
    for name, each in ranks.items()
    for feature in paper.claims.facts["best_features"][name]
)
means = weights.groupby(lambda name: name.split("_", 1)[1]).mean()
report.together(
    report.say(
        "These are our three best EMD features and our three best DWT features. Over all modes and "
        f"bands, the measure with the highest mean weight is the {report.words(means.idxmax())}. The "
        "paper gives no sampling rate, so its bands need not hold the same frequencies as ours."
    ),
    report.feature_figure(run.X[best.index], sample),
    report.table(
        theirs, "Where the paper's six rank in their sets.", sample
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Fig. 4: scalograms, from which the deep features come", "code_prompt_hide": "Fig. 4: scalograms, from which the deep features come", "image": {"alt": "Scalograms of the two coughs, coloured as the networks see them: time across, frequency upward."}}
from coughbook.features import imagenet, wavelets

about = """
A continuous wavelet transform slides the db6 wavelet along the signal at 64 sizes. Its magnitude,
coloured, is a picture. ResNet50 and MobileNetV2 were trained on photographs, and each gives the picture
a score for every one of ImageNet's 1,000 classes. Those scores are the deep features.
"""
pictures = {}
for label, each in signals.items():
    sizes = wavelets.scalogram(each, given.scales, wavelet=given.wavelet)
    picture = imagenet.picture(sizes, colours=given.colours)
    pictures[label] = picture, each.size / given.sample_rate
hertz = wavelets.scale_hertz(
    given.scales, given.sample_rate, wavelet=given.wavelet
)
report.together(
    report.prose(run, about),
    report.pictures_figure(pictures, hertz, examples),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 5: three SVMs on the deep features", "code_prompt_hide": "Table 5: three SVMs on the deep features", "image": {"alt": "Accuracy of three SVMs on MobileNetV2 and ResNet50 features, with all and with selected features, beside the paper's claims."}}
origins = report.say(
    *(f"Not run: {reason}" for reason in deep.missing.values()),
    *(
        f"{imagenet.NETWORKS[name]}'s weights: {used.origin} (SHA-256 {used.digest[:12]}…), "
        + ("fine-tuned." if given.fine_tune else "frozen.")
        for name, used in deep.weights.items()
    ),
)
report.together(*whole("table5"), origins)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Selecting among 1,000 deep features, before the folds and inside them", "code_prompt_hide": "Selecting among 1,000 deep features, before the folds and inside them", "image": {"alt": "Balanced accuracy and AUC with deep features selected before the split and inside the folds, by segment and by person."}}
about = """
Among 1,000 features, some follow the labels by luck. If ReliefF sees the test recordings, it picks those
whose luck holds there too. Here the cubic SVM is scored with ReliefF before the folds and inside them.
All four versions still pick C and the number of features by their test score.
"""
rows = report.choose(run, "selection", metric=metrics)
report.together(
    report.prose(run, about),
    report.score_figure(rows, "variant", hue="labels"),
    report.score_table(
        rows, ["variant", "labels"], "The cubic SVM.", across="metric"
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Fig. 8: confusion matrices of the first repeat", "code_prompt_hide": "Fig. 8: confusion matrices of the first repeat", "image": {"alt": "Confusion matrices of the best traditional and deep pipelines on the paper's test and the strict one."}}
resnet = "cubic-svm", "features=resnet50;selection=relieff"
report.confusion_figure(
    run,
    {
        "Fig. 8a: EMD + DWT,\nthe paper's test": ("headline", "published"),
        "EMD + DWT,\nstrict": ("headline", "strict"),
        "Fig. 8b: ResNet50,\nthe paper's test": (
            "table5",
            "published",
            *resnet,
        ),
        "ResNet50,\nstrict": ("table5", "strict", *resnet),
    },
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Coughs or people? The values", "code_prompt_hide": "Coughs or people? The values"}
report.score_table(
    people, ["variant", "labels"], "The paper's pipeline.", across="metric"
)

# %% [markdown]
# Another page checks [the paper's scores against its own counts](../book/printed-numbers.ipynb).

# %% [markdown]
# ### What could close the gap to the claim?
#
# We rerun the pipeline with [one thing changed](../book/manual/what-ifs.md). This shows what a practice
# can yield. We do not say or suggest that any author used one.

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
#
# </details>

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The parameters of this run", "code_prompt_hide": "The parameters of this run"}
report.parameters_table(run)

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
