# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Awais et al. 2023: mean curves and a cat-and-mouse search
#
# Awais et al. (2023), *Optimized DEC* ([doi:10.1016/j.bspc.2023.105026](https://doi.org/10.1016/j.bspc.2023.105026)),
# take a cough apart by its mean curves and measure the parts. Three neural networks vote on ten of
# those measures. A new optimiser, the modified cat and mouse based optimiser (MCMBO), picks the ten
# and sizes the networks. They call the result an optimised deep ensemble classifier (ODEC).
#
# A new optimiser raises a plain question: does it beat guessing? This chapter builds the system and
# its rivals, and adds random search with the same number of tries.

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
population = 0
iterations = 0
epoch_share = 0.0
learning_rate = 0.01
dnn_epochs = 75
rbf_hidden = 20

# %% [markdown]
# ## Summary

# %% tags=["hide-input"] mystnb={"code_prompt_show": "Show the code that runs it", "code_prompt_hide": "Hide the code that runs it"}
import pandas as pd

from coughbook import audio, chapter, course, report
from coughbook.features.mean_curves import empirical_waveform
from coughbook.papers import awais2023
from coughbook.search.trials import standard_trials

run = chapter.start(awais2023.PAPER, globals())  # checks, then loads
paper, sample = run.paper, run.sample
run.headline()
run.readings()  # the summary rests on all of these as well
run.learning_curve()
run.routes()
run.experiment("table3", **paper.table3())
run.experiment("table4", **paper.table4())
run.experiment("shortcuts", **paper.shortcuts(sample))
for case in paper.sweep_cases():
    run.experiment("sweeps", **case)

# %% tags=["remove-input", "verdict"]
report.summary(run)

# %% [markdown]
# The pipeline that we rebuilt has these steps:

# %% tags=["remove-input"]
given = run.parameters
report.pipeline_diagram(
    {
        "Take apart": f"{given.components} components, by mean curves",
        "Measure": "MFCCs, spectral peaks and statistics of each",
        "Search": "MCMBO picks 10 features and the networks' sizes",
        "Classify": "three small networks, averaged",
    }
)

# %% [markdown]
# ## The headline scores
#
# The *headline* is the pipeline that the paper proposes, MCMBO-ODEC, and the claims are those of its
# Table 3. On `kaggle-trial` we compare with the paper's Dataset 2. On any other data we compare with
# its Dataset 1, which is COUGHVID. We score the pipeline in several ways, which we call *protocols*:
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
# In `kaggle-trial` the sampling rate alone gives the label, as question 3 below shows when the chapter
# runs on it. So no score on that dataset, however high, is evidence about COVID-19.
#
# The paper's COUGHVID scores for its rival methods look as if they were counted over three classes. If
# so, they cannot be compared with ours. That is [our inference from its
# tables](#what-do-the-printed-scores-count).

# %% [markdown]
# ## The data
#
# The paper describes no sampling, so we take every cough. Where one label is the more common, read
# the balanced accuracy beside the accuracy.

# %% tags=["remove-input"]
report.data_section(run)

# %% [markdown]
# ## The pipeline
#
# We follow two recordings, one of each label, through the steps.

# %%
examples = report.example_coughs(run)
examples.about()

# %% [markdown]
# ### Mean curves (Eqs. 1 to 7)
#
# One B-spline runs through a signal's maxima and another through its minima. Their mean is a slower
# copy of the signal, its *mean curve*. In empirical mean curve decomposition (EMCD), as we read it,
# the first component is the signal minus its mean curve. The second is that curve minus its own mean
# curve, and so on.

# %% mystnb={"image": {"alt": "A negative and a positive cough, each with its mean-curve components from fast to slow."}}
features = paper.extractor()
paths, parts = examples.paths, {}
for label, path in paths.items():
    found = features.decompose(*audio.decode(path))
    parts[label] = {"signal": sum(found.values())} | found
report.components_figure(parts, awais2023.RATE, examples)

# %% [markdown]
# Eqs. 4 to 7 describe a curve by its extrema alone. The *mode* is the mean of its numbers of maxima
# and minima, and gives an empirical period and frequency. They are not among the paper's features.

# %%
waveforms = pd.DataFrame(
    {
        name: empirical_waveform(part, awais2023.RATE)
        for name, part in parts["positive"].items()
    }
)
caption = "The positive example. Periods in seconds, frequencies in Hz."
report.table(
    waveforms.T.rename(
        index=report.words, columns=report.words
    ).rename_axis("curve"),
    caption,
    examples,
    digits=".5g",
)

# %% [markdown]
# ### Three groups of features
#
# The paper calls all three groups together the *fused* features.
#
# - **MFCCs:** 13 for each component, averaged over time.
# - **Spectral:** for each component, the level, frequency and width of its three highest spectral
#   peaks, and the mean and SD of its spectrogram and its short-time Fourier transform (STFT). For each
#   two neighbouring components, the mean and the peak of their cross-spectral density and of their
#   coherence. Those say how alike the two are at each frequency.
# - **Statistical:** six statistics of each component's samples, such as the median.

# %%
values = pd.Series(features(*audio.decode(paths["positive"])))
by_group = values.groupby(lambda name: name.split(":")[0], sort=False)
summary = pd.DataFrame(
    {
        "features": by_group.size(),
        "one of them": by_group.apply(
            lambda group: report.words(group.index[2])
        ),
        "its value": by_group.apply(lambda group: group.iloc[2]),
    }
)
report.table(
    summary.rename(report.words).rename_axis("group"),
    "The positive example.",
    examples,
)

# %% [markdown]
# ### The ensemble
#
# Three networks each give a probability, and the ensemble takes their mean. The first, which the paper
# calls a DNN, is an ordinary dense network. The second is an LSTM, a network made for sequences. It
# gets all the features as a single time step, so it has nothing to remember and works much like the
# first. The third is a radial basis function (RBF) network, in which each unit responds to inputs near
# a centre of its own.
#
# ### The search
#
# A *chromosome* of 15 numbers describes one ensemble: ten features, a weight, the epochs of the LSTM
# and of the RBF network (50 to 100), and the hidden units of the DNN and of the LSTM (5 to 255). Its
# *cost* is that ensemble's error on a *validation part*, which is set aside from the training set. The
# paper has ten chromosomes and 25 iterations, and so does our full profile. The quick profile has
# fewer.
#
# The better half are mice and the rest are cats. A cat at $x$ moves toward a mouse at $m$, and keeps
# the move if it lowers the cost:
#
# $$x' = x + u\,(m - N x), \qquad u \sim U(0, 1)$$
#
# Mice move in a similar way. In the original CMBO, $N$ is 1 or 2 at random. The paper's one change is
# Eq. 22, which sets $N$ from the population's size $Y$ and its costs $F$:
#
# $$N = \operatorname{round}\left[Y \left(\frac{\min F + \max F}{2}\right)^2\right]$$
#
# Only with $N = 1$ does a cat head for the mouse. With $N = 0$ each of its 15 numbers, or *genes*,
# grows, and with a large $N$ they fall to their lower bounds. Ten genes are positions in the list of
# features, so the search drifts toward one end of that list, and its order matters. Ours run from the
# MFCCs to the statistics.

# %%
budget = paper.budget
tries = budget["population"] * (budget["iterations"] + 1)
print(
    f"In this run, {budget['population']} chromosomes change for "
    f"{budget['iterations']} iterations: {tries} tries in a search."
)

# %% [markdown]
# ## The paper's results beside ours
#
# ### Table 2: which features?
#
# The first four columns are the untuned ensemble on one group of features or on all. The last is
# MCMBO-ODEC.

# %% mystnb={"image": {"alt": "Accuracy with each group of features, all of them and the optimised ten, beside the paper's claims."}}
if run.parameters.wants("table2"):
    for case in paper.table2(run.X):
        run.experiment("table2", **case)
report.score_figure(
    report.choose(run, "table2", metric="accuracy"), "variant"
)

# %% tags=["remove-input"]
published, strict = paper.table_protocols()
rows = report.choose(run, "table2")
report.paper_table(rows, "features", "Table 2.", turned=True) + report.say(
    f"In Tables 2 to 7, published is {published.repeats} × {published.split.describe()} and strict "
    f"is {strict.split.describe()}. A dash is a score that some repeat leaves undefined, as precision "
    "is when nothing is called positive."
)

# %% [markdown]
# ### Table 3: which optimiser?
#
# The rivals imitate deer hunters (DHOA), chimps (ChOA) and sea lions (SLnO). All start from the same
# chromosomes and get the same number of tries. Random search is our addition.

# %% mystnb={"image": {"alt": "Accuracy and AUC of the ensemble tuned by five optimisers and by random search, beside the paper's claims."}}
report.score_figure(
    report.choose(run, "table3", metric=["accuracy", "auc"]), "model"
)

# %% tags=["remove-input"]
rows = report.choose(run, "table3")
page = report.paper_table(rows, "model", "Table 3.", turned=True)
scores = ["published accuracy", "strict balanced_accuracy", "strict auc"]
rows = report.choose(run, "table3", score=scores)
page + report.score_table(rows, "model", "The same, with random search.")

# %% [markdown]
# ### Table 4: which classifier?
#
# All but the last get the fused features. The ensemble's members have settings in the middle of the
# chromosome's ranges.

# %% mystnb={"image": {"alt": "Accuracy of a CNN, the three members, the untuned ensemble and MCMBO-ODEC, beside the paper's claims."}}
report.score_figure(
    report.choose(run, "table4", metric="accuracy"), "model"
)

# %% tags=["remove-input"]
report.paper_table(
    report.choose(run, "table4"), "model", "Table 4.", turned=True
)

# %% [markdown]
# ### Tables 6 and 7: three other systems
#
# Multi-criteria decision making (MCDM) trains ten ordinary classifiers and picks one by eight
# criteria. A Gaussian mixture with a universal background model (GMM-UBM) and a hidden Markov model
# (HMM) each fit one model to the MFCC frames of each label. They answer with the label whose model
# fits a recording better.

# %% mystnb={"image": {"alt": "Accuracy of MCDM, GMM-UBM, the HMM and MCMBO-ODEC, beside the paper's claims."}}
for case in paper.table7(sample):
    run.experiment("table7", **case)
report.score_figure(
    report.choose(run, "table7", metric="accuracy"), "model"
)

# %% tags=["remove-input"]
caption = (
    "Table 6. Our seconds are for one split on one core, and for MCMBO-ODEC they are the time "
    "that its search took before it was cached. The "
    "paper does not say what its times cover."
)
rows = report.choose(run, "table7")
(
    report.xgboost_note(run, "table7", "MCDM, which includes XGBoost")
    + report.paper_table(rows, "model", "Table 7.", turned=True)
    + report.paper_table(rows, "model", caption, counts=True, turned=True)
)

# %% [markdown]
# ### Figs. 8 to 15: folds and training shares
#
# Each point comes from a single run, split by recording, so much of what separates the lines is
# chance. All optimisers start from the same chromosomes. Where none of them improves on that start,
# their lines meet. Our copy of the paper lacks these figures, so there are no claims to draw. First,
# the optimisers:

# %%
optimisers = [f"{name}-odec" for name in awais2023.OPTIMISERS]
ten = awais2023.TEN_METRICS
tuned = report.choose(run, "sweeps", model=optimisers, metric=ten)
others = report.choose(
    run, "sweeps", model=awais2023.CLASSIFIERS, metric=ten
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Ten metrics of the six optimisers against the number of folds."}}
report.score_lines(tuned, "folds")

# %% tags=["remove-input"] mystnb={"image": {"alt": "Ten metrics of the six optimisers against the share of recordings used for training."}}
report.score_lines(tuned, "training", label="training (%)")

# %% [markdown]
# Then the classifiers:

# %% tags=["remove-input"] mystnb={"image": {"alt": "Ten metrics of the six classifiers against the number of folds."}}
report.score_lines(others, "folds")

# %% tags=["remove-input"] mystnb={"image": {"alt": "Ten metrics of the six classifiers against the share of recordings used for training."}}
report.score_lines(others, "training", label="training (%)")

# %% [markdown]
# ### What do the printed scores count?
#
# The paper's scores for its rival methods have proportions that an unusual way of counting would give.
# In that way, each label is written *one-hot*: class 2 of three becomes 0, 1, 0. Every one of those
# digits is then scored as a separate yes or no. With three classes there are twice as many noes as
# yeses, and with two classes equally many.

# %% tags=["remove-input"]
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
            f"Counted that way, our accuracy under the published protocol stays {ours:.1%} with two classes, "
            "and sensitivity, specificity and precision all take that same value. Over three classes, the "
            f"same share of errors would count as {(1 + 2 * ours) / 3:.1%}, since a wrong answer spoils only two digits of three."
        )
page

# %% [markdown]
# The totals in the table's last row fit that way of counting. COUGHVID has three classes (healthy,
# symptomatic and COVID-19), so its noes are twice its yeses. `kaggle-trial` has two classes and 166
# files, which gives 166 of each. Where a rival's sensitivity and specificity differ on those two
# classes, the counts fit only if each digit was predicted separately, so that a recording could get no
# class or both.
#
# The proposed model's scores in Tables 2 to 4 do not follow this pattern. Its scores in Table 7 do: they
# fit 163 right of 166 recordings for Dataset 2, and a test set of 185 recordings for Dataset 1.
#
# The first line of our table is a separate matter, and counts the proposed model three times, once in
# each of the paper's tables. The negative predictive value (NPV) and
# the specificity are different ratios, and agree only if there are as many false negatives as false
# positives. These are patterns in printed numbers, and do not show how the numbers were made.
#
# ## Four questions
#
# ### 1. Does MCMBO beat CMBO, or random search?
#
# We first compare them on the coughs. Each line is the mean over the published splits, and its band is
# their range. The paper maximises accuracy, and an optimiser lowers a cost, so that cost may be the
# error rate or 1 / accuracy. The choice matters only to MCMBO, because $N$ depends on the size of the
# costs. With 1 / accuracy, $N$ is at least the number of chromosomes.

# %% mystnb={"image": {"alt": "The least validation error by iteration for each optimiser, and for MCMBO with each of two costs."}}
own, contest = paper.claims.words, {}
for case in paper.search_cases():
    run.experiment("search", **case)
    for name in case["models"]:
        title = report.words(f"{name};{case['variant']}", own)
        contest[title] = "search", name, case["variant"]
searched = {own[name]: ("table3", name, "") for name in optimisers}
report.convergence_figure(
    run, {"Table 3's searches": searched, "The two costs": contest}
)

# %% tags=["remove-input"]
rows = report.choose(
    run, "search", metric=["accuracy", "balanced_accuracy", "auc"]
)
caption = "What the searches score on the test set, under published."
page = report.score_table(rows, ["model", "cost"], caption, across="metric")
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
            f"With {words} as the cost, MCMBO's starting N was {N.min():.0f} at "
            f"least and {N.max():.0f} at most."
            for variant, words in (
                ("cost=error", "the error rate"),
                ("cost=inverse", "1 / accuracy"),
            )
            for N in [fits["N"].unstack().loc["mcmbo-odec", variant]]
        ),
        "Some tries repeat an earlier chromosome. MCMBO trains "
        f"{trained['mcmbo-odec', 'cost=error']:.0f} different ensembles on average "
        f"with the error rate, and {trained['mcmbo-odec', 'cost=inverse']:.0f} with "
        f"1 / accuracy, of {tries} tries.",
    )
page if "search" in run.results else report.not_run("the experiment search")

# %% [markdown]
# A lower validation error need not carry over to the test set: the best of many tries on one
# validation part is partly luck.
#
# So we also compare the optimisers on standard test functions, where there is no luck of that kind.
# The table gives the cost that is left after the paper's number of tries, as a share of the starting
# cost. Lower is better, and 1 means that no try beat the start.
#
# Each function comes in three forms. A method that drifts toward zero looks good when the minimum is
# at the *centre*, so in two forms the minimum is *moved*. *Raw* costs are large, and make MCMBO's $N$
# huge. *Scaled* costs are squeezed into the range 0 to 1 without changing their order, which gives an
# $N$ of about 2 or 3.

# %%
page = report.Html()
if run.parameters.wants("search"):
    seeds = 5 if run.parameters.quick else 30
    left = paper.illustration(
        "standard trials",
        lambda: standard_trials(
            awais2023.OPTIMISERS, seeds=seeds, population=10, iterations=25
        ),
    )
    fair = left.filter(like="moved, scaled", axis="index")
    caption = f"15 dimensions, 260 tries; the median of {seeds} seeds."
    page = report.table(
        left.rename(columns=own), caption, digits=".3f"
    ) + report.say(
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

# %% [markdown]
# ### 2. Does the weight change any prediction?
#
# Eq. 27 weights the chosen features $F$ as $wF + (1 - w)F$, which is $F$ for any $w$. We train the
# untuned ensemble with the least and the greatest weight, and also with the equation read as $wF$.

# %%
for case in paper.weight_cases():
    run.experiment("weight", **case)

# %% tags=["remove-input"]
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

# %% [markdown]
# ### 3. What do two shortcuts score?
#
# In `kaggle-trial` the positives and the negatives come from different sources, with different
# sampling rates, and most recordings are negative. So here are a model that knows only the sampling
# rate and one that always answers "negative", on this run's data.

# %%
scores = ["published accuracy", "strict balanced_accuracy", "strict auc"]
rows = report.choose(run, "shortcuts", "headline", score=scores)
caption = "Two models that hear nothing, and the headline."
report.score_table(rows, "model", caption)

# %% [markdown]
# Converting every file to one sampling rate need not hide where it came from: its earlier rate and its
# compression leave their marks in the spectrum.
#
# ### 4. Does the order of our features handicap MCMBO?
#
# Suppose that MCMBO's ensemble scores no better than the untuned one. Is that our doing? We check two
# possible causes. The first is the order of the features, which the paper does not give. Unless $N =
# 1$, MCMBO pushes every gene the same way, so it favours one end of the list. If our order were the
# cause, another would score higher. The second is the validation part. With few recordings in it, many
# poor choices of features may make no error there, and the search cannot tell them from good ones.

# %% tags=["remove-input"]
orders = {
    "reading=ours": "MCMBO, our order",
    "feature_order=reversed": "MCMBO, reverse order",
    "feature_order=shuffled": "MCMBO, random order",
    "validation_folds=2": "MCMBO, twice the validation part",
}
rows = report.choose(run, "readings", variant=list(orders))
rivals = report.choose(
    run, "table3", "table4", model=["random-odec", "ensemble"]
)
rows = pd.concat(
    [rows.assign(model=rows["variant_code"].map(orders)), rivals]
)
metrics = ["accuracy", "balanced_accuracy", "auc"]
rows = rows.query("protocol == 'published' and metric in @metrics")
report.score_table(
    rows.drop(columns="printed"),
    "model",
    "Under published.",
    across="metric",
) + report.reading_gaps(run, list(orders)[1:])

# %% [markdown]
# ## The waterfall and the controls
#
# The *waterfall* starts from `published` and turns on one safeguard after another. Its last step,
# `matched`, compares only recordings of the same site, sex and age band, as far as the dataset records
# them, so that those cannot stand in for the label. A step can go up as well as down, and one that is
# small beside the intervals may be chance.
#
# The paper gives no split, so 75/25 is our reading. That reading already keeps the test set out of all
# fitting and tuning, so only the last two steps can change the score. The step to `strict` also
# replaces the single split by five folds. Where nearly everyone has one recording, that is almost all
# it does, so a drop there is no sign of a leak.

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
searches = {"experiment": "search", "cost": "error"}
mcmbo = searches | {"model": "mcmbo-odec"}
rivals = {
    "random search": searches | {"model": "random-odec"},
    "the optimiser that it modifies, CMBO": searches
    | {"model": "cmbo-odec"},
    "the untuned ensemble on all features": {
        "experiment": "table4",
        "model": "ensemble",
    },
    "a model that knows only the sampling rate": {
        "experiment": "shortcuts",
        "model": "sampling-rate",
    },
}
report.what_we_found(
    run,
    *(
        report.contest(run, "published", {"MCMBO": mcmbo, name: rival})
        for name, rival in rivals.items()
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
# | Gives 96% in its abstract, and other accuracies in Tables 3 and 7. | The verdict uses Table 3, and says where the abstract's figure would change it. Its relative gains [imply yet other scores](../book/printed-numbers.ipynb). | |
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
# | Gives no split for its tables, and our copy lacks the sweeps' axes. | 75/25 by recording; 2 to 5 folds; 35, 55, 75 and 85%. Its rivals' scores on Dataset 2 fit whole counts out of 166, the number of files. Cross-validation is one way to get that total, and `score_all` runs it. | `test_share`, `score_all` |
# | Does not say which classifier Table 2 uses. Cites other studies for its CNN and its plain ensemble. | Our untuned ensemble for both. The CNN is a stand-in, with 16 filters along the fused vector, 64 dense units and Adam at 0.001. | |
# | Cites MCDM. | From that paper's abstract and second-hand accounts, unconfirmed: 193 mean features; each classifier plain, with SMOTE, and with one setting tuned; entropy weights and TOPSIS on one validation part. We leave out its feature elimination, its threshold moving and its hard ensemble. | |
# | Cites GMM-UBM and an HMM. | 16 diagonal Gaussians with adapted means; 5 states for each label. Both get the MFCCs of the loudest 3 s, and equal priors. | |
# | Lists a complexity (Table 5) and "configurations" (Table 8). | Left out. Table 8's values near 1 suggest the cost 1 / accuracy. | |

# %% tags=["remove-input"]
report.parameters_table(run)

# %% [markdown]
# ## Exercises

# %% tags=["remove-input", "exercises"]
course.section("awais2023")

# %% [markdown] tags=["about-run"]
# ## About this run

# %% tags=["remove-input", "about-run"]
report.closing(run)
