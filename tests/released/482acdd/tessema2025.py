# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
experiments = "all"  # any of headline, waterfall, fig3, fig5
protocols = "all"  # any of published, strict, matched, shuffled, metadata
match_on = ""  # fields of a stratum; empty for site, sex and age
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

# %%
from coughbook import audio, chapter, report
from coughbook.features import spectrum_features
from coughbook.papers.tessema2025 import Tessema2025

run = chapter.start(Tessema2025, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()

# %%
report.verdict(run) + report.claims_table(run)

# %%
report.reference_section(paper.name)

# %%
report.data_section(run)

# %%
features = paper.extractor()
paths = report.examples(sample)
before = {
    label: features.convert(*audio.decode(path))
    for label, path in paths.items()
}
after = {label: features.gate(signal) for label, signal in before.items()}
report.waveform_figure(
    {"before gating": before, "after gating": after},
    features.sample_rate,
    sample,
)

# %%
signal = after["positive"]
measured = spectrum_features(signal, features.sample_rate)
marks = {
    name: measured[name] for name in ("mean_frequency", "median_frequency")
}
report.distribution_figure(
    signal, features.sample_rate, marks, sample, bins=features.entropy_bins
)

# %%
import pandas as pd

both = pd.DataFrame(
    {label: features.measure(signal) for label, signal in after.items()}
)
report.table(
    both.rename_axis("feature"),
    "The features of the two examples.",
    sample,
    digits=".4g",
)

# %%
pipeline = paper.headline()
front = pipeline[:-1].set_output(transform="pandas")  # select, scale
Z = front.fit_transform(run.X, sample.labels)
report.feature_figure(Z, sample)

# %%
search = pipeline[-1]
print(search.estimator)

# %%
ranking = paper.table1(run.X, sample.labels)
caption = "Absolute t-scores. The paper lists only its best twelve."
report.table(ranking, caption, sample, digits=".2f")

# %%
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

# %%
run.experiment("fig3", *paper.comparison(tuned=False))
run.experiment("fig5", *paper.comparison(tuned=True))
stages = {"before tuning": "fig3", "after tuning": "fig5"}
report.comparison_figure(run, stages)

# %%
_, (validation, strict) = paper.comparison(tuned=True)
(
    report.leaders(run, stages)
    + report.comparison_table(run, stages)
    + report.say(
        f"Each search has {paper.trials} trials. The published columns are "
        f"{validation.split.describe()}, and the strict ones {strict.split.describe()}. "
        f"Repeats of each: {strict.repeats}. "
        "The paper's text gives a number for the subspace KNN only."
    )
)

# %%
report.confusion_figure(
    run,
    {
        "Fig. 4: validation,\nbefore tuning": ("fig3", "published"),
        "Fig. 6: validation,\nafter tuning": ("fig5", "published"),
        "Fig. 7: test set,\nafter tuning": ("headline", "published"),
        "Strict,\nafter tuning": ("headline", "strict"),
    },
)

# %%
exact = paper.possible_test_positives()
padded = paper.possible_test_positives(padded=True)

# %%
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

# %%
report.waterfall_figure(run)

# %%
report.waterfall_table(run)

# %%
report.controls(run) + report.protocols_table(run)

# %%
report.roc_figure(run)

# %%
ranges = {
    name: preset.describe_space()
    for name, preset in paper.presets().items()
}
searched = pd.DataFrame({"ranges": ranges}).rename_axis("model")
report.table(
    searched, "What each search may change."
) + report.parameters_table(run)

# %%
from coughbook import course

course.section("tessema2025")

# %%
report.closing(run)
