# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Albadr et al. 2022: MFCCs and a swarm-tuned ELM

# %% tags=["remove-input", "verdict"]
from coughbook import report

top = report.opening()  # "What we found" puts the verdict here

# %% [markdown]
# ## The paper
#
# Albadr, Tiun, Ayob and AL-Dhief (2022), *Particle swarm optimization-based extreme learning machine
# for COVID-19 detection* ([doi:10.1007/s12559-022-10063-x](https://doi.org/10.1007/s12559-022-10063-x)),
# describe a recording by 13 cepstral coefficients. Their classifier is a neural network whose first layer
# is chosen by a swarm of particles. They try it on breaths, coughs, counting and vowels, thirteen
# *scenarios* in all, and report that it beats five baselines in every one.
#
# Our verdict is about the heavy cough, where the paper has 62 recordings to train on and 28 to test.
# Equations, figures and tables go by their numbers in the paper.
#
# ## The data
#
# The paper uses CoronaHack, an early copy of Coswara, and does not list the recordings that it took. We
# draw equally many positive and negative heavy coughs. Our own copy, `coswara-cough-heavy`, is someone
# else's excerpt of Coswara. It has no other sounds, and its negatives may include people with other
# illnesses. It has also lost Coswara's ids, so each of its “subjects” is one recording.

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
particles = 0  # the profile's number
iterations = 0  # the profile's number
nn_iterations = 0  # the profile's number
trees = 100
lstm_units = 64
lstm_epochs = 0  # the profile's number

# %%
from coughbook import chapter
from coughbook.papers.albadr2022 import RATE, Albadr2022

run = chapter.start(Albadr2022, globals())  # checks the parameters
paper, sample, given = run.paper, run.sample, run.paper.given
examples = report.example_coughs(run)
report.data_section(run)

# %% [markdown]
# ## The method
#
# The figures use one example of each label. `given` holds the parameters.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Where the two examples come from", "code_prompt_hide": "Where the two examples come from"}
examples.about()

# %% [markdown]
# ### From sound to 13 numbers (Fig. 2)
#
# Every 10 ms, a frame of 25 ms gives a spectrum. Filters that are spaced as the ear spaces pitch sum it
# into [mel bands](#coughbook.features.log_mel_frames). A cosine transform of their logarithms gives the
# mel-frequency cepstral coefficients (MFCCs). Term 0 is the loudness, term 1 the tilt of the spectrum,
# and later terms its finer shape. The paper does not say how the frames become one vector, so we take each
# coefficient's mean.

# %%
import numpy as np

from coughbook import audio
from coughbook.audio import Signal
from coughbook.features import cepstral_coefficients, log_mel_frames
from coughbook.settings import split_list


def log_mel(signal: Signal, rate: int) -> np.ndarray:
    signal = audio.resample(signal, rate, RATE)  # 44.1 kHz
    return log_mel_frames(
        signal, RATE, pre_emphasis=given.pre_emphasis, bands=given.mel_bands
    )


def features(signal: Signal, rate: int) -> dict[str, float]:
    first = given.first_coefficient
    frames = cepstral_coefficients(log_mel(signal, rate), first + 13)
    summaries = {
        "mean": np.mean(frames, axis=0),
        "median": np.median(frames, axis=0),
        "sd": np.std(frames, axis=0),
    }
    return {
        f"mfcc{number}_{name}": summaries[name][number]
        for name in split_list(given.summary)  # by default, only the mean
        for number in range(first, first + 13)
    }


# %% tags=["remove-input"] mystnb={"image": {"alt": "Log mel energies and MFCCs over time for a negative and a positive cough."}}
energies = {
    label: log_mel(*audio.decode(path))
    for label, path in examples.paths.items()
}
cepstra = {
    label: cepstral_coefficients(each) for label, each in energies.items()
}
centred = {
    label: each - each.mean(axis=0) for label, each in cepstra.items()
}
report.frames_figure(
    {"mel band (ln energy)": energies, "MFCC, less its mean": centred},
    0.01,
    examples,
)

# %% [markdown]
# A microphone that favours some frequencies adds the same amount to every frame's MFCCs, so the mean keeps
# its mark. The mean also depends on how much of the recording is silence.
#
# ### The extreme learning machine
#
# An [extreme learning machine](#coughbook.models.ELM) (ELM) has one hidden layer of sigmoid units, whose
# weights are drawn at random and never trained. Let $H$ hold their outputs for the $N$ training
# recordings, and $T$ the labels as ±1. The output weights follow in one step, by least squares:
# $\beta = H^+ T$, where $H^+$ is the pseudo-inverse of $H$. This is the library's code:

# %% tags=["remove-input"]
from coughbook.models import ELM, hidden_outputs

report.source(hidden_outputs, ELM.fit)

# %% [markdown]
# ### The swarm (Fig. 3, Table 4)
#
# In [particle swarm optimisation](#coughbook.search.particle_swarm) (PSO), each *particle* is a whole
# hidden layer. Its *fitness* is the training error of the ELM that it makes, the paper's Eq. 3:
#
# $$f = \sqrt{\frac{1}{N} \sum_{j=1}^{N} \lVert (H\beta)_j - t_j \rVert^2}$$
#
# In each step, a particle keeps part of its velocity (the *inertia*). It is also pulled toward the best
# layer that it has found (the *cognitive* pull), and toward the best that any particle has found (the
# *social* pull).

# %% tags=["remove-input"]
from coughbook.search import move_particles, particle_swarm

report.source(move_particles)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The loop around that step", "code_prompt_hide": "The loop around that step"}
report.source(particle_swarm)

# %% [markdown]
# The paper runs a swarm of 50 particles for 100 steps, at each of 11 sizes from 100 to 600 hidden units,
# and reports the best size. Here is the whole [PSO-ELM](#coughbook.models.PSOELM) as a pipeline:

# %%
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler

from coughbook.evaluation import InnerFolds
from coughbook.models import PSOELM, SwarmSearchCV

swarm = PSOELM(
    particles=given.particles,
    iterations=given.iterations,
    inertia=0.7289,
    cognitive=1.496,
    social=1.496,
    max_velocity=2.0,
    floor=given.fitness_floor,  # a smaller fitness counts as zero
)
sizes, part = paper.sizes, InnerFolds(3, first_only=True)
if given.fitness == "training":  # Eq. 3
    best = GridSearchCV(
        swarm, {"hidden": sizes}, cv=part, error_score="raise"
    )
else:  # see the appendix
    best = SwarmSearchCV(swarm, sizes, error=given.fitness_error, cv=part)
scale = MinMaxScaler((-1, 1)) if given.scale_inputs else "passthrough"
pipeline = Pipeline([("scale", scale), ("model", best)])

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
# The paper describes no held-out recordings besides its test set. So in our reading of its test, the best
# of the 11 sizes is the one that tests best. The figure shows what happens when a part of the training set
# chooses instead, and then the strict test.

# %% tags=["remove-input"] mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the paper's test to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The values, the controls and the ROC curves", "code_prompt_hide": "The values, the controls and the ROC curves", "image": {"alt": "ROC curves under the paper's test, the strict test, both controls and shuffled labels."}}
report.controls_section(run)

# %% [markdown]
# ## Can Eq. 3 guide the swarm?
#
# With more hidden units than training recordings, $H\beta = T$ has more unknowns than equations. Almost any
# hidden layer then fits the training labels exactly, whatever they are. The paper's smallest network has
# 100 units for 62 recordings. We try plain ELMs of three sizes on one training set:

# %%
X, y = paper.training_part(run.X, sample)
elms = [ELM(hidden, random_state=0) for hidden in (5, 20, sizes[0])]
right = paper.illustration(  # kept with the results
    "plain ELMs",
    lambda: [sum(elm.fit(X, y).predict(X) == y) for elm in elms],
)
for elm, count in zip(elms, right, strict=True):
    print(f"{elm.hidden:3} units: {count} of {len(y)} right in training")

# %% tags=["remove-input"] mystnb={"image": {"alt": "The fitness of a new swarm's particles against the number of hidden units, and the best fitness over the iterations."}}
figure = report.not_run("the experiment swarm")
if given.wants("swarm"):
    figure = report.swarm_figure(
        paper.first_swarms(X, y),
        paper.convergence(X, y),
        sample,
        rows=len(y),
        floor=given.fitness_floor,
    )
figure

# %% [markdown]
# On the left is Eq. 3 for every particle of a new swarm. Once there are more units than recordings, it
# drops to the computer's rounding error, and no particle is better than another. On the right, a swarm
# makes progress only where the network is too small to fit every label.
#
# We count such rounding noise as zero, and let the first particle win the tie. That particle is the random
# layer of a plain ELM. In all thirteen scenarios, the size that the paper reports as best has more units
# than training recordings.
#
# ## What we found

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs the appendix's experiments", "code_prompt_hide": "Hide the code"}
run.readings()
run.learning_curve()
run.routes()
drawn = paper.scenarios(run.recordings)
for case in paper.tables(drawn):
    run.experiment(**case)
for choice in [*sizes, "test", "validation"]:
    hidden = choice if choice in sizes else 0  # 0 tries them all
    run.experiment(
        "sizes",
        {
            "pso-elm": paper.pipeline(
                "pso-elm", fitness="training", hidden=hidden
            )
        },
        paper.what_if(choose_on_test=choice != "validation"),
        variant=f"hidden={choice}",
    )
for guide in ("training", "validation", "test"):
    run.experiment(
        "fitness",
        {"pso-elm": paper.pipeline("pso-elm", fitness=guide)},
        paper.searches(choose_on_test=guide != "validation"),
        variant=f"fitness={guide}",
    )
for case in paper.pooled(drawn):
    run.experiment("pooled", **case)

# %% tags=["remove-input"]
finding = """
The paper reports an accuracy of {published accuracy:claim} on heavy coughs. On another sample of the same
size, from an excerpt of Coswara whose negatives may have other illnesses, our rebuild scores {published accuracy:ci}. As we read the
paper, its swarm has nothing to improve, because every candidate network already fits the training set
exactly. In our stricter five-fold test, the area under the ROC curve (AUC) is {strict auc:ci},
 where guessing gives 0.5. This covers one of the
paper's thirteen scenarios, and our recordings are not its own.
"""
found = """
**As we read Eq. 3, the swarm cannot help.** Our PSO-ELM gives the same answers as a plain ELM, so both
score {table9 published accuracy}. The paper reports {table9 published accuracy:claim} with the swarm and
{table10 model=elm published accuracy:claim} without it. We cannot explain that gap from Eq. 3, and the
authors' code may differ from our reading of their text.

**Some of our own score is selection.** Picking the best of 11 sizes on the test set gives {sizes
hidden=test published accuracy}. It gives {sizes hidden=test shuffled accuracy} even on shuffled labels,
where there is nothing to detect. When a validation part picks the size, the accuracy is {sizes
hidden=validation published accuracy:ci}, which guessing could give.

**No reading that we tried comes near the claim.** They score {readings published accuracy}. One of them
guides the swarm by the error on a validation part, so that it has work to do. That gives {readings
fitness=validation published accuracy}.

**A test set of 28 is easy to fit.** As a what-if, we let the swarm minimise the error on the test
recordings. It then scores {fitness fitness=test published accuracy} with the real labels, and {fitness
fitness=test shuffled accuracy} with shuffled ones. The paper describes no such search, and this is no
evidence that it ran one. It shows why a search of this size needs a test set that it never sees.

**The sample is small.** A model that hears no sound has an AUC of {metadata auc} here, against the
pipeline's {strict auc}, and 90 recordings cannot tell the two apart. One of the paper's baselines, an
LSTM on the single frames, has a strict AUC of {table11 model=lstm strict auc}, so there may be more to hear
than the means show. Another 90 recordings, or the paper's own, could also hold a stronger cue than ours.
"""
heavy = {"scenario": "cough-heavy"}
swarms = {
    "the swarm-tuned ELM": heavy | {"experiment": "table9"},
    "an ELM with no swarm": heavy
    | {"experiment": "table10", "model": "elm"},
}
top.update(report.summary(run, report.written(run, finding)))
report.written(run, found) or report.plain(
    run, report.contest(run, "published", swarms)
)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
from coughbook import course

course.section("albadr2022")

# %% [markdown]
# ## Appendix
#
# ### The paper's other results

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 2: the scenarios", "code_prompt_hide": "Table 2: the scenarios"}
import pandas as pd

facts = paper.claims.facts
named = {
    name: report.words(f"scenario={name}", paper.claims.words)
    for name in facts["per_class"]["values"]
}
ran = pd.DataFrame(
    {
        "scenario": named[name],
        "of each label": len(each) // 2,
        "in the paper": facts["per_class"]["values"][name],
        "people": each.describe_people(),
    }
    for name, each in drawn.samples.items()
)
reasons = pd.Series(drawn.missing, dtype=str)
why = report.say(
    *(
        f"{', '.join(names.map(named)).capitalize()}: {reason}"
        for reason, names in reasons.groupby(
            reasons, sort=False
        ).groups.items()
    )
)
(
    report.say(
        "A scenario is one kind of sound, or several kinds pooled, such as all three vowels. This run "
        f"covers {len(ran)} of the paper's {len(named)}."
    )
    + report.table(ran, "Recordings in each scenario.", sample)
    + report.folded("Why the others did not run", why)
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 9 and Figs. 4 to 7: the PSO-ELM", "code_prompt_hide": "Table 9 and Figs. 4 to 7: the PSO-ELM", "image": {"alt": "ROC curves of the PSO-ELM in the first split of the paper's test, for each scenario that ran."}}
rows = report.choose(run, "table9")
curves = report.choose(
    run, "table9", of="predictions", protocol="published"
)
kinds = curves["variant_code"].str.extract("(breath|cough|count|vowel)")[0]
curves = curves.assign(kind=kinds.str.title() + "s").query("repeat == 0")
chosen = report.choose(run, "table9", of="fits", protocol="published")
units = pd.DataFrame(
    {
        "scenario": named[name],
        "ours, over the repeats": f"{each['hidden'].min():.0f} to {each['hidden'].max():.0f}",
        "the paper": facts["hidden_units"]["values"][name],
    }
    for code, each in chosen.groupby("variant_code", sort=False)
    for name in [code.removeprefix("scenario=")]
)
about = """
The paper's G-mean is the square root of sensitivity times precision. The usual one has specificity in
place of precision. Our seconds are for one split on one core, with all the sizes, and our swarm stops
once its fitness is zero. The paper does not say what its times cover.
"""
report.together(
    report.paper_table(rows, "scenario", "Table 9.")
    + report.paper_table(
        rows, "scenario", "Table 9: counts and time.", counts=True
    )
    + report.table(
        units, "Table 9: the best number of hidden units.", sample
    )
    + report.prose(run, about),
    report.roc_curves(curves, "scenario", panels="kind"),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Tables 10 and 11: five baselines", "code_prompt_hide": "Tables 10 and 11: five baselines", "image": {"alt": "Accuracy of the five baselines in each scenario that ran, beside the paper's claims."}}
from coughbook.papers.albadr2022 import TABLES

page = report.xgboost_note(run, "table11", "XGBoost") + report.say(
    "The plain ELM and the one-layer network also report the best of the 11 sizes. The forest and "
    "XGBoost get the same 13 means, and the LSTM reads the frames in order."
)
for name in ("table10", "table11"):
    for model in TABLES[name]:
        rows = report.choose(run, name, model=model)
        title = report.words(f"{name};{model}", paper.claims.words)
        page += report.paper_table(rows, "scenario", f"{title}.")
        page += report.paper_table(
            rows, "scenario", f"{title}.", counts=True
        )
rows = report.choose(run, "table10", "table11", metric="accuracy").dropna(
    subset="value"
)
report.together(report.score_figure(rows, "model", panels="scenario"), page)

# %% [markdown]
# ### Three more questions

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "What does the best of 11 sizes add?", "code_prompt_hide": "What does the best of 11 sizes add?", "image": {"alt": "Accuracy at each hidden size and for the best size, in each repeat, on real and shuffled labels."}}
from scipy.stats import binom, binomtest

test, correct = (facts["split"][key] for key in ("test", "correct"))
low, high = binomtest(correct, test).proportion_ci()
beaten = (
    1 - binom.cdf(range(test), test, 0.5) ** 11
)  # that the best of 11 has over k right
rows = report.choose(run, "sizes", repeats=True, metric="accuracy")
report.together(
    report.score_figure(rows, "variant", panels="labels", hue="labels"),
    report.say(
        f"On the paper's {test} test recordings, one recording is worth {100 / test:.1f} points. Its "
        f"{correct} right answers have an exact 95% interval of {low:.1%} to {high:.1%}.",
        "Picking the best size lifts a score, but cannot by itself turn guessing into the paper's "
        f"result. The best of 11 independent guessers scores {beaten.sum() / test:.1%} on average, and "
        f"gets {correct} right once in {round(1 / beaten[correct - 1], -4):,.0f} tries. The 11 sizes "
        "share their training data, so they gain less from the choice than that.",
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "What if another error guides the swarm?", "code_prompt_hide": "What if another error guides the swarm?", "image": {"alt": "Balanced accuracy and AUC with the training, validation and test error as the fitness, on real and shuffled labels."}}
about = """
The swarm needs an error that differs between particles. The fair choice is the error on a validation
part of the training set. The error on the test set is **a what-if that the paper does not describe**.
It shows what a search of this size can yield, and not what the authors did.
"""
metrics = ["balanced_accuracy", "auc"]
rows = report.choose(run, "fitness", metric=metrics)
caption = f"The PSO-ELM on heavy coughs, over {paper.searches()[0].repeats} splits."
report.together(
    report.prose(run, about),
    report.score_figure(rows, "variant", hue="labels"),
    report.score_table(
        rows, ["variant", "labels"], caption, across="metric"
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "What if a person stays on one side?", "code_prompt_hide": "What if a person stays on one side?", "image": {"alt": "Balanced accuracy and AUC in the pooled scenarios, split by recording and by person, on real and shuffled labels."}}
about = """
In a pooled scenario one person gives up to three recordings, with the same microphone and the same
label. The paper does not say whether its people recur. Its own pooled scores are lower than its
single-sound ones. This comparison needs a dataset with several sounds, such as the whole of Coswara.

Read a pooled scenario's strict score with care. An ELM does worst with about as many units as training
recordings. The strict test picks the size on two thirds of the training set and then trains on all of
it, so it can land on that worst case.
"""
rows = report.choose(run, "pooled", metric=metrics)
report.together(
    report.prose(run, about),
    len(rows) and report.score_figure(rows, "variant", hue="labels"),
    report.score_table(
        rows, ["variant", "labels"], "The PSO-ELM.", across="metric"
    ),
)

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
#
# </details>

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The parameters of this run", "code_prompt_hide": "The parameters of this run"}
report.parameters_table(run)

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
