# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Tessema 2025: sixteen features and a subspace KNN
#
# Tessema (2025), *Classification of COVID-19 using temporal and spectral features of cough sounds*,
# reduces each COUGHVID recording to sixteen numbers, such as its loudness and its mean frequency. It
# keeps the twelve that differ most between the labels and hands them to an ensemble of
# nearest-neighbour classifiers. This chapter builds that pipeline, scores it as we read the paper, and
# then asks what is left when the evaluation is tightened.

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
trials = 0

# %% [markdown]
# ## Summary

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs it", "code_prompt_hide": "Hide the code that runs it"}
from coughbook import audio, chapter, course, report
from coughbook.features import spectrum_features
from coughbook.papers.tessema2025 import Tessema2025

run = chapter.start(Tessema2025, globals())  # checks, then loads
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
        "Prepare": f"mono at {given.sample_rate:,} Hz, with less noise",
        "Measure": "16 features of the waveform and the spectrum",
        "Select": f"the best {given.n_selected} by a t-test, as z-scores",
        "Classify": "a committee of nearest-neighbour models",
        "Tune": "its size and settings, by Bayesian optimisation",
    }
)

# %% [markdown]
# ## The headline scores
#
# The *headline* is the pipeline that the paper proposes: the tuned subspace KNN on the selected
# features. We score the pipeline in several ways, which we call *protocols*:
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
# The paper takes equally many COVID-19 and healthy recordings, so we draw a balanced sample too.

# %% tags=["remove-input"]
report.data_section(run)

# %% [markdown]
# Look for a line of that table in which one label dominates. It is a shortcut for the model. A
# classifier that can hear the site, or the sampling rate, can score well without hearing anything
# about the lungs.
#
# ## The pipeline
#
# We follow two recordings, one of each label, through the steps.

# %%
examples = report.example_coughs(run)
examples.about()

# %% [markdown]
# ### Convert and gate
#
# Each recording becomes mono at 22 kHz. A spectral gate then lowers every time–frequency cell that
# does not stand out from the background noise. This is our version of the paper's Fig. 2. We picked
# two examples with some background noise, so that there is something to see.

# %% mystnb={"image": {"alt": "Waveforms and levels of a negative and a positive recording before and after spectral gating."}}
features = paper.extractor()
before = {
    label: features.convert(*audio.decode(path))
    for label, path in examples.paths.items()
}
after = {label: features.gate(signal) for label, signal in before.items()}
report.waveform_figure(
    {"before gating": before, "after gating": after},
    features.sample_rate,
    examples,
)

# %% [markdown]
# The gate lowers quiet cells and leaves loud ones, so its work shows best in the levels between the
# coughs. Where a recording has little silence, it takes some of the cough as well.
#
# ### Measure
#
# Eleven features describe the waveform. Nine of them depend only on how often each amplitude occurs,
# as the histogram below shows it. The other two, the amplitude change and the zero crossings, also
# depend on the order of the samples. Five more features come from the *periodogram*: the power at each
# frequency, over the whole recording.

# %% mystnb={"image": {"alt": "Amplitude histogram and periodogram of the positive example, with its mean and median frequency marked."}}
signal = after["positive"]
measured = spectrum_features(signal, features.sample_rate)
marks = {
    name: measured[name] for name in ("mean_frequency", "median_frequency")
}
report.distribution_figure(
    signal,
    features.sample_rate,
    marks,
    examples,
    bins=features.entropy_bins,
)

# %%
import pandas as pd

both = pd.DataFrame(
    {label: features.measure(signal) for label, signal in after.items()}
)
report.table(
    both.rename(report.words).rename_axis("feature"),
    "The features of the two examples.",
    examples,
    digits=".4g",
)

# %% [markdown]
# In the table, AAC is the average amplitude change and MAV the mean absolute value. SNR is the ratio
# of signal to noise, and SINAD that of signal to noise and distortion. Both ratios are made for a pure
# tone in noise. They take the largest spectral peak to be the signal, and they fade the recording in
# and out, so that its two ends hardly count. For a cough they therefore say little about noise.
# Nothing here normalises the volume or the length. About half of the features scale with the gain of
# the microphone, and most change with the amount of silence around the cough.
#
# ### Select and scale
#
# `run.X` holds these features for every recording. A t-test ranks them, the best are kept, and each is
# turned into a z-score. The paper describes these steps before it describes the split, so our
# `published` protocol runs them on all recordings. That is our reading, and may not be what the author
# did.

# %% mystnb={"image": {"alt": "Box plots of the selected features as z-scores, for negative and positive recordings."}}
pipeline = paper.headline()
front = pipeline[:-1].set_output(transform="pandas")  # select, scale
Z = front.fit_transform(run.X, sample.labels)
report.feature_figure(Z, sample)

# %% [markdown]
# ### Classify and tune
#
# KNN stands for k nearest neighbours, and a subspace KNN is a committee of such models. Each member
# sees a random subset of the features and looks up the nearest training recordings, and the votes are
# averaged. Bayesian optimisation picks the size of the committee, the size of the subsets and the
# number of neighbours.

# %%
start = pipeline[-1].estimator  # the search begins with this
print(f"Members: {start.n_estimators}")
print(f"Share of the features that each sees: {start.max_features}")
print(f"Neighbours that each looks up: {start.k}")

# %% [markdown]
# A nearest-neighbour model is very good at finding another recording of the same person or the
# same telephone line. That is why it matters who is on which side of the split.
#
# ## The paper's results beside ours
#
# ### Table 1: the ranking

# %%
ranking = paper.table1(run.X, sample.labels)
caption = "Absolute t-scores. The paper lists only its best twelve."
report.table(ranking.rename(report.words), caption, sample, digits=".2f")

# %% tags=["remove-input"]
ours, theirs = ranking["our t"], ranking["paper's t"].dropna()
report.say(
    f"Of the {Z.shape[1]} features that we keep, {Z.columns.isin(theirs.index).sum()} are among the "
    f"paper's {len(theirs)}. A t-score grows with the square root of the sample size, so compare "
    "ranks more than values.",
    "Sound has a mean near zero, so its variance nearly equals its band power, and the two should "
    f"share a t-score. Ours are {ours['variance']:.2f} and {ours['band_power']:.2f}; the paper prints "
    f"{theirs['variance']:.2f} and {theirs['band_power']:.2f}. It does not say over which band the "
    "power is taken, and a narrower one than ours would set the two apart.",
    "By the standard definitions the same holds for the SD and the RMS. Ours, with the "
    f"{run.parameters.equations} equations, are {ours['sd']:.2f} and {ours['rms']:.2f}; the paper "
    f"prints {theirs['sd']:.2f} and {theirs['rms']:.2f}. Its Eq. 3 as printed makes the SD depend on "
    "a recording's length, which would set these two apart.",
)

# %% [markdown]
# ### Figs. 3 and 5: ten models, before and after tuning
#
# The paper compares its ten models before it opens the test set. So in this section `published` means
# cross-validation within the training set. The paper does not say how it scores a tuned model. We take
# the best score that the search saw on those same folds. That is optimistic, because the folds both
# pick the winner and score it. Under `strict`, the search sees only the training set, and its winner
# is scored on other people.

# %% mystnb={"image": {"alt": "Accuracy of ten classifiers before and after tuning, under the published and strict protocols, beside the paper's claims."}}
run.experiment("fig3", *paper.comparison(tuned=False))
run.experiment("fig5", *paper.comparison(tuned=True))
rows = report.choose(run, "fig3", "fig5", metric="accuracy")
report.score_figure(rows, "model", panels="experiment")

# %% tags=["remove-input"]
_, (validation, strict) = paper.comparison(tuned=True)
accuracies = paper.claims.scores.query("metric == 'accuracy'")
claimed = accuracies.set_index("experiment")["printed"]
(
    report.leaders(run, {"before tuning": "fig3", "after tuning": "fig5"})
    + report.score_table(
        rows, "model", "Accuracy.", across=["experiment", "protocol"]
    )
    + report.say(
        f"Each search has {paper.trials} trials. The published columns are "
        f"{validation.split.describe()}, and the strict ones {strict.split.describe()}. "
        f"Repeats of each: {strict.repeats}. "
        "The paper's text gives numbers for the subspace KNN only: "
        f"{claimed['fig3']}% before tuning and {claimed['fig5']}% after."
    )
)

# %% [markdown]
# ### Figs. 4, 6 and 7: confusion matrices
#
# These are the subspace KNN's answers in the first repeat. The percentages are shares of the true
# label.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Confusion matrices of the subspace KNN on validation folds, on the test set and under the strict protocol."}}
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
# Printed scores can be checked without any data. If they come from one confusion matrix, they are
# ratios of whole numbers, so we can try every matrix of the paper's test size.

# %%
exact = paper.possible_test_positives()
padded = paper.possible_test_positives(padded=True)

# %% tags=["remove-input"]
size, printed = (
    paper.claims.facts["split"]["test"],
    paper.claims.headline()["printed"],
)
nearest = min(padded, key=lambda positives: abs(positives - size / 2))
report.say(
    f"An accuracy of {printed['accuracy']}%, a sensitivity of {printed['sensitivity']}% and a "
    f"specificity of {printed['specificity']}% on {size} recordings round correctly only if "
    f"{' or '.join(map(str, exact))} of them are positive, where an even split has {size // 2}. "
    f"But if the sensitivity's last zero is only padding, {len(padded)} test sets fit, one of them "
    f"with {nearest} positives, which a split that is not stratified could give. The paper "
    "also calls these scores an average. So the printed numbers are possible, and this check says "
    "nothing against them."
)

# %% [markdown]
# ## The waterfall and the controls
#
# The *waterfall* starts from `published` and turns on one safeguard after another. Its last step,
# `matched`, compares only recordings of the same site, sex and age band, as far as the dataset records
# them, so that those cannot stand in for the label. A step can go up as well as down, and one that is
# small beside the intervals may be chance.
#
# The step to `strict` does two things here. It keeps each person on one side, and it replaces the
# 70/30 split by five folds. If the dataset does not say who made each recording, only the second has
# much effect.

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
tuned = {"experiment": "fig5", "model": paper.headline_model}
report.what_we_found(
    run,
    report.contest(
        run,
        "strict",
        {
            "the tuned subspace KNN": tuned,
            "the same model untuned": tuned | {"experiment": "fig3"},
        },
    ),
    report.contest(
        run,
        "strict",
        {
            "the tuned subspace KNN": tuned,
            "one tuned nearest-neighbour model": tuned
            | {"model": "fine-knn"},
        },
    ),
)

# %% [markdown]
# ## Our readings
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
# | Describes selection and normalising before the split, and does not say in which order they ran. | In the order of the text, on all recordings, with a pooled-variance t-test. | `select_before_split`, `n_selected` |
# | Uses both a hold-out and 10-fold cross-validation. | A stratified hold-out, with the folds inside its training part. There are fewer folds if a label has too few recordings. | `test_share`, `folds` |
# | Names its ten models only in a figure, and once calls the ensembles "CNN". | Four KNN, three ensemble and three SVM presets of MATLAB's Classification Learner, built from scikit-learn. An SVM stops after 100,000 iterations, and a tied vote counts as negative. | `neighbours`, `learners` |
# | Gives no ranges or budget for the Bayesian optimisation. | Optuna's TPE sampler in place of MATLAB's Gaussian process, over the ranges below. The untuned preset is the first trial. | `trials` |
# | Does not say how Figs. 3 and 5 are scored. | On the validation folds; for Fig. 5, the search's best trial. Set to false, each fold runs a search of its own. | `fig5_best_trial` |
# | Tests whichever model won its comparison. | We always test its winner, the subspace KNN, whichever model wins here. | |

# %% tags=["remove-input"]
ranges = {
    report.words(name, paper.claims.words): preset.describe_space()
    for name, preset in paper.presets().items()
}
searched = pd.DataFrame({"ranges": ranges}).rename_axis("model")
report.table(
    searched, "What each search may change."
) + report.parameters_table(run)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
course.section("tessema2025")

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
