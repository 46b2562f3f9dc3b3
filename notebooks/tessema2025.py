# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tessema 2025: sixteen features and a subspace KNN

# %% tags=["remove-input", "verdict"]
from coughbook import report

top = report.opening()  # "What we found" puts the verdict here

# %% [markdown]
# ## The paper
#
# Tessema (2025), *Classification of COVID-19 using temporal and spectral features of cough sounds*,
# reduces each COUGHVID recording to sixteen numbers, such as its loudness and its mean frequency. It
# keeps the twelve that differ most between the labels, and compares ten classifiers on them. The winner
# is a committee of nearest-neighbour models. It is tuned, and then tested on the 30% of the recordings
# that were held out.
#
# This is the simplest of the five systems, and a good one to read first. Numbers of figures, tables and
# equations below are the paper's.
#
# ## The data
#
# The paper takes equally many COVID-19 and healthy recordings, so we draw a balanced sample too. People
# recorded themselves in a web browser, and reported their own diagnosis.

# %% tags=["parameters", "hide-cell"] mystnb={"code_prompt_show": "Show the default parameters", "code_prompt_hide": "Hide the default parameters"}
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, routes, readings, learning-curve,
# fig3, fig5:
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
sample_rate = 22050
round_to_16_bits = True
denoise = True
gate_reduction_db = 12.0
gate_sensitivity = 6.0
gate_smoothing = 3
noise_share = 0.1
equations = "standard"
entropy_bins = 256
crossing_threshold = 0.0
per_class = 1330
n_selected = 12
select_before_split = True
test_share = 0.3
folds = 10
fig5_best_trial = True
neighbours = 10
learners = 30
trials = 0  # the profile's number

# %%
from coughbook import chapter
from coughbook.papers.tessema2025 import Tessema2025, as_printed

run = chapter.start(Tessema2025, globals())  # checks the parameters
paper, sample, given = run.paper, run.sample, run.paper.given
examples = report.example_coughs(run)
report.data_section(run)

# %% [markdown]
# ## The method
#
# We follow a negative and a positive recording through the steps. `given` holds the parameters.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Where the two examples come from", "code_prompt_hide": "Where the two examples come from"}
examples.about()

# %% [markdown]
# ### Convert and gate
#
# Each recording becomes 16-bit mono at 22 kHz. A *spectral gate* then learns the noise from the quietest
# frames, and lowers every time–frequency cell that does not stand out from it.

# %%
import numpy as np

from coughbook import audio
from coughbook.audio import Signal


def prepare(signal: Signal, rate: int) -> Signal:
    signal = audio.resample(signal, rate, given.sample_rate)
    if given.round_to_16_bits:
        signal = np.round(signal * 2**15).clip(-(2**15), 2**15 - 1) / 2**15
    if given.denoise:
        signal = audio.gate(
            signal,
            given.sample_rate,
            reduction_db=given.gate_reduction_db,
            sensitivity=given.gate_sensitivity,
            smoothing_bands=given.gate_smoothing,
            noise_share=given.noise_share,
        )
    return signal


# %% tags=["remove-input"] mystnb={"image": {"alt": "Waveforms and levels of a negative and a positive recording before and after spectral gating."}}
stages = {"before gating": {}, "after gating": {}}
for label, path in examples.paths.items():
    sound = audio.decode(path)
    stages["before gating"][label] = audio.resample(
        *sound, given.sample_rate
    )
    stages["after gating"][label] = prepare(*sound)
report.waveform_figure(stages, given.sample_rate, examples)

# %% [markdown]
# The gate's work shows best in the levels between the coughs. Where a recording has little silence, it
# takes some of the cough as well.
#
# ### Measure
#
# [Eleven features](#coughbook.features.waveform_features) describe the waveform, and nine of those depend
# only on how often each amplitude occurs. [Five more](#coughbook.features.spectrum_features) come from
# the *periodogram*, which is the power at each frequency over the whole recording.

# %%
from coughbook.features import spectrum_features, waveform_features


def measure(signal: Signal) -> dict[str, float]:
    found = waveform_features(
        signal,
        entropy_bins=given.entropy_bins,
        crossing_threshold=given.crossing_threshold,
    )
    found |= spectrum_features(signal, given.sample_rate)
    if given.equations == "printed":  # see "Our readings"
        found |= as_printed(found, signal)
    return found


def features(signal: Signal, rate: int) -> dict[str, float]:
    return measure(prepare(signal, rate))


# %% tags=["remove-input"] mystnb={"image": {"alt": "Amplitude histogram and periodogram of the positive example, with its mean and median frequency marked."}}
example = stages["after gating"]["positive"]
spectrum = spectrum_features(example, given.sample_rate)
marks = {
    name: spectrum[name] for name in ("mean_frequency", "median_frequency")
}
report.distribution_figure(
    example, given.sample_rate, marks, examples, bins=given.entropy_bins
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The features of the two examples, and their source code", "code_prompt_hide": "The features of the two examples, and their source code"}
import pandas as pd

both = {
    label: measure(each) for label, each in stages["after gating"].items()
}
both = pd.DataFrame(both).rename(report.words).rename_axis("feature")
about = """
AAC is the average amplitude change and MAV the mean absolute value. SNR is the ratio of signal to
noise, and SINAD that of signal to noise and distortion. Both ratios are made for a pure tone: they take
the largest spectral peak to be the signal. For a cough they say little about noise.
"""
(
    report.table(both, "The two examples.", examples, digits=".4g")
    + report.prose(run, about)
    + report.source(waveform_features, spectrum_features)
)

# %% [markdown]
# Nothing here evens out the volume or the length. About half of the features grow with the gain of the
# microphone, and most change with the amount of silence around the cough.
#
# ### Select, classify and tune
#
# A t-test ranks the features, and the best twelve become z-scores. KNN stands for *k* nearest
# neighbours. In a [subspace KNN](#coughbook.models.SubspaceKNN), each member of a committee sees a random
# subset of the features, and looks up the nearest training recordings. Their votes are averaged.
# Bayesian optimisation picks the size of the committee, the size of the subsets and *k*.

# %%
from optuna.distributions import FloatDistribution, IntDistribution
from sklearn.feature_selection import SelectKBest
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.models import SubspaceKNN
from coughbook.search import BayesSearchCV
from coughbook.selection import t_scores

committee = SubspaceKNN(given.learners, max_features=0.5, k=1)
ranges = {
    "n_estimators": IntDistribution(10, 100, log=True),
    "max_features": FloatDistribution(0.1, 1),
    "k": IntDistribution(1, 50, log=True),
}
tuned = BayesSearchCV(committee, ranges, trials=given.trials, cv=3)
pipeline = Pipeline(
    [
        ("select", SelectKBest(t_scores, k=given.n_selected)),
        ("scale", StandardScaler()),
        ("model", tuned),
    ]
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The source code of the subspace KNN", "code_prompt_hide": "The source code of the subspace KNN"}
report.source(SubspaceKNN.fit, SubspaceKNN.predict_proba)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Box plots of the sixteen features as z-scores, for negative and positive recordings, in the order of their t-scores."}}
t = pd.Series(t_scores(run.X, sample.labels), run.X.columns)
t = t.sort_values(ascending=False)
report.feature_figure(run.X[t.index], sample)

# %% [markdown]
# The features with the largest t-scores are at the top. A nearest-neighbour model is very good at finding
# another recording of the same person, or of the same telephone line. So it matters who is on which side
# of the split.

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
# The paper describes selecting and scaling before it describes the split. So in our reading of its test,
# those two steps see all the recordings, which may not be what the author did. The figure moves them
# inside the folds, and then turns to the strict test with its five folds.

# %% tags=["remove-input"] mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the paper's test to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The values, the controls and the ROC curves", "code_prompt_hide": "The values, the controls and the ROC curves", "image": {"alt": "ROC curves under the paper's test, the strict test, both controls and shuffled labels."}}
report.controls_section(run)

# %% [markdown]
# ## Does the tuning help?
#
# As we read it, the paper compares its ten models by cross-validation within the training set, before
# tuning (Fig. 3) and after (Fig. 5). It reports a gain of only 0.4 points. It does not say how it scores a tuned model. We take the best score that the search
# saw. That is optimistic, because the same folds both pick the winner and score it. The strict test scores
# the winner on recordings that the search never saw.

# %% mystnb={"image": {"alt": "Accuracy of ten classifiers before and after tuning, on the paper's test and the strict one, beside the paper's claims."}}
run.experiment("fig3", *paper.comparison(tuned=False))
run.experiment("fig5", *paper.comparison(tuned=True))
ten = report.choose(run, "fig3", "fig5", metric="accuracy")
report.score_figure(ten, "model", panels="experiment")

# %% [markdown]
# ## What we found

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs the appendix's experiments", "code_prompt_hide": "Hide the code"}
run.readings()
run.learning_curve()
run.routes()

# %% tags=["remove-input"]
finding = """
The paper reports an accuracy of {published accuracy:claim} on 2,660 recordings. We have {size}, and on them our rebuild scores {published accuracy:ci}. On recordings kept out of all training and tuning, the
area under its ROC curve (AUC) is {strict auc}, where guessing gives 0.5. A
model that hears no sound, and knows only facts such as symptoms, age and date, gets {metadata auc}, and so few
recordings cannot tell the two apart. Our sample is too small to confirm or refute the paper.
"""
found = """
**The pipeline hears little on our recordings.** Its accuracy of {published accuracy} is close to the
{shuffled accuracy} that the same test gives with shuffled labels. Its strict AUC of {strict auc:ci} is
only just above chance, and the quietest fifth of each recording gives {background auc} by itself.
We cannot tell it from the model with no sound either: the pipeline's AUC minus that model's is {strict auc minus metadata auc:ci}.

**We cannot tell whether tuning helps.** On the folds that guided it, it lifts the subspace KNN from {fig3
model=subspace-knn published accuracy} to {fig5 model=subspace-knn published accuracy}. On the strict
test the same tuning changes the balanced accuracy by {fig5 model=subspace-knn strict balanced_accuracy minus fig3
model=subspace-knn strict balanced_accuracy:ci}. The ten tuned models score {fig5 strict accuracy} on that test, so we cannot pick a
winner among them.

**On our recordings, no other reading changes much.** Selecting the features before the split changes
almost nothing, since twelve of sixteen are kept either way. Across all our readings of the paper the
accuracy is {readings published accuracy}.

**As a what-if, we put copies on both sides of the split.** If each recording is copied about twenty times
beforehand, the pipeline scores {routes route=resampled published accuracy}. With mildly altered copies it scores
{routes route=augmented published accuracy}, and {routes route=augmented shuffled accuracy} when the labels
are shuffled too. The paper describes neither practice, and this is no evidence that it used one.

**More data could change this.** The paper has twenty times our recordings, and our excerpt of COUGHVID
is not a random one. Our learning curve is too short to rule out a much higher score. Anyone who can
download COUGHVID can test it at about the paper's size, with `coughbook replicate tessema2025`.
"""
after = {"experiment": "fig5", "model": paper.headline_model}
tuning = {
    "the tuned subspace KNN": after,
    "the untuned one": after | {"experiment": "fig3"},
}
top.update(
    report.summary(run, report.written(run, finding, size=len(sample)))
)
report.written(run, found) or report.plain(
    run, report.contest(run, "strict", tuning)
)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
from coughbook import course

course.section("tessema2025")

# %% [markdown]
# ## Appendix
#
# ### The paper's other results

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 1: the ranking of the features", "code_prompt_hide": "Table 1: the ranking of the features"}
theirs = pd.Series(paper.claims.facts["t_scores"]["values"])
ranking = pd.DataFrame({"our t": t, "the paper's t": theirs}).loc[t.index]
about = """
A t-score grows with the square root of the sample size, so compare the order more than the values.

Sound has a mean near zero, so its variance nearly equals its band power, and the two should share a
t-score. In the paper they differ. It does not say over which band the power is taken, and a narrower
one than ours would set them apart. The same holds for the SD and the RMS. The paper's Eq. 3, as
printed, makes the SD depend on a recording's length, which would set those two apart.
"""
report.table(
    ranking.rename(report.words).rename_axis("feature"),
    "Absolute t-scores. The paper lists only its best twelve.",
    sample,
    digits=".2f",
) + report.prose(run, about)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Figs. 3 and 5: the values for all ten models", "code_prompt_hide": "Figs. 3 and 5: the values for all ten models"}
searched = {
    report.words(name, paper.claims.words): preset.describe_space()
    for name, preset in paper.presets().items()
}
searched = pd.DataFrame({"ranges": searched}).rename_axis("model")
caption = (
    f"Accuracy, with {given.trials} trials in each search. The paper's text gives numbers for the "
    "subspace KNN only, and the column “claimed” has that before tuning."
)
report.score_table(
    ten, "model", caption, across=["experiment", "protocol"]
) + report.table(searched, "What each search may change.")

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Figs. 4, 6 and 7: confusion matrices of the first repeat", "code_prompt_hide": "Figs. 4, 6 and 7: confusion matrices of the first repeat", "image": {"alt": "Confusion matrices of the subspace KNN on validation folds, on the test set and under the strict protocol."}}
report.confusion_figure(
    run,
    {
        "Fig. 4: validation,\nbefore tuning": ("fig3", "published"),
        "Fig. 6: validation,\nafter tuning": ("fig5", "published"),
        "Fig. 7: test set,\nafter tuning": ("headline", "published"),
        "Strict,\nafter tuning": ("headline", "strict"),
    },
)

# %% [markdown]
# The paper's printed scores [can all be true together](../book/printed-numbers.ipynb).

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
# We found no code for the paper, and our copy has its text without its figures. Where it is silent or
# inconsistent, we chose as follows. No choice was tuned toward a score.
#
# | The paper | Our reading | Parameter |
# |---|---|---|
# | Does not say which recordings it took. | A random balanced sample of the usable coughs, with no filter on quality. Labels are self-reported. The corpus's first release has enough positives for the paper's sample if an expert's diagnosis counts too: give the dataset option `expert_positives=true`. | `per_class`, `seed` |
# | Gives the format as 22 kHz and 16-bit floating point. | 22,050 Hz and 16-bit integers, the usual WAV format nearest to that. | `sample_rate`, `round_to_16_bits` |
# | Converts stereo to mono. | The mean of the channels, leaving out a dead one and turning over one in opposite phase. | |
# | Names Audacity's spectral gate, without settings. | Our own implementation of its method, with its defaults. It has not been compared with Audacity's output. | `denoise`, `gate_reduction_db`, `gate_sensitivity`, `gate_smoothing` |
# | Gives no noise profile, which the gate needs. | Each recording's quietest frames. | `noise_share` |
# | Prints Eqs. 2, 3, 5, 8, 11 and 12 in forms that are not the quantities they name. | The standard definitions, with the frequencies taken from the periodogram. | `equations` |
# | Gives no distribution for the entropy, and no threshold for zero crossings. | A histogram over each recording's own range; no threshold. | `entropy_bins`, `crossing_threshold` |
# | Does not define SNR, SINAD or band power. | As MATLAB documents them: the largest spectral peak counts as the signal, and the band is the whole spectrum. | |
# | Describes selection and normalising, and "next" the split. | In that order, on all recordings, with a pooled-variance t-test. | `select_before_split`, `n_selected` |
# | Uses both a hold-out and 10-fold cross-validation. | A stratified hold-out, with the folds inside its training part. There are fewer folds if a label has too few recordings. | `test_share`, `folds` |
# | Names its ten models only in a figure, and once calls the ensembles "CNN". | Four KNN, three ensemble and three SVM presets of MATLAB's Classification Learner, built from scikit-learn. An SVM stops after 100,000 iterations, and a tied vote counts as negative. | `neighbours`, `learners` |
# | Gives no ranges or budget for the Bayesian optimisation. | Optuna's TPE sampler in place of MATLAB's Gaussian process, over the ranges below. The untuned preset is the first trial. | `trials` |
# | Does not say how Figs. 3 and 5 are scored. | On the validation folds; for Fig. 5, the search's best trial. Set to false, each fold runs a search of its own. | `fig5_best_trial` |
# | Tests whichever model won its comparison. | We always test its winner, the subspace KNN, whichever model wins here. | |
#
# </details>

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The parameters of this run", "code_prompt_hide": "The parameters of this run"}
report.parameters_table(run)

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
