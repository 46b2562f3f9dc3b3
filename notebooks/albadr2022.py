# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Albadr et al. 2022: MFCCs and a swarm-tuned ELM
#
# Albadr, Tiun, Ayob and AL-Dhief (2022), *Particle swarm optimization-based extreme learning machine
# for COVID-19 detection* ([doi:10.1007/s12559-022-10063-x](https://doi.org/10.1007/s12559-022-10063-x)),
# describe a recording by 13 cepstral coefficients. Their classifier is a neural network whose first
# layer is chosen by a swarm of particles. They try it on breaths, coughs, counting and vowels,
# thirteen scenarios in all, and report that it beats five baselines in every one.
#
# The samples are small: 62 heavy coughs to train on and 28 to test. This chapter builds the system,
# and asks what the swarm can learn from 62 recordings and what 28 can show.

# %% tags=["parameters", "hide-cell"] mystnb={"code_prompt_show": "Show the default parameters", "code_prompt_hide": "Hide the default parameters"}
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, routes, readings, learning-curve,
# table9, table10, table11, swarm, sizes, fitness, pooled:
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

# %% [markdown]
# ## Summary

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs it", "code_prompt_hide": "Hide the code that runs it"}
import pandas as pd
from scipy.stats import binom, binomtest

from coughbook import audio, chapter, course, report
from coughbook.datasets import SOUNDS
from coughbook.papers.albadr2022 import SCENARIOS, TABLES, Albadr2022

run = chapter.start(Albadr2022, globals())  # checks, then loads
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
        "Frame": "25 ms of sound, every 10 ms",
        "Describe": "13 cepstral coefficients (MFCCs) a frame",
        "Summarise": f"their {given.summary.replace(',', ' and ')} over the recording",
        "Search": "a swarm picks a network's hidden layer",
        "Classify": "least squares fits its output layer",
    }
)

# %% [markdown]
# ## The headline scores
#
# The *headline* is the pipeline that the paper proposes, the swarm-tuned network (PSO-ELM), on heavy
# coughs. We score the pipeline in several ways, which we call *protocols*:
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
# The paper's G-mean is the square root of sensitivity times precision. The usual G-mean has
# specificity in place of precision.
#
# The verdict is about our implementation on our sample. The dataset `coswara-cough-heavy` is someone
# else's excerpt of Coswara, and its negatives may include people with other illnesses.

# %% [markdown]
# ## The data
#
# The paper uses CoronaHack, an early copy of Coswara, in which each person records nine sounds. The
# sample below is the heavy-cough scenario. A recording that names no sound counts as a heavy cough.
#
# The dataset `coswara-cough-heavy` has lost Coswara's ids. On it, each “subject” below is one
# recording, and `strict` cannot keep a person's recordings together.

# %% tags=["remove-input"]
report.data_section(run)

# %% [markdown]
# ### Table 2: thirteen scenarios
#
# A *scenario* is one kind of sound, or several kinds pooled, such as all three vowels. For each sound
# we draw equally many positive and negative recordings. A pooled scenario joins those samples.

# %%
drawn = paper.scenarios(run.recordings)
named = {
    name: report.words(f"scenario={name}", paper.claims.words)
    for name in SCENARIOS
}

# %% tags=["remove-input"]
theirs = paper.claims.facts["per_class"]["values"]
sizes = pd.DataFrame(
    {
        "scenario": named[name],
        "of each label": f"{len(each) // 2:,}" if each else "not run",
        "in the paper": theirs[name],
        "people": each.describe_people() if each else None,
    }
    for name in SCENARIOS
    for each in [drawn.samples.get(name)]
)
reasons = pd.Series(drawn.missing, dtype=str)
why = report.say(
    *(
        f"Not run: {', '.join(names.map(named))}. {reason}"
        for reason, names in reasons.groupby(
            reasons, sort=False
        ).groups.items()
    )
)
(
    report.say(
        f"This run covers {len(drawn.samples)} of the {len(SCENARIOS)} scenarios. For the "
        "others, the figures and tables below have only the paper's numbers."
        if drawn.missing
        else ""
    )
    + report.table(sizes, "Recordings in each scenario.", sample)
    + report.folded("Why the others were not run", why)
)

# %% [markdown]
# ## The pipeline
#
# We follow two recordings, one of each label, through the steps.

# %%
examples = report.example_coughs(run)
examples.about()

# %% [markdown]
# ### From sound to 13 numbers (Fig. 2)
#
# The signal is resampled to 44.1 kHz, and pre-emphasis lifts its high frequencies. Every 10 ms, a
# frame of 25 ms gives a spectrum. Filters spaced as the ear spaces pitch sum it into mel bands. A
# cosine transform of their logarithms gives the mel-frequency cepstral coefficients (MFCCs): term 0
# is the loudness, term 1 the tilt of the spectrum, and later terms its finer shape.

# %% mystnb={"image": {"alt": "Log mel energies and MFCCs over time for a negative and a positive cough."}}
features = paper.extractor()
energies = {
    label: features.log_mel(*audio.decode(path))
    for label, path in examples.paths.items()
}
cepstra = {
    label: features.coefficients(frames)
    for label, frames in energies.items()
}
centred = {label: c - c.mean(axis=0) for label, c in cepstra.items()}
report.frames_figure(
    {"mel band (ln energy)": energies, "MFCC, less its mean": centred},
    0.01,
    examples,
)

# %% [markdown]
# The paper does not say how the frames become one vector. We take each coefficient's mean. A
# microphone that favours some frequencies adds the same amount to every frame's MFCCs, so taking the
# mean does not remove it. The mean also depends on how much of the recording is silence.

# %% mystnb={"image": {"alt": "Box plots of the mean MFCCs as z-scores, for negative and positive recordings."}}
Z = (run.X - run.X.mean()) / run.X.std().replace(0, 1)
report.feature_figure(Z, sample)

# %% [markdown]
# ### The extreme learning machine
#
# An extreme learning machine (ELM) has one hidden layer of $L$ sigmoid units, whose weights are drawn
# at random and never trained. Let $H$ hold their outputs for the $N$ training recordings, and $T$ the
# labels. The output weights follow in one step, by least squares: $\beta = H^+ T$, where $H^+$ is the
# pseudo-inverse of $H$.

# %%
from coughbook.models import ELM

X, y = paper.training_part(run.X, sample)
elms = [ELM(hidden, random_state=0) for hidden in (5, 20, paper.sizes[0])]
right = paper.illustration(  # stored with the results
    "plain ELMs",
    lambda: [sum(elm.fit(X, y).predict(X) == y) for elm in elms],
)
for elm, count in zip(elms, right, strict=True):
    print(f"{elm.hidden:3} units: {count} of {len(y)} right in training")

# %% [markdown]
# ### The swarm (Fig. 3, Table 4)
#
# In particle swarm optimisation (PSO), each *particle* is a whole hidden layer. In every iteration, a
# particle is drawn toward the best layer that it has found so far, and toward the best that any
# particle has found. "Best" is the least training error, the paper's Eq. 3:
#
# $$f = \sqrt{\frac{1}{N} \sum_{j=1}^{N} \lVert (H\beta)_j - t_j \rVert^2}$$
#
# This error is called the *fitness*. The paper has 50 particles and 100 iterations, and so does our
# full profile. The quick profile has fewer, and the table gives this run's numbers. In it, *inertia*
# is the share of its velocity that a particle keeps, and *cognitive* and *social* are the strengths of
# the two pulls. A fitness below the *floor* counts as zero. The paper runs a swarm for each of 11
# sizes, from 100 to 600 hidden units, and reports the best.

# %%
settings = pd.Series(paper.swarm().get_params(), name="this run")
settings = settings.drop(["hidden", "layer", "random_state"]).astype(str)
report.table(
    settings.rename(report.words).rename_axis("setting").to_frame(),
    "The swarm.",
)

# %% [markdown]
# ## The paper's results beside ours
#
# ### Table 9: the PSO-ELM

# %% mystnb={"image": {"alt": "Accuracy of the PSO-ELM in each scenario under the published and strict protocols, beside the paper's claims."}}
for case in paper.tables(drawn):
    run.experiment(**case)
report.score_figure(
    report.choose(run, "table9", metric="accuracy"), "scenario"
)

# %% tags=["remove-input"]
published, strict = paper.table_protocols()
rows = report.choose(run, "table9")
page = report.paper_table(rows, "scenario", "Table 9.")
page += report.paper_table(
    rows, "scenario", "Table 9: counts and time.", counts=True
)
if "table9" in run.results:
    chosen = run.results["table9"].fits
    units = pd.DataFrame(
        {
            "scenario": named[name],
            "ours, in each repeat": ", ".join(map(str, ours)) or "not run",
            "the paper": theirs,
            "ours under strict": ", ".join(map(str, sorted(set(inner))))
            or "not run",
        }
        for name, theirs in paper.claims.facts["hidden_units"][
            "values"
        ].items()
        if name in drawn.samples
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

# %% [markdown]
# If your data has pooled scenarios, which join several sounds, read their `strict` scores with care. An
# ELM does worst with about as many hidden units as training recordings, because it then needs huge
# output weights to fit them all. `strict` picks the number of units on two thirds of the training set,
# and then trains on all of it, so it can land on that worst case. With 300 training recordings, for
# example, 300 units can look good on 200 of them and fail on all 300. A low score there need not come
# from the split by person.
#
# ### Figs. 4 to 7: ROC curves

# %% tags=["remove-input"] mystnb={"image": {"alt": "ROC curves of the PSO-ELM in the first published split, in a panel for each kind of sound."}}
rows = report.choose(run, "table9", of="predictions", protocol="published")
kinds = rows["variant_code"].str.extract("(breath|cough|count|vowel)")[0]
first = rows.assign(kind=kinds.str.title() + "s").query("repeat == 0")
report.roc_curves(first, "scenario", panels="kind")

# %% [markdown]
# ### Tables 10 and 11: five baselines
#
# The plain ELM and the one-layer network also report the best of the 11 sizes. The forest
# and XGBoost get the same 13 means, and the LSTM reads the frames in order.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Accuracy of the ELM, the network and the random forest in each scenario, beside the paper's claims."}}
rows = report.choose(run, "table10", metric="accuracy")
report.score_figure(rows, "scenario", panels="model")

# %% tags=["remove-input"] mystnb={"image": {"alt": "Accuracy of the LSTM and XGBoost in each scenario, beside the paper's claims."}}
rows = report.choose(run, "table11", metric="accuracy")
report.score_figure(rows, "scenario", panels="model")

# %% tags=["remove-input"]
page = report.xgboost_note(run, "table11", "XGBoost")
for name in ("table10", "table11"):
    for model in TABLES[name]:
        rows = report.choose(run, name, model=model)
        title = report.words(f"{name};{model}", paper.claims.words)
        page += report.folded(
            f"{title}: every number",
            report.paper_table(rows, "scenario", f"{title}.")
            + report.paper_table(
                rows, "scenario", f"{title}.", counts=True
            ),
        )
page

# %% [markdown]
# ## Four questions
#
# ### 1. Can Eq. 3 guide the swarm?
#
# With more hidden units than training recordings, $H\beta = T$ has more unknowns than equations.
# Almost any hidden layer then fits the training labels exactly, whatever they are. The left panel
# shows Eq. 3 for every particle of a new swarm, at the paper's sizes and at some smaller ones.

# %% mystnb={"image": {"alt": "The fitness of a new swarm's particles against the number of hidden units, and the best fitness over the iterations."}}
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

# %% tags=["remove-input"]
page = report.Html()
if run.parameters.wants("swarm"):
    worst = spread[paper.sizes].max()
    exact = worst[worst < 1e-8]
    page = report.say(
        f"With {len(y):,} training recordings, every particle's fitness is rounding noise, at most "
        f"{exact.max():.0e}, at {len(exact)} of the {len(worst)} sizes. There the answer is no: Eq. 3 "
        "cannot tell one particle from another."
        if len(exact)
        else f"With {len(y):,} training recordings, some particle has a real error at every size, so Eq. 3 "
        "can tell particles apart here."
    )
page

# %% [markdown]
# We count such rounding noise as zero, and let the first particle win the tie. The first particle is
# the same random layer that the plain ELM uses. So wherever the ELM fits its training set exactly, our
# PSO-ELM (Table 9) and our plain ELM (Table 10) give the same answers.
#
# The pooled scenarios have more training recordings than the smallest networks have units. There the
# swarm has work to do, and the two can differ. But in all thirteen scenarios, the size that the paper
# reports as best has more units than training recordings. The paper's Tables 9 and 10 differ widely,
# and we cannot explain that from Eq. 3: as we read it, it gives the swarm nothing to improve at those
# sizes.
#
# ### 2. What does the best of 11 add?
#
# The paper describes no held-out recordings besides the test set, so our reading is that its best size
# is the one that tests best. The figure shows each size by itself, and then the best of the 11 in each
# split. Last comes the fair way: the size is picked on a *validation part*, set aside from the
# training set.

# %% mystnb={"image": {"alt": "Accuracy at each hidden size and for the best size, in each repeat, on real and shuffled labels."}}
for choice in [*paper.sizes, "test", "validation"]:
    hidden = choice if choice in paper.sizes else 0  # 0 tries them all
    model = paper.pipeline("pso-elm", fitness="training", hidden=hidden)
    run.experiment(
        "sizes",
        {"pso-elm": model},
        paper.what_if(choose_on_test=choice != "validation"),
        variant=f"hidden={choice}",
    )
rows = report.choose(run, "sizes", repeats=True, metric="accuracy")
report.score_figure(rows, "variant", panels="labels", hue="labels")

# %% tags=["remove-input"]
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
    "Picking the best of 11 sizes lifts a score, but cannot by itself turn guessing into the paper's result. "
    f"With no signal, the best of 11 independent guessers on {test} recordings scores "
    f"{reaches.sum() / test:.1%} on average, and gets {correct} right once in "
    f"{round(1 / reaches[correct - 1], -4):,.0f} tries. The best of 11 models that are each right "
    f"three times in four does so in {1 - binom.cdf(correct - 1, test, 0.75) ** 11:.1%} of tries. "
    "The 11 sizes share their training data, so they vary less than independent models and gain less from the choice.",
)

# %% [markdown]
# ### 3. What do other fitnesses give?
#
# The swarm needs an error that differs between particles. The fair choice is the error on a validation
# part of the training data. We compare three fitnesses: the error on the training set, on a validation
# part, and on the test set.
#
# ```{warning}
# The last of the three is a **what-if that the paper does not describe**. It lets the swarm minimise
# the error on the test recordings. It shows what a search of this size can yield, and not what the
# authors did.
# ```

# %% mystnb={"image": {"alt": "Balanced accuracy and AUC with the training, validation and test error as the fitness, on real and shuffled labels."}}
for guide in ("training", "validation", "test"):
    run.experiment(
        "fitness",
        {"pso-elm": paper.pipeline("pso-elm", fitness=guide)},
        paper.searches(choose_on_test=guide != "validation"),
        variant=f"fitness={guide}",
    )
metrics = ["balanced_accuracy", "auc"]
rows = report.choose(run, "fitness", metric=metrics)
report.score_figure(rows, "variant", hue="labels")

# %% tags=["remove-input"]
swarm = paper.swarm()
tried = len(paper.sizes) * swarm.particles * (swarm.iterations + 1)
caption = (
    f"The PSO-ELM on heavy coughs, over {paper.searches()[0].repeats} splits. With the training "
    "or the test error, the size is the best on the test set."
)
rows = report.choose(run, "fitness", metric=["accuracy", *metrics])
report.score_table(
    rows, ["variant", "labels"], caption, across="metric"
) + report.say(
    f"A search in this run tries up to {tried:,} hidden layers. Shuffled labels hold nothing to "
    "detect. So if the swarm that is guided by the test error scores higher on them than the one guided "
    "by the training error, it has only fitted the test recordings."
    if "fitness" in run.results
    else ""
)

# %% [markdown]
# ### 4. What if a person stays on one side?
#
# In a pooled scenario one person gives up to three recordings, with the same microphone and the
# same label. The paper does not say whether its people recur. A split by recording can train on one of them and test on another.

# %% mystnb={"image": {"alt": "Balanced accuracy and AUC in the pooled scenarios, split by recording and by person, on real and shuffled labels."}}
for case in paper.pooled(drawn):
    run.experiment("pooled", **case)
rows = report.choose(run, "pooled", metric=metrics)
report.score_figure(rows, "variant", hue="labels")

# %% tags=["remove-input"]
rows = report.choose(run, "pooled", metric=["accuracy", *metrics])
report.score_table(
    rows, ["variant", "labels"], "The PSO-ELM.", across="metric"
) + report.say(
    "Not run: this run has no pooled scenario. See Table 2 above."
    if run.parameters.wants("pooled")
    and drawn.samples.keys() <= set(SOUNDS)
    else "",
    *(
        report.change(
            run,
            "pooled",
            f"For {named[name]}, splitting by recording instead of by person",
            without=f"scenario={name};split=person",
            with_it=f"scenario={name};split=recording",
        )
        for name in drawn.samples
    ),
)

# %% [markdown]
# Where the data has a pooled scenario, the two kinds of split hold out different recordings, so a gap
# of a few points can be chance. The paper's own pooled scores are lower than its single-sound ones.
#
# ## The waterfall and the controls
#
# The *waterfall* starts from `published` and turns on one safeguard after another. Its last step,
# `matched`, compares only recordings of the same site, sex and age band, as far as the dataset records
# them, so that those cannot stand in for the label. A step can go up as well as down, and one that is
# small beside the intervals may be chance.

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
heavy = {"scenario": "cough-heavy"}
report.what_we_found(
    run,
    report.contest(
        run,
        "published",
        {
            "the swarm-tuned ELM": heavy | {"experiment": "table9"},
            "an ELM with no swarm": heavy
            | {"experiment": "table10", "model": "elm"},
        },
    ),
    report.on_shuffled_labels(
        run,
        "fitness",
        "a swarm guided by the test set (our what-if, not the paper's method)",
        fitness="test",
    ),
)

# %% [markdown]
# ## Our readings
#
# We found no code for the paper, and our copy has its text without its figures. No choice was tuned
# toward a score.
#
# | The paper | Our reading | Parameter |
# |---|---|---|
# | Does not say which recordings it took. | People in one random order for all sounds, with one recording each before anyone gives a second. Any cough not marked as shallow counts as heavy, and the chapter stops if there is none. Lengths are not held to the paper's 1 to 25 s. | `cap_sample`, `scenarios`, `seed` |
# | Numbers its classes 1 and 2, and names neither as positive. | COVID-19 is positive. | |
# | Gives one 70/30 split of shuffled recordings. | The mean over several stratified splits. | `test_share` |
# | Gives no pre-emphasis, window or filter bank. | 0.97, a Hamming window, the power spectrum, and 26 filters on HTK's mel scale up to 22,050 Hz. Energies have a floor of 10⁻¹⁰. There is no liftering, and silence is not trimmed. | `pre_emphasis`, `mel_bands` |
# | Takes 13 coefficients. | Terms 0 to 12. | `first_coefficient` |
# | Does not say how frames become a vector. | Each coefficient's mean. | `summary` |
# | Does not mention scaling. | Each feature to [−1, 1], by its range in the training set. Unscaled MFCCs saturate the sigmoids. | `scale_inputs` |
# | Prints Eq. 4 without its pseudo-inverse, in our copy. | The pseudo-inverse that its text names. There is one output for each class, with targets of ±1. | |
# | Takes Eq. 3 over the training set. | As printed. With another fitness, the recordings that give it choose the size too, whatever `choose_on_test` says, and the output weights are then fitted on the whole training part. A run with `test` gets no verdict. | `fitness`, `fitness_error` |
# | Does not treat a fitness of zero. | Under 10⁻⁸ counts as zero, and the first particle wins a tie. With a floor of 0, rounding noise picks the winner. | `fitness_floor` |
# | Bounds the velocities, and gives ranges for weights and biases. | A particle is held within those ranges. The random factors are drawn for each coordinate. | `particles`, `iterations` |
# | Reports the best of 11 sizes, and describes no validation set. | Under `published`, the size that tests best, the smallest on a tie. Under `strict`, a third of the training part chooses. | `choose_on_test`, `hidden_sizes` |
# | Gives only the sizes of its network. | tanh units, trained by L-BFGS with scikit-learn's other defaults. | `nn_iterations` |
# | Gives no settings for the forest or XGBoost. | 100 trees and their libraries' defaults. The paper reports these baselines' highest scores without saying over what; ours have one setting. | `trees` |
# | Gives no settings for the LSTM. | One layer of 64 units on the standardised frames of the loudest 3 s. Adam at 0.001, batches of 16, 30 epochs. | `lstm_units`, `lstm_seconds`, `lstm_epochs` |
# | Compares with other studies (Table 12). | Left out: they use other samples and splits. | |

# %% tags=["remove-input"]
report.parameters_table(run)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
course.section("albadr2022")

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
