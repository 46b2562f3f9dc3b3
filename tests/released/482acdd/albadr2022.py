# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, table9, table10, table11, swarm, sizes,
# fitness, pooled:
experiments = "all"
protocols = "all"  # any of published, strict, matched, shuffled, metadata
match_on = ""  # fields of a stratum; empty for site, sex and age
seed = 0
n_jobs = -1  # processes; -1 for all cores
out_dir = ""  # where the result files go; empty writes none

# The chapter's own: see "Our readings".
pre_emphasis = 0.97
mel_bands = 26
first_coefficient = 0
summary = "mean"
lstm_seconds = 3.0
scenarios = "all"
cap_sample = True
test_share = 0.3
scale_inputs = True
hidden_sizes = "100,150,200,250,300,350,400,450,500,550,600"
choose_on_test = True
fitness = "training"
fitness_error = "rmse"
fitness_floor = 1e-8
particles = 0
iterations = 0
nn_iterations = 0
trees = 100
lstm_units = 64
lstm_epochs = 0

# %%
import pandas as pd
from scipy.stats import binom, binomtest

from coughbook import audio, chapter, report
from coughbook.papers.albadr2022 import SCENARIOS, TABLES, Albadr2022

run = chapter.start(Albadr2022, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()

# %%
report.verdict(run) + report.claims_table(run)

# %%
what_if = "fitness=test is a what-if that the paper does not describe."
report.reference_section(paper.name, notes={"fitness": what_if})

# %%
report.data_section(run)

# %%
drawn = paper.scenarios(run.recordings)

# %%
theirs = paper.claims.facts["per_class"]["values"]
sizes = pd.DataFrame(
    {
        "scenario": name,
        "of each label": f"{len(each) // 2:,}" if each else "not run",
        "in the paper": theirs[name],
        "people": each.summary()["subjects"] if each else None,
    }
    for name in SCENARIOS
    for each in [drawn.samples.get(name)]
)
reasons = pd.Series(drawn.missing, dtype=str)
report.table(sizes, "Recordings in each scenario.", sample) + report.say(
    *(
        f"Not run: {', '.join(names)}. {reason}"
        for reason, names in reasons.groupby(
            reasons, sort=False
        ).groups.items()
    )
)

# %%
features = paper.extractor()
energies = {
    label: features.log_mel(*audio.decode(path))
    for label, path in report.examples(sample).items()
}
cepstra = {
    label: features.coefficients(frames)
    for label, frames in energies.items()
}
centred = {label: c - c.mean(axis=0) for label, c in cepstra.items()}
report.frames_figure(
    {"mel band (ln energy)": energies, "MFCC, less its mean": centred},
    0.01,
    sample,
)

# %%
Z = (run.X - run.X.mean()) / run.X.std().replace(0, 1)
report.feature_figure(Z, sample)

# %%
from coughbook.models import ELM

X, y = paper.training_part(run.X, sample)
for hidden in (5, 20, paper.sizes[0]):
    right = ELM(hidden, random_state=0).fit(X, y).predict(X) == y
    print(f"{hidden:3} units fit {right.sum()} of {len(y)} training rows")

# %%
settings = pd.Series(paper.swarm().get_params(), name="this run")
settings = settings.drop(["hidden", "layer", "random_state"]).astype(str)
report.table(settings.rename_axis("setting").to_frame(), "The swarm.")

# %%
for case in paper.tables(drawn):
    run.experiment(**case)
report.beside_figure(run, "table9", {"PSO-ELM": ""})

# %%
published, strict = paper.table_protocols()
page = report.beside_table(run, "table9", "Table 9.")
page += report.beside_table(
    run, "table9", "Table 9: counts and time.", counts=True
)
if "table9" in run.results:
    chosen = run.results["table9"].fits
    units = pd.DataFrame(
        {
            "scenario": name,
            "ours, in each repeat": ", ".join(map(str, ours)) or "not run",
            "the paper": theirs,
            "ours under strict": ", ".join(map(str, sorted(set(inner))))
            or "not run",
        }
        for name, theirs in paper.claims.facts["hidden_units"][
            "values"
        ].items()
        for rows in [chosen[chosen["variant"] == f"scenario={name}"]]
        for ours in [rows.loc[rows["protocol"] == "published", "hidden"]]
        for inner in [rows.loc[rows["protocol"] == "strict", "hidden"]]
    )
    page += report.table(
        units, "Table 9: the best number of hidden units.", sample
    )
page + report.say(
    f"In Tables 9 to 11, published is {published.repeats} × {published.split.describe()} and strict "
    f"is {strict.repeats} × {strict.split.describe()}, where one validation part chooses the size. "
    "Our seconds are for one split on one core, with all the sizes; the paper does not say what "
    "its times cover. Our swarm stops when its fitness is zero, since nothing can then improve on it."
)

# %%
panels = {
    title: {
        name: ("published", "pso-elm", f"scenario={name}")
        for name in SCENARIOS
        if word in name
    }
    for title, word in {
        "Breath": "breath",
        "Cough": "cough",
        "Counting": "count",
        "Vowels": "vowel",
    }.items()
}
report.roc_panels(run, "table9", panels)

# %%
report.beside_figure(
    run, "table10", {name: f"model={name}" for name in TABLES["table10"]}
)

# %%
report.beside_figure(
    run, "table11", {name: f"model={name}" for name in TABLES["table11"]}
)

# %%
page = report.Html()
for name in ("table10", "table11"):
    for model in TABLES[name]:
        title, where = f"Table {name[5:]}: {model}", f"model={model}"
        page += report.folded(
            f"{title}, every number",
            report.beside_table(run, name, f"{title}.", where=where)
            + report.beside_table(
                run, name, f"{title}.", where=where, counts=True
            ),
        )
page

# %%
figure = report.not_run("the experiment swarm")
if run.parameters.wants("swarm"):
    spread = paper.first_swarms(X, y)
    figure = report.swarm_figure(
        spread,
        paper.convergence(X, y),
        sample,
        rows=len(y),
        floor=run.parameters.fitness_floor,
    )
figure

# %%
page = report.Html()
if run.parameters.wants("swarm"):
    worst = spread[paper.sizes].max()
    exact = worst[worst < 1e-8]
    page = report.say(
        f"With {len(y):,} training rows, every particle's fitness is rounding noise, at most "
        f"{exact.max():.0e}, at {len(exact)} of the {len(worst)} sizes. There the answer is no: Eq. 3 "
        "cannot tell one particle from another."
        if len(exact)
        else f"With {len(y):,} training rows, some particle has a real error at every size, so Eq. 3 "
        "can tell particles apart here."
    )
page

# %%
candidates = {str(hidden): f"hidden={hidden}" for hidden in paper.sizes}
candidates |= {
    "best on test": "hidden=test",
    "validation": "hidden=validation",
}
for variant, hidden in zip(
    candidates.values(), [*paper.sizes, 0, 0], strict=True
):
    run.experiment(
        "sizes",
        {
            "pso-elm": paper.pipeline(
                "pso-elm", fitness="training", hidden=hidden
            )
        },
        paper.what_if(choose_on_test=variant != "hidden=validation"),
        variant=variant,
    )
report.candidates_figure(run, "sizes", candidates, "hidden units")

# %%
test, correct = (
    paper.claims.facts["split"][key] for key in ("test", "correct")
)
claimed, half = (
    binomtest(k, test).proportion_ci() for k in (correct, test // 2)
)
reaches = (
    1 - binom.cdf(range(test), test, 0.5) ** 11
)  # that the best of 11 has over k right
report.say(
    report.change(
        run,
        "sizes",
        "Choosing the size on the test set, and not on a validation part,",
        without="hidden=validation",
        with_it="hidden=test",
    ),
    f"On the paper's {test} test recordings, one recording is {100 / test:.1f} points. Its {correct} "
    f"right answers have an exact 95% interval of {claimed.low:.1%} to {claimed.high:.1%}, and "
    f"{test // 2} right answers would have one of {half.low:.1%} to {half.high:.1%}.",
    f"With no signal, the best of 11 independent guessers on {test} recordings scores "
    f"{reaches.sum() / test:.1%} on average, and gets {correct} right once in "
    f"{round(1 / reaches[correct - 1], -4):,.0f} tries. The best of 11 models that are each right "
    f"three times in four does so in {1 - binom.cdf(correct - 1, test, 0.75) ** 11:.1%} of tries. "
    "The sizes share their training data and so vary less than independent models do.",
)

# %%
guides = {
    "Training error (Eq. 3)": "fitness=training",
    "Validation error": "fitness=validation",
    "What-if; test error": "fitness=test",
}
for variant in guides.values():
    rows = variant.removeprefix("fitness=")
    run.experiment(
        "fitness",
        {"pso-elm": paper.pipeline("pso-elm", fitness=rows)},
        paper.searches(choose_on_test=rows != "validation"),
        variant=variant,
    )
report.what_if_figure(run, "fitness", guides)

# %%
swarm = paper.swarm()
tried = len(paper.sizes) * swarm.particles * (swarm.iterations + 1)
caption = (
    f"The PSO-ELM on heavy coughs, over {paper.searches()[0].repeats} splits. In the first and last "
    "rows the size is the best on the test set."
)
report.what_if_table(run, "fitness", guides, caption) + report.say(
    f"A search in this run tries up to {tried:,} hidden layers. Whatever the last row gains over "
    "the first on shuffled labels comes from fitting the test recordings."
    if "fitness" in run.results
    else ""
)

# %%
splits = {}
for case in paper.pooled(drawn):
    run.experiment("pooled", **case)
    name, split = (
        part.split("=")[1] for part in case["variant"].split(";")
    )
    splits[f"{name}, by {split}"] = case["variant"]
report.what_if_figure(run, "pooled", splits)

# %%
report.what_if_table(run, "pooled", splits, "The PSO-ELM.") + report.say(
    "Not run: this run has no pooled scenario. See Table 2 above."
    if run.parameters.wants("pooled") and not splits
    else "",
    *(
        report.change(
            run,
            "pooled",
            f"In {name}, splitting by recording instead of by person",
            without=f"scenario={name};split=person",
            with_it=f"scenario={name};split=recording",
        )
        for name in drawn.samples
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

course.section("albadr2022")

# %%
report.closing(run)
