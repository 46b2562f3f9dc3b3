# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Awais et al. 2023: mean curves and a cat-and-mouse search

# %% tags=["remove-input", "verdict"]
from coughbook import report

top = report.opening()  # "What we found" puts the verdict here

# %% [markdown]
# ## The paper
#
# Awais et al. (2023), *Optimized DEC*
# ([doi:10.1016/j.bspc.2023.105026](https://doi.org/10.1016/j.bspc.2023.105026)), take a cough apart by its
# mean curves and measure the parts. Three neural networks vote on ten of those measures. A new optimiser,
# the modified cat and mouse based optimiser (MCMBO), picks the ten and sizes the networks. The paper calls
# the result MCMBO-ODEC, for optimised deep ensemble classifier, and reports that it beats four other
# optimisers. Our verdict uses the accuracy in its Table 3.
#
# ## The data
#
# The paper has two datasets: COUGHVID, and a small set from Kaggle that we call `kaggle-trial`. It
# describes no sampling, so we take every cough. In `kaggle-trial` most recordings are negative, so read the
# balanced accuracy beside the accuracy. Its positives and negatives also come from different sources, so
# no score on it is evidence about COVID-19.

# %% tags=["parameters", "hide-cell"] mystnb={"code_prompt_show": "Show the default parameters", "code_prompt_hide": "Hide the default parameters"}
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # quick or full
# Any of headline, waterfall, routes, readings, learning-curve,
# table2, table3, table4, table7, sweeps, search, weight, shortcuts:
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
components = 4
spline_degree = 3
feature_order = "listed"
most_recordings = 0
test_share = 0.25
score_all = False
validation_folds = 4
weighting = "printed"
cost = "error"
renew_n = False
population = 0  # the profile's number
iterations = 0  # the profile's number
epoch_share = 0.0  # the profile's number
learning_rate = 0.01
dnn_epochs = 75
rbf_hidden = 20

# %%
from coughbook import chapter
from coughbook.papers.awais2023 import RATE, Awais2023

run = chapter.start(Awais2023, globals())  # checks the parameters
paper, sample, given = run.paper, run.sample, run.paper.given
examples = report.example_coughs(run)
report.data_section(run)

# %% [markdown]
# ## The method
#
# Equation numbers are the paper's, and `given` holds the parameters.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Where the two examples come from", "code_prompt_hide": "Where the two examples come from"}
examples.about()

# %% [markdown]
# ### Mean curves (Eqs. 1 to 7)
#
# One spline runs through a signal's maxima, and another through its minima. Their mean is a slower copy of
# the signal, its [mean curve](#coughbook.features.mean_curve). As we read the paper, the first component
# is the signal minus its mean curve. The second is that curve minus its own mean curve, and so on.

# %%
from coughbook import audio
from coughbook.audio import Signal
from coughbook.features import mean_curve_components


def decompose(signal: Signal, rate: int) -> dict[str, Signal]:
    signal = audio.resample(signal, rate, RATE)  # 22,050 Hz
    found = mean_curve_components(
        signal, count=given.components, degree=given.spline_degree
    )
    return {f"c{number}": part for number, part in enumerate(found, 1)}


# %% tags=["remove-input"] mystnb={"image": {"alt": "A negative and a positive cough, each with its mean-curve components from fast to slow."}}
shown = {}
for label, path in examples.paths.items():
    pieces = decompose(*audio.decode(path))
    shown[label] = {"signal": sum(pieces.values())} | pieces
report.components_figure(shown, RATE, examples)

# %% [markdown]
# ### Three groups of features
#
# Each component gives its 13 mean MFCCs, [measures of its spectrum](#coughbook.features.Spectra) such as
# its three highest peaks, and six statistics such as its median. Each two neighbouring components also
# give four measures of how alike their spectra are. In our reading, with four components, that makes 140 features.

# %%
from itertools import pairwise

from coughbook.features import (
    Spectra,
    cepstral_coefficients,
    log_mel_frames,
    statistics,
)


def features(signal: Signal, rate: int) -> dict[str, float]:
    parts = decompose(signal, rate)
    spectra = {name: Spectra(part, RATE) for name, part in parts.items()}
    groups = {}
    for name, part in parts.items():
        frames = cepstral_coefficients(log_mel_frames(part, RATE))
        groups[f"mfcc:{name}"] = dict(enumerate(frames.mean(axis=0)))
    for name in parts:
        groups[f"spectral:{name}"] = spectra[name].summaries()
    for a, b in pairwise(parts):
        groups[f"spectral:{a}-{b}"] = spectra[a].against(spectra[b])
    for name, part in parts.items():
        groups[f"statistical:{name}"] = statistics(part)
    return {
        f"{group}:{name}": value
        for group, found in groups.items()
        for name, value in found.items()
    }


# %% [markdown]
# ### Three networks
#
# [The ensemble](#coughbook.models.DeepEnsemble) takes the mean of three probabilities. One comes from an
# ordinary dense network (DNN). The second comes from an LSTM, which is made for sequences. It gets all the
# features as a single time step, so it has nothing to remember. The third comes from a radial basis
# function (RBF) network, in which each unit responds to inputs near a centre of its own.

# %%
from coughbook.models import DeepEnsemble

ensemble = DeepEnsemble(
    ("dnn", "lstm", "rbf"),
    weighting=given.weighting,
    dnn_epochs=given.dnn_epochs,
    rbf_hidden=given.rbf_hidden,
    epoch_share=given.epoch_share,
    learning_rate=given.learning_rate,
)

# %% [markdown]
# ### The search
#
# A *chromosome* of 15 numbers describes one ensemble: ten features, a weight, two numbers of epochs and
# two numbers of hidden units. The paper maximises accuracy. We take a chromosome's *cost* to be its
# error on a validation part, which is set aside from the training set. The paper has ten chromosomes and 25 iterations.
#
# The better half of the chromosomes are mice, and the rest are cats. A cat at $x$ moves toward a mouse at
# $m$, and keeps the move if it lowers the cost:
#
# $$x' = x + u\,(m - N x), \qquad u \sim U(0, 1)$$
#
# Mice move in a similar way. In the original optimiser, CMBO, $N$ is 1 or 2 at random. The paper's one
# change is Eq. 22, which sets $N$ from the population's size and costs. This is
# [the library's code](#coughbook.search.cat_and_mouse) for both:

# %% tags=["remove-input"]
from coughbook.search import cat_and_mouse, modified_factor

report.source(modified_factor, cat_and_mouse)

# %% [markdown]
# Only with $N = 1$ does a cat head for the mouse. With our cost, small error rates give $N = 0$, and each of its numbers
# then grows. With a large $N$ they all fall. Ten of them are positions in the list of features, so the
# search drifts toward one end of that list.

# %%
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler

from coughbook.evaluation import InnerFolds
from coughbook.models import OptimisedEnsemble

search = OptimisedEnsemble(
    ensemble,
    method="mcmbo",
    options={"renew": given.renew_n},
    selected=10,
    population=max(2, given.population),
    iterations=given.iterations,
    cost=given.cost,
    order=given.feature_order,
    cv=InnerFolds(given.validation_folds, first_only=True),
)
pipeline = Pipeline([("scale", StandardScaler()), ("model", search)])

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
# The paper bases its Table 3 on a “learning percentage” that our copy does not give, so holding out a quarter
# of the files is our reading. It also cross-validates, in figures that we lack. The strict test has five
# folds, with each person on one side. In `kaggle-trial`, 12 of the 19 positives come from five people, so
# part of any drop at that step may be a leak in our split by file.

# %% tags=["remove-input"] mystnb={"image": {"alt": "AUC and balanced accuracy at each step from the paper's test to the matched one."}}
report.waterfall_figure(run)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The values, the controls and the ROC curves", "code_prompt_hide": "The values, the controls and the ROC curves", "image": {"alt": "ROC curves under the paper's test, the strict test, both controls and shuffled labels."}}
report.controls_section(run)

# %% [markdown]
# ## Does the optimiser beat guessing?
#
# We score MCMBO beside the paper's four rivals. Three of them imitate deer hunters (DHOA), chimps (ChOA)
# and sea lions (SLnO). We add random search, which guesses each chromosome. All start from the same
# chromosomes and get the same number of tries. We also score the ensemble with no search at all, on every
# feature, and two models that hear nothing.

# %%
from sklearn.dummy import DummyClassifier
from sklearn.tree import DecisionTreeClassifier

from coughbook.papers.awais2023 import CLASSIFIERS, OPTIMISERS

both = paper.table_protocols()  # the paper's test, and the strict one
searches = [f"{name}-odec" for name in OPTIMISERS]
run.experiment("table3", paper.pipelines(*searches), both)
run.experiment("table4", paper.pipelines(*CLASSIFIERS), both)
deaf = {
    "sampling-rate": DecisionTreeClassifier(),
    "always-negative": DummyClassifier(strategy="constant", constant=0),
}
run.experiment("shortcuts", deaf, both, X=sample.table[["sample_rate"]])

# %% tags=["remove-input"] mystnb={"image": {"alt": "Accuracy and balanced accuracy of the ensemble tuned by five optimisers, by random search and not at all, and of two models that hear nothing."}}
rivals = report.choose(
    run,
    "table3",
    "table4",
    "shortcuts",
    model=[*searches, "ensemble", *deaf],
    metric=["accuracy", "balanced_accuracy"],
).drop_duplicates(["model", "score"])
report.score_figure(rivals, "model")

# %% [markdown]
# ## What we found

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs the appendix's experiments", "code_prompt_hide": "Hide the code"}
from coughbook.papers.awais2023 import GROUPS

run.readings()
run.learning_curve()
run.routes()
untuned, tuned = paper.pipelines("ensemble"), paper.pipelines("mcmbo-odec")
for group in GROUPS:
    columns = run.X.filter(regex=f"^{group}")
    run.experiment(
        "table2", untuned, both, X=columns, variant=f"features={group}"
    )
run.experiment("table2", untuned, both, variant="features=fused")
run.experiment("table2", tuned, both, variant="features=optimal")
for models, inputs in paper.rivals(sample) if given.wants("table7") else ():
    run.experiment("table7", models, both, X=inputs, timed=True)
run.experiment("table7", tuned, both, timed=True)
for point, split in paper.sweeps().items():
    models = paper.pipelines(*searches, *CLASSIFIERS)
    run.experiment("sweeps", models, [split], variant=point)
models = paper.pipelines(
    "mcmbo-odec", "cmbo-odec", "random-odec", cost="error"
)
run.experiment("search", models, [paper.published()], variant="cost=error")
models = paper.pipelines("mcmbo-odec", cost="inverse")
run.experiment(
    "search", models, [paper.published()], variant="cost=inverse"
)
for form in ("printed", "scaled"):
    for w in (0.01, 0.99):
        models = paper.pipelines("ensemble", weighting=form, weight=w)
        run.experiment(
            "weight",
            models,
            both[:1],
            variant=f"weighting={form};weight={w}",
        )

# %% tags=["remove-input"]
finding = """
The paper reports an accuracy of {published accuracy:claim} on a small Kaggle set, and on our copy that number is
within reach. Our rebuild scores {published accuracy} when we hold out a quarter of the files, {readings
score_all=true published accuracy} in one four-fold cross-validation by file, and {strict accuracy} with each
person kept on one side. But a model that knows only each file's sampling rate scores {shortcuts
model=sampling-rate published accuracy}, because the two labels come from different sources. We cannot tell the
paper's optimiser from random search, though this set is a poor test of one. The paper reports nearly the same
accuracy on COUGHVID, of which we hold too little to test it.
"""
found = """
**The number can come back, on data where no score is evidence about COVID-19.** Our copy of the paper does not
give its split. Our
hold-outs give {published accuracy:ci}, and cross-validation with two to five folds gives {sweeps
model=mcmbo-odec folds=2,3,4,5 published accuracy}. Always answering "negative" would score {shortcuts
model=always-negative published accuracy}. Every negative in our copy is sampled at 22,050 Hz, and every
positive at a higher rate. Converting them to one rate does not hide their source: the quietest fifth of
each recording has an AUC of {background auc}.

**We cannot tell MCMBO from random search.** On the same splits it scores {table3 model=mcmbo-odec
published accuracy}, and random search {table3 model=random-odec published accuracy}. Their balanced
accuracies differ by {table3 model=mcmbo-odec published balanced_accuracy minus table3 model=random-odec
published balanced_accuracy:ci}. The ensemble with no search, on all 140 features, scores {table4
model=ensemble published accuracy}.

**This dataset is a poor test of any optimiser.** Its validation part has only three or four positives, so
many chromosomes make no error there, and a search cannot tell the good ones from the lucky ones. With
twice the validation part, MCMBO scores {readings validation_folds=2 published accuracy}. Reversing or
shuffling our order of the features gives {readings feature_order=reversed,shuffled published accuracy}.
On standard test functions, in the appendix, MCMBO beats random search if the costs lie between 0 and 1.
It does not beat CMBO there, except where the minimum lies at zero.

**As printed, the weight in the chromosome has no effect.** Eq. 27 turns the features F into
wF + (1 − w)F, which is F. Going from the least weight to the greatest changes none of our predictions.
"""
mcmbo = {"experiment": "table3", "model": "mcmbo-odec"}
others = {
    "random search": mcmbo | {"model": "random-odec"},
    "the untuned ensemble": {"experiment": "table4", "model": "ensemble"},
}
top.update(report.summary(run, report.written(run, finding)))
report.written(run, found) or report.plain(
    run,
    *(
        report.contest(run, "published", {"MCMBO": mcmbo, name: rival})
        for name, rival in others.items()
    ),
)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
from coughbook import course

course.section("awais2023")

# %% [markdown]
# ## Appendix
#
# ### The paper's other results
#
# On `kaggle-trial` these stand beside the paper's Dataset 2, and on any other data beside its Dataset 1.

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Table 2: which features?", "code_prompt_hide": "Table 2: which features?", "image": {"alt": "Accuracy with each group of features, all of them and the optimised ten, beside the paper's claims."}}
rows = report.choose(run, "table2")
report.together(
    report.score_figure(rows[rows["metric"] == "accuracy"], "variant"),
    report.paper_table(rows, "features", "Table 2.", turned=True),
    report.say(
        "The first four columns are the untuned ensemble, on one group of features or on all. The last "
        "is MCMBO-ODEC. A dash is a score that some repeat leaves undefined, as precision is when "
        "nothing is called positive."
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Tables 3 and 4: which optimiser, and which classifier?", "code_prompt_hide": "Tables 3 and 4: which optimiser, and which classifier?"}
(
    report.paper_table(
        report.choose(run, "table3"), "model", "Table 3.", turned=True
    )
    + report.paper_table(
        report.choose(run, "table4"), "model", "Table 4.", turned=True
    )
    + report.score_table(
        rivals, "model", "The values of our comparison above."
    )
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Tables 6 and 7: three other systems", "code_prompt_hide": "Tables 6 and 7: three other systems", "image": {"alt": "Accuracy of MCDM, GMM-UBM, the HMM and MCMBO-ODEC, beside the paper's claims."}}
about = """
Multi-criteria decision making (MCDM) trains ten ordinary classifiers and picks one by eight criteria.
A Gaussian mixture with a universal background model (GMM-UBM) and a hidden Markov model (HMM) each fit
one model to the MFCC frames of each label. They answer with the label whose model fits a recording
better. Our seconds are for one split on one core. The paper does not say what its times cover.
"""
rows = report.choose(run, "table7")
report.together(
    report.prose(run, about),
    report.score_figure(rows[rows["metric"] == "accuracy"], "model"),
    report.xgboost_note(run, "table7", "MCDM, which includes XGBoost")
    + report.paper_table(rows, "model", "Table 7.", turned=True)
    + report.paper_table(
        rows, "model", "Table 6.", counts=True, turned=True
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Figs. 8 to 15: folds and training shares", "code_prompt_hide": "Figs. 8 to 15: folds and training shares", "image": {"alt": "Ten metrics of the optimisers or the classifiers, against the number of folds or the share of recordings used for training."}}
from coughbook.papers.awais2023 import TEN_METRICS

about = """
Each point comes from a single run, split by recording, so much of what separates the lines is chance.
Where no optimiser improves on their common start, their lines meet. Our copy of the paper lacks these
figures, so there are no claims to draw. The optimisers come first, and then the classifiers.
"""
figures = []
for models in (searches, CLASSIFIERS) if "sweeps" in run.results else ():
    rows = report.choose(run, "sweeps", model=models, metric=TEN_METRICS)
    figures.append(report.score_lines(rows, "folds"))
    figures.append(
        report.score_lines(rows, "training", label="training (%)")
    )
report.together(report.prose(run, about), *figures or [report.not_run()])

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Eqs. 4 to 7: the empirical period and frequency", "code_prompt_hide": "Eqs. 4 to 7: the empirical period and frequency"}
import pandas as pd

from coughbook.features.mean_curves import empirical_waveform

waves = {
    name: empirical_waveform(each, RATE)
    for name, each in shown["positive"].items()
}
waves = (
    pd.DataFrame(waves).T.rename(index=report.words).rename_axis("curve")
)
caption = (
    "The positive example. The mode is the mean of a curve's numbers of maxima and minima, and gives a "
    "period in seconds and a frequency in Hz. They are not among the paper's features."
)
report.table(waves, caption, examples, digits=".5g")

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "What the paper's printed scores seem to count", "code_prompt_hide": "What the paper's printed scores seem to count"}
about = """
NPV aside, the paper's scores for its rival methods fit an unusual way of counting. Each label is written *one-hot*,
so that class 2 of three becomes 0, 1, 0, and every digit is predicted and scored as a separate yes or no. With two
classes that leaves an accuracy as it is. With COUGHVID's three classes it raises one, because a wrong
answer spoils only two digits of three: 85% would count as 90%. If so, those scores cannot be compared
with ours.

The proposed model's scores in Tables 2 to 4 do not follow this pattern. Those in Table 7 do: they fit
163 right of 166 recordings for Dataset 2, and a test set of 185 recordings for Dataset 1. The paper
describes two classes and no such counting. This is our inference from printed numbers, and does not show
how they were made.
"""
report.prose(run, about)

# %% [markdown]
# The arithmetic is on [the page about printed numbers](../book/printed-numbers.ipynb).
#
# ### More on the search

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The course of each search", "code_prompt_hide": "The course of each search", "image": {"alt": "The least validation error by iteration for each optimiser, and for MCMBO with each of two costs."}}
about = """
Each line is the mean over the splits, and its band is their range. The paper maximises accuracy, and an
optimiser lowers a cost, so that cost may be the error rate or 1 / accuracy. The choice matters only to
MCMBO, whose N depends on the size of the costs. A lower validation error need not carry over to the
test set, since the best of many tries is partly luck.
"""
own, lines = paper.claims.words, {}
fits = report.choose(run, "search", of="fits")
for name, code in (
    fits[["model_code", "variant_code"]].drop_duplicates().to_numpy()
):
    lines[report.words(f"{name};{code}", own)] = "search", name, code
first = {own[name]: ("table3", name, "") for name in searches}
rows = report.choose(
    run, "search", metric=["accuracy", "balanced_accuracy", "auc"]
)
report.together(
    report.prose(run, about),
    report.convergence_figure(
        run, {"Table 3's searches": first, "The two costs": lines}
    ),
    report.score_table(
        rows, ["model", "cost"], "On the paper's test.", across="metric"
    ),
    report.say(
        *(
            f"With the {report.words(code, own)} as the cost, MCMBO's N is about {each['N'].mean():.0f}."
            for code, each in fits.query(
                "model_code == 'mcmbo-odec'"
            ).groupby("variant_code")
        )
    ),
)

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The optimisers on standard test functions", "code_prompt_hide": "The optimisers on standard test functions"}
from coughbook.search.trials import standard_trials

about = """
Test functions have no validation luck. The table gives the cost that is left after the paper's number
of tries, as a share of the starting cost. Lower is better, and 1 means that no try beat the start.

A method that drifts toward zero looks good when the minimum is at the *centre*, so in two of each
function's three forms it is *moved*. *Raw* costs are large, and make MCMBO's N huge. *Scaled* costs are
squeezed into the range 0 to 1 without changing their order, which gives an N of about 2 or 3.
"""
page = report.not_run("the experiment search")
if given.wants("search"):
    seeds = 5 if given.quick else 30
    left = paper.illustration(
        "standard trials",
        lambda: standard_trials(
            OPTIMISERS, seeds=seeds, population=10, iterations=25
        ),
    )
    caption = f"15 dimensions, 260 tries; the median of {seeds} seeds."
    page = report.prose(run, about) + report.table(
        left.rename(columns=own), caption, digits=".3f"
    )
page

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "Does the weight of Eq. 27 change any prediction?", "code_prompt_hide": "Does the weight of Eq. 27 change any prediction?"}
page = report.not_run("the experiment weight")
if "weight" in run.results:
    answers = run.results["weight"].predictions.pivot(
        index=["repeat", "recording"], columns="variant", values="predicted"
    )
    page = report.say(
        "We train the untuned ensemble with a weight w of 0.01, and again with 0.99."
    )
    for form, words in (
        ("printed", "wF + (1 − w)F, as printed"),
        ("scaled", "wF"),
    ):
        low, high = (
            answers[f"weighting={form};weight={w}"] for w in (0.01, 0.99)
        )
        page += report.say(
            f"With the features F weighted as {words}, that changes {(low != high).sum() or 'none'} "
            f"of {len(answers):,} predictions."
        )
page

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
# | Gives 96% in its abstract, and other accuracies in Tables 3 and 7. | The verdict uses Table 3, and says where the abstract's figure would change it. As we read its relative gains, most [imply slightly lower scores](../book/printed-numbers.ipynb). | |
# | Does not say which recordings or labels it took, or the size of Dataset 2. | Every usable COVID-19 or healthy cough, as two classes, at 22,050 Hz. As the paper's size we count the corpus: 25,000, or the 166 files of `kaggle-trial`. | `most_recordings` |
# | Defines the envelopes and the mean curve, and not the components. | Differences of successive mean curves, and the last curve. The method's own paper optimises each mean curve and takes the slowest component out first. We have only its abstract, so ours is a simpler stand-in with neither. | `components`, `spline_degree` |
# | Prints Eq. 7 as the mode times the length, in our copy. | The mode over the length, the inverse of Eq. 6. | |
# | Names the features of "the decomposed signal", without sizes. | Each component's, as listed above. The MFCCs are those of the [Albadr chapter](albadr2022.ipynb). The statistics have their standard definitions, where Eqs. 12 to 14 differ. | |
# | Uses the cross-spectral density and coherence, which need two signals. | Successive components. | |
# | Does not mention scaling. | z-scores, fitted to the training set. | |
# | Gives Eq. 27, in which the weight cancels. | As printed. | `weighting` |
# | Has a chromosome of 15, and says that the features lie between 1 and 10. | Ten indices into all the fused features. An index may repeat. The features run from the MFCCs to the statistics. | `feature_order`, `population`, `iterations` |
# | Gives few details of the networks. | One hidden layer and a softmax each, Adam at 0.01, batches of 32. The DNN has 75 epochs, and the RBF network 20 trainable centres. | `learning_rate`, `dnn_epochs`, `rbf_hidden`, `epoch_share` |
# | Maximises accuracy, and does not say on which recordings. | The error rate on a quarter of the training part. The winner is trained again on all of it. | `cost`, `validation_folds` |
# | Calls the better half cats in its prose, and mice in Eqs. 19 and 20. | Mice. | |
# | Lists Eq. 22 both before and inside the loop of Algorithm 1, and calls Y the population. | Once, from the first costs, with Y = 10. | `renew_n` |
# | Cites DHOA, ChOA and SLnO. | The equations of public implementations, which we have not confirmed against those papers. Points are clipped to the bounds. | |
# | Bases Table 3 on a "learning percentage" that our copy does not give. Our copy also lacks the sweeps' axes. | 75/25 by recording; 2 to 5 folds; 35, 55, 75 and 85%. Its rivals' scores on Dataset 2 fit whole counts out of 166, the number of files. Cross-validation is one way to get that total, and `score_all` runs it. | `test_share`, `score_all` |
# | Does not say which classifier Table 2 uses. Cites other studies for its CNN and its plain ensemble. | Our untuned ensemble for both. The CNN is a stand-in, with 16 filters along the fused vector, 64 dense units and Adam at 0.001. | |
# | Cites MCDM. | From that paper's abstract and second-hand accounts, unconfirmed: 193 mean features; each classifier plain, with SMOTE, and with one setting tuned; entropy weights and TOPSIS on one validation part. We leave out its feature elimination, its threshold moving and its hard ensemble. | |
# | Cites GMM-UBM and an HMM. | 16 diagonal Gaussians with adapted means; 5 states for each label. Both get the MFCCs of the loudest 3 s, and equal priors. | |
# | Lists a complexity (Table 5) and "configurations" (Table 8). | Left out. Table 8's values near 1 suggest the cost 1 / accuracy. | |
#
# </details>

# %% tags=["remove-input", "hide-output"] mystnb={"code_prompt_show": "The parameters of this run", "code_prompt_hide": "The parameters of this run"}
report.parameters_table(run)

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
