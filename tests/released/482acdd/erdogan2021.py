# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, table4, table5, people, selection:
experiments = "all"
protocols = "all"  # any of published, strict, matched, shuffled, metadata
match_on = ""  # fields of a stratum; empty for site, sex and age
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

# %%
import pandas as pd

from coughbook import audio, chapter, report
from coughbook.features import imagenet, wavelets
from coughbook.papers.erdogan2021 import Erdogan2021

run = chapter.start(Erdogan2021, globals())  # checks, then loads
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
rate = features.sample_rate
signals = {
    label: features.prepare(*audio.decode(path))
    for label, path in report.examples(sample).items()
}

# %%
modes = {
    label: {"signal": signal} | features.modes(signal)
    for label, signal in signals.items()
}
report.components_figure(modes, rate, sample)

# %%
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

# %%
bands = {
    label: {"signal": signal} | features.bands(signal)
    for label, signal in signals.items()
}
report.components_figure(bands, rate, sample)

# %%
parts = modes["positive"] | bands["positive"]
measured = pd.DataFrame(
    {name: features.measure(parts[name]) for name in ("imf1", "d1", "a5")}
)
caption = "Three of the positive example's eleven components."
report.table(measured.rename_axis("measure"), caption, sample, digits=".4g")

# %%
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
report.pictures_figure(pictures, hertz, sample)

# %%
ranking = paper.ranking(run.X, sample.labels)
weights = ranking.loc[run.X.columns, "weight"]
report.weights_figure(weights, "ReliefF weight", sample)

# %%
search = paper.headline()[-1]
print("Shares of the features:", search.shares)
print(f"{len(search.Cs)} values of C, {search.Cs[0]} to {search.Cs[-1]}")

# %%
for case in paper.table4(run.X, sample):
    run.experiment("table4", **case)
halves = {
    "All features": "selection=none",
    "Selected by ReliefF": "selection=relieff",
}
report.beside_figure(run, "table4", halves)

# %%
_, (published, strict) = paper.comparison("relieff", sample)
first, second = (
    report.beside_table(run, "table4", f"Table 4. {title}.", where=where)
    for title, where in halves.items()
)
(
    first
    + second
    + report.say(
        f"In Tables 4 and 5, published is {published.repeats} × {published.split.describe()} and "
        f"strict is {strict.repeats} × {strict.split.describe()}. The paper calls sensitivity recall."
    )
)

# %%
sets = paper.traditional_sets(run.X)
ranks = {
    name: paper.ranking(sets[name], sample.labels)
    for name in ("emd", "dwt")
}
best = pd.concat(each.head(3) for each in ranks.values())
top = run.X[best.index]
report.feature_figure((top - top.mean()) / top.std().replace(0, 1), sample)

# %%
theirs = pd.DataFrame(
    {
        "the paper's feature": feature,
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
    f"{answer}, on this data. Approximate entropy gives {count} of our six. By its mean weight over "
    f"all eleven components it is number {place} of the nine measures"
    + ("." if place == 1 else f", and {means.idxmax()} leads.")
) + report.table(
    theirs, "Where the paper's six rank in their sets.", sample
)

# %%
deep = paper.deep_sets(sample)
for case in paper.table5(deep, sample):
    run.experiment("table5", **case)
report.beside_figure(run, "table5", halves)

# %%
first, second = (
    report.beside_table(run, "table5", f"Table 5. {title}.", where=where)
    for title, where in halves.items()
)
(
    report.say(
        *(f"Not run: {reason}" for reason in deep.missing.values()),
        *(
            f"{imagenet.NETWORKS[name]}'s weights: {used.origin} (SHA-256 {used.digest[:12]}…), "
            + ("fine-tuned." if run.parameters.fine_tune else "frozen.")
            for name, used in deep.weights.items()
        ),
    )
    + first
    + second
)

# %%
fits = [
    run.results[name].fits
    for name in ("table4", "table5")
    if name in run.results
]
converged = [each for table in fits for each in table["converged"]]
report.say(
    f"Of the {len(converged):,} SVMs scored in Tables 4 and 5, {converged.count(False):,} stopped at "
    f"the solver's limit of {search.estimator.max_iter:,} steps before they had converged. "
    "The search's own fits share that limit among the values of C, and are not counted here."
    if fits
    else ""
)

# %%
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

# %%
implied = paper.figure8()
gaps = implied.iloc[:, ::2].to_numpy(float) - implied.iloc[
    :, 1::2
].to_numpy(float)
report.table(
    implied,
    "The paper's scores in percent, from its counts and as printed.",
) + report.say(
    f"Of these {gaps.size} scores, {(gaps == 0).sum()} agree, and the others differ by at most "
    f"{abs(gaps).max():.1f} points. Those gaps are too small to bear on the paper's claim."
)

# %%
splits = {
    "By segment (our published)": "split=segment",
    "By person": "split=person",
    "By person; nothing chosen with test rows": "split=person;choices=inside",
}
changes = [
    {},
    {"by_subject": True},
    {"by_subject": True, "fit_before_split": (), "choose_on_test": False},
]
model = {paper.headline_model: paper.headline()}
for variant, change in zip(splits.values(), changes, strict=True):
    run.experiment(
        "people", model, paper.what_if(**change), variant=variant
    )
report.what_if_figure(run, "people", splits)

# %%
people = sample.table["group"].nunique()
report.what_if_table(run, "people", splits, "The headline.") + report.say(
    f"This sample has {len(sample):,} recordings of {people:,} people, as far as the dataset tells "
    "them apart."
    + (
        " That is about one each, so the two splits differ by little more than chance here. Run the "
        "chapter on virufy or on synthetic to see them part."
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

# %%
network = next(reversed(deep.features), None)  # ResNet50, if it is there
orders = {}
for split in ("segment", "person") if network else ():
    for when, steps in (("before", ("select",)), ("inside", ())):
        variant = f"features={network};split={split};selected={when}"
        orders[f"By {split}; selected {when} the folds"] = variant
        run.experiment(
            "selection",
            {"cubic-svm": paper.pipeline("cubic-svm")},
            paper.what_if(
                by_subject=split == "person", fit_before_split=steps
            ),
            X=deep.features[network],
            variant=variant,
        )
report.what_if_figure(run, "selection", orders)

# %%
caption = f"The cubic SVM on {imagenet.NETWORKS.get(network)}'s features."
report.what_if_table(run, "selection", orders, caption) + report.say(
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

# %%
report.waterfall_figure(run)

# %%
(
    report.waterfall_table(run)
    + report.controls(run)
    + report.protocols_table(run)
)

# %%
report.roc_figure(run)

# %%
report.parameters_table(run)

# %%
from coughbook import course

course.section("erdogan2021")

# %%
report.closing(run)
