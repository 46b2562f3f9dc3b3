# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, table2, table3, table4, table7, sweeps,
# search, weight, shortcuts:
experiments = "all"
protocols = "all"  # any of published, strict, matched, shuffled, metadata
match_on = ""  # fields of a stratum; empty for site, sex and age
seed = 0
n_jobs = -1  # processes; -1 for all cores
out_dir = ""  # where the result files go; empty writes none

# The chapter's own: see "Our readings".
components = 4
spline_degree = 3
most_recordings = 0
test_share = 0.25
validation_folds = 4
weighting = "printed"
cost = "error"
renew_n = False
population = 0
iterations = 0
epoch_share = 0.0
learning_rate = 0.01
dnn_epochs = 75
rbf_hidden = 20

# %%
import pandas as pd

from coughbook import audio, chapter, report
from coughbook.features.mean_curves import empirical_waveform
from coughbook.papers import awais2023
from coughbook.search.trials import standard_trials

run = chapter.start(awais2023.PAPER, globals())  # checks, then loads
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
paths, parts = report.examples(sample), {}
for label, path in paths.items():
    found = features.decompose(*audio.decode(path))
    parts[label] = {"signal": sum(found.values())} | found
report.components_figure(parts, awais2023.RATE, sample)

# %%
waveforms = pd.DataFrame(
    {
        name: empirical_waveform(part, awais2023.RATE)
        for name, part in parts["positive"].items()
    }
)
caption = "The positive example. Periods in seconds, frequencies in Hz."
report.table(
    waveforms.T.rename_axis("curve"), caption, sample, digits=".5g"
)

# %%
values = pd.Series(features(*audio.decode(paths["positive"])))
by_group = values.groupby(lambda name: name.split(":")[0], sort=False)
summary = pd.DataFrame(
    {
        "features": by_group.size(),
        "one of them": by_group.apply(lambda group: group.index[2]),
        "its value": by_group.apply(lambda group: group.iloc[2]),
    }
)
report.table(summary.rename_axis("group"), "The positive example.", sample)

# %%
budget = paper.budget
tries = budget["population"] * (budget["iterations"] + 1)
print(f"In this run: {budget}, so {tries} tries in a search.")

# %%
if run.parameters.wants("table2"):
    for case in paper.table2(run.X):
        run.experiment("table2", **case)
report.beside_figure(run, "table2", {"Features": ""})

# %%
published, strict = paper.table_protocols()
report.beside_table(run, "table2", "Table 2.", turned=True) + report.say(
    f"In Tables 2 to 7, published is {published.repeats} × {published.split.describe()} and strict "
    f"is {strict.split.describe()}. A dash is a score that some repeat leaves undefined, as precision "
    "is when nothing is called positive."
)

# %%
run.experiment("table3", **paper.table3())
optimisers = [f"{name}-odec" for name in awais2023.OPTIMISERS]
searched = {name: ("table3", name, "") for name in optimisers}
report.rows_figure(run, searched, claims_of="table3")

# %%
page = report.beside_table(run, "table3", "Table 3.", turned=True)
page + report.rows_table(run, searched, "The same, with random search.")

# %%
run.experiment("table4", **paper.table4())
report.beside_figure(run, "table4", {"Classifiers": ""})

# %%
report.beside_table(run, "table4", "Table 4.", turned=True)

# %%
for case in paper.table7(sample):
    run.experiment("table7", **case)
report.beside_figure(run, "table7", {"Systems": ""})

# %%
caption = (
    "Table 6. Our seconds are for one split on one core, and for MCMBO-ODEC they are its search "
    "when that first ran. The "
    "paper does not say what its times cover."
)
(
    report.beside_table(run, "table7", "Table 7.", turned=True)
    + report.beside_table(run, "table7", caption, counts=True, turned=True)
)

# %%
for case in paper.sweep_cases():
    run.experiment("sweeps", **case)


def sweep(models: list[str], kind: str, label: str) -> object:
    points = {at: f"{kind}={at}" for at in paper.sweeps()[kind]}
    metrics = awais2023.TEN_METRICS
    return report.sweep_figure(
        run, "sweeps", models, points, metrics, label
    )


# %%
sweep(optimisers, "folds", "folds")

# %%
sweep(optimisers, "training", "training (%)")

# %%
sweep(list(awais2023.CLASSIFIERS), "folds", "folds")

# %%
sweep(list(awais2023.CLASSIFIERS), "training", "training (%)")

# %%
page = report.table(
    paper.patterns(),
    "Columns of Tables 2 to 4. A count is whole if the printed sensitivity and specificity are whole "
    "numbers out of the last row's totals.",
)
if "headline" in run.results:
    scores = run.results["headline"].scores
    for ours in scores.query(
        "protocol == 'published' and metric == 'accuracy'"
    )["value"]:
        page += report.say(
            f"Scored that way, our published accuracy of {ours:.1%} stays {ours:.1%} with two columns, "
            "and sensitivity, specificity and precision all take that same value. With a third column "
            f"it becomes {(1 + 2 * ours) / 3:.1%}, since a wrong answer spoils only two cells of three."
        )
page

# %%
contest = {}
for case in paper.search_cases():
    run.experiment("search", **case)
    for name in case["models"]:
        title = f"{name[:-5]}, {case['variant'][5:]}"
        contest[title] = "search", name, case["variant"]
report.convergence_figure(
    run, {"Table 3's searches": searched, "The two costs": contest}
)

# %%
columns = [
    ("published", metric)
    for metric in ("accuracy", "balanced_accuracy", "auc")
]
page = report.rows_table(
    run,
    contest,
    "What the searches score on the test rows.",
    columns=columns,
)
if "search" in run.results:
    fits = run.results["search"].fits
    fits = fits.assign(error=fits["history"].str[-1]).set_index(
        ["model", "variant", "repeat"]
    )
    error, trained = (
        fits["error"].unstack(),
        fits["trained"].unstack().mean(axis=1),
    )
    ours = error.loc["mcmbo-odec", "cost=error"]
    page += report.say(
        *(
            f"Against {name}, MCMBO's final validation error is lower in {(ours < other).sum()} of "
            f"{len(ours)} splits, equal in {(ours == other).sum()} and higher in {(ours > other).sum()}."
            for name, model in (
                ("CMBO", "cmbo-odec"),
                ("random search", "random-odec"),
            )
            for other in [error.loc[model, "cost=error"]]
        ),
        *(
            f"With the cost {words}, MCMBO's first N was "
            + ", ".join(
                f"{N:.0f}"
                for N in fits["N"].unstack().loc["mcmbo-odec", variant]
            )
            + " in the splits."
            for variant, words in (
                ("cost=error", "error rate"),
                ("cost=inverse", "1 / accuracy"),
            )
        ),
        "Some tries repeat an earlier chromosome. MCMBO trains "
        f"{trained['mcmbo-odec', 'cost=error']:.0f} different ensembles on average "
        f"with the error rate, and {trained['mcmbo-odec', 'cost=inverse']:.0f} with "
        f"1 / accuracy, of {tries} tries.",
    )
page if "search" in run.results else report.not_run("the experiment search")

# %%
page = report.Html()
if run.parameters.wants("search"):
    seeds = 5 if run.parameters.quick else 30
    left = standard_trials(
        awais2023.OPTIMISERS, seeds=seeds, population=10, iterations=25
    )
    fair = left.filter(like="moved, scaled", axis="index")
    caption = f"15 dimensions, 260 tries; the median of {seeds} seeds."
    page = report.table(left, caption, digits=".3f") + report.say(
        *(
            f"MCMBO ends lower than {words} in "
            f"{(fair['mcmbo'] < fair[name]).sum()} of the {len(fair)} moved "
            "and scaled rows."
            for name, words in (
                ("cmbo", "CMBO"),
                ("random", "random search"),
            )
        )
    )
page

# %%
for case in paper.weight_cases():
    run.experiment("weight", **case)

# %%
page = report.not_run("the experiment weight")
if "weight" in run.results:
    answers = run.results["weight"].predictions.pivot(
        index=["repeat", "recording"],
        columns="variant",
        values=["predicted", "score"],
    )
    page = report.Html()
    for weighting, words in (
        ("printed", "As printed"),
        ("scaled", "Read as wF"),
    ):
        low, high = (
            f"weighting={weighting};weight={w}" for w in (0.01, 0.99)
        )
        changed, moved = (
            (answers[c, low] - answers[c, high]).abs()
            for c in ("predicted", "score")
        )
        page += report.say(
            f"{words}, going from 0.01 to 0.99 changes {changed.sum():.0f} of {len(answers):,} "
            f"predictions, and moves a probability by at most {moved.max():.2g}."
        )
page

# %%
run.experiment("shortcuts", **paper.shortcuts(sample))
rows = {
    "sampling rate alone": ("shortcuts", "sampling-rate", ""),
    "always negative": ("shortcuts", "always-negative", ""),
    "MCMBO-ODEC": ("headline", "mcmbo-odec", ""),
}
report.rows_table(
    run, rows, "Two models that hear nothing, and the headline."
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

course.section("awais2023")

# %%
report.closing(run)
