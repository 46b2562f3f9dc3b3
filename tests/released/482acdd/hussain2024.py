# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, ranker, models, ablation, smote, datasets:
experiments = "all"
protocols = "all"  # any of published, strict, matched, shuffled, metadata
match_on = ""  # fields of a stratum; empty for site, sex and age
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
patience = 10

# %%
import pandas as pd

from coughbook import audio, chapter, report
from coughbook.features import descriptors
from coughbook.papers import hussain2024

run = chapter.start(hussain2024.PAPER, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()

# %%
report.verdict(run) + report.claims_table(run)

# %%
what_if = (
    "smote=before is a what-if: the paper says that it oversamples the "
    "training set. The rarer label is thinned to about one in seven, so "
    "under smote=inside a constant answer scores about six in seven."
)
report.reference_section(paper.name, notes={"smote": what_if})

# %%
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

# %%
features = paper.extractor()
paths = report.examples(sample)
stages = {"as recorded": {}, "prepared": {}}
for label, path in paths.items():
    recorded, prepared = features.stages(*audio.decode(path))
    stages["as recorded"][label] = recorded
    stages["prepared"][label] = prepared
report.waveform_figure(stages, descriptors.RATE, sample)

# %%
frames = descriptors.Descriptors(stages["prepared"]["positive"])
shapes = pd.DataFrame(
    {
        "feature": name,
        "group": group,
        "values in a frame": len(frames[name]),
        "after summarising": descriptors.summarise(frames[name]).size,
    }
    for name, group in descriptors.DESCRIPTORS.items()
)
report.table(shapes, "The ranker's candidates.")

# %%
inputs = {
    label: features(*audio.decode(path)) for label, path in paths.items()
}
report.inputs_figure(inputs, sample)

# %%
ensemble = paper.headline()
report.network_figure(
    ensemble.branches,
    ensemble.head,
    {name: array.shape for name, array in inputs["positive"].items()},
)

# %%
if run.parameters.wants("ranker") and run.parameters.selects("strict"):
    run.experiment(
        "ranker",
        {"best-three": paper.ranker()},
        [run.protocols["strict"]],
        X=paper.summaries(sample),
        inspect=hussain2024.ranker_notes,
    )
report.ranking_figure(run, "ranker", descriptors.DESCRIPTORS)

# %%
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
            "the paper's feature": name,
            "our place": ranks.index.get_loc(name) + 1,
            "rank over folds": f"{ranks.loc[name].min():g}–{ranks.loc[name].max():g}",
            "folds in the best three": f"{(ranks.loc[name] <= 3).sum()} of {ranks.shape[1]}",
        }
        for name in theirs
    )
    page = report.say(
        f"Do MFCC, spectrogram and chroma lead? {['No', 'In part', 'In part', 'Yes'][shared]}, on "
        f"this data: our best three are {', '.join(ours)}, which include {shared} of the paper's.",
        f"Between two folds, the ranks correlate by {agreement.mean():.2f} on average; 1 is the same "
        "order and 0 an unrelated one. The folds share most of their recordings, so new data would "
        "agree less."
        if agreement.notna().any()
        else "",
    ) + report.table(
        summary, "The paper's three among our fifteen.", sample
    )
page

# %%
run.experiment(
    "models",
    paper.models(),
    paper.table_protocols(),
    timed=True,
    inspect=hussain2024.training_notes,
)
models = {name: ("models", name, "") for name in paper.models()}
report.rows_figure(run, models, claims_of="models")

# %%
published, strict = paper.table_protocols()
rows = models | {"ranker's three, regression": ("ranker", "best-three", "")}
caption = (
    f"Published is {published.repeats} × {published.split.describe()}, and strict "
    f"{strict.split.describe()}, or 5-fold for the ranker. A network trains for at most "
    f"{ensemble.epochs} epochs, and sets one in {ensemble.cv.folds} training rows aside to validate."
)
page = report.rows_table(run, rows, caption, claims_of="models")
page if "models" in run.results else page + report.not_run(
    "the experiment models"
)

# %%
report.learning_figure(run, "models")

# %%
page = report.Html()
if "models" in run.results:
    fits = run.results["models"].fits.dropna(subset="parameters")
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
        "quickest epoch's, on one CPU thread unless there is a GPU. Our predictions are made in "
        "batches and leave out the features."
    )
    page = report.table(speed, caption, sample, digits=".2f")
page

# %%
report.roc_panels(
    run,
    "models",
    {
        protocol: {name: (protocol, name, "") for name in models}
        for protocol in ("published", "strict")
    },
)

# %%
report.confusion_figure(
    run,
    {
        name: ("models", "published", name, "")
        for name in hussain2024.NETWORKS
    },
)

# %%
ablations = {"all three": models["ensemble"]}
columns = [branch.column for branch in ensemble.branches]
for column in columns if "models" in run.results else ["none", *columns]:
    variant = f"without={column}"
    ablations[f"without {column}"] = "ablation", "ensemble", variant
    run.experiment(
        "ablation",
        {"ensemble": paper.network("ensemble", without=column)},
        paper.table_protocols(),
        variant=variant,
    )
report.rows_figure(run, ablations)

# %%
page = report.rows_table(run, ablations, "The ablation.")
page if "ablation" in run.results else report.not_run(
    "the experiment ablation"
)

# %%
alone, too_small = {}, []
for name, part in sample.parts().items() if sample.members else ():
    if min(part.people(0), part.people(1)) < 5:
        too_small.append(name)
        continue
    variant = f"data={name}"
    run.experiment(
        "datasets",
        paper.models(),
        paper.table_protocols(),
        variant=variant,
        sample=part,
    )
    alone[name] = {model: ("datasets", model, variant) for model in models}

# %%
page = report.Html()
for name, rows in alone.items():
    page += report.rows_table(
        run, rows, f"{name} alone.", claims_of="models"
    )
page + report.say(
    "" if sample.members else "This run has one dataset.",
    *(
        f"Not run: {name} has under 5 people in a class."
        for name in too_small
    ),
)

# %%
orders = {}
wanted = run.parameters.wants("smote")
for case in paper.smote_cases(run.X, sample) if wanted else ():
    run.experiment("smote", **case)
    for name in case["models"]:
        when = case["variant"].removeprefix("smote=")
        orders[f"{name}, {when}"] = "smote", name, case["variant"]

# %%
columns = [
    ("published", metric)
    for metric in ("sensitivity", "balanced_accuracy", "auc")
]
caption = "SMOTE inside the training part, and before the split."
page = report.rows_table(
    run, dict(sorted(orders.items())), caption, columns=columns
)
if "smote" in run.results:
    tested = run.results["smote"].predictions.query(
        "variant == 'smote=inside' and model == 'ensemble' and repeat == 0"
    )
    page += report.say(
        f"With SMOTE inside, a test set has {len(tested)} recordings, "
        f"{tested['label'].value_counts().min()} of them of the rarer label. Before the split, the "
        "intervals take each blend for a person of its own, and so are too narrow."
    )
page if "smote" in run.results else report.not_run("the experiment smote")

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

course.section("hussain2024")

# %%
report.closing(run)
