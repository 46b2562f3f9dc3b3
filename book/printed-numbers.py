# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Do the printed numbers add up?
#
# Accuracy, sensitivity and the like are ratios of the four counts in a confusion matrix. So one
# question needs no recordings: is there a matrix of the stated size that gives the scores printed in
# one row of a paper's table, within rounding?

# %% tags=["parameters", "remove-cell"]
data_dir = ""  # the data root, which this page does not need

# %% tags=["remove-input"]
from functools import cache

from coughbook.claims import Outcome, as_ratios, check_paper
from coughbook.claims.gains import check_gains, unchecked_gains
from coughbook.papers import CHAPTERS, get
from coughbook.report.html import listed, say
from coughbook.report.pages import printed

papers = {chapter: check_paper(chapter) for chapter in CHAPTERS}
printed.overview(papers)

# %% [markdown]
# The misfits have few causes. Nearly all rows that miss one score miss Awais's NPV, in the same way.
# The rows with no fit hold just two results. One is Awais's, and an average could give it. The other is
# Erdoğan's, and is off by a fraction of a point.
#
# A row that fits is possible, which says nothing of how fair its evaluation was. A row that does not
# fit does not show why. The cause may be a slip in typesetting, an average that we did not think of,
# or our own copy: we read the papers as text converted by machine, without their figures.
#
# | Outcome | Meaning |
# |---|---|
# | fits as stated | Every score fits the size and the averaging that the paper gives. |
# | fits on another reading | Every score fits under an assumption of ours, which the row names. |
# | undecided | We found no folds whose means fit, and could not rule them out. |
# | fits but for one score | One matrix gives all the other scores, under one of the readings. |
# | no fit | None of the above. |
#
# ## Erdoğan and Narin 2021
#
# The paper gives its class sizes, and says that its scores are means over folds. Such a mean need not
# fit one matrix, so we try both.

# %% tags=["remove-input"]
paper = papers["erdogan2021"]
rows = paper.rows("Table 4", "Table 5")
pooled = [row.under("one matrix").or_nearest() for row in rows]
stated = rows[0].under("mean over folds").reading
largest = max(abs(one.gap(s)) for one in pooled for s in one.scores)
best = paper.row("Table 4", "linear-svm, emd+dwt, relieff").best
f1 = best.score("f1")
figure = [row.best for row in paper.rows("Fig. 8")]
scores = [s for one in figure for s in one.scores if s.decimals]
(
    say(
        f"Tables 4 and 5 have {len(rows)} rows. With {stated.positives} positives and "
        f"{stated.negatives} negatives, a single matrix fits {printed.fitting(rows, 'one matrix')} "
        f"of them, and we found means over {stated.folds} folds for "
        f"{printed.fitting(rows, 'mean over folds')}. That is the "
        "looser test, and the folds that pass it can be very uneven. With the two class sizes "
        f"exchanged, a single matrix fits {printed.fitting(rows, 'class sizes exchanged')} rows. No "
        f"score lies more than {largest:.2f} points from the nearest matrix of the stated size, "
        "which is too little to bear on the paper's claim.",
        f"In the best row, the F1 of {f1.text} is higher than its precision and sensitivity allow. "
        "Averaging cannot explain that: a mean of F1 is never above the F1 of the mean precision "
        f"and sensitivity. The text also gives the errors of the two models in Fig. 8. Those yield "
        f"{len(scores) - sum(len(one.misses()) for one in figure)} of the "
        f"{len(scores)} scores that are printed for them.",
    )
    + printed.arithmetic(best, "Table 4, the best row.")
    + printed.all_tables(paper)
)

# %% [markdown]
# ## Albadr et al. 2022
#
# The paper prints each matrix beside its scores, and gives each test size. So the counts are checked
# against the size, and the scores against the counts.

# %% tags=["remove-input"]
paper = papers["albadr2022"]
rows = paper.rows()
others = [
    f"{printed.row_name(paper, row)}, the {score.metric.label} is printed as {score.text} where the counts give "
    f"{first.worked(score)}"
    for row in rows
    for first in [row.findings[0].or_nearest()]
    for score in first.misses()
]
(
    say(
        f"Of {len(rows)} rows, {printed.tally(rows)[Outcome.FITS]} fit exactly, and "
        f"{printed.fitting(rows, 'last digit cut off')} if a last digit may be cut off instead of "
        f"rounded. For {listed(others)}."
    )
    + printed.arithmetic(
        paper.row("Table 9", "pso-elm, cough-heavy").best,
        "Table 9, heavy cough.",
    )
    + printed.all_tables(paper)
)

# %% [markdown]
# ## Awais et al. 2023
#
# Here each model has a column, which counts as a row above. The paper gives no test size, so none can
# fit as stated. But its scores have enough digits to suggest their denominators. Most fit a count in
# which each label is written one-hot (class 2 of three becomes 0, 1, 0) and each digit, or *cell*, is
# scored as a separate yes or no; [the chapter](../notebooks/awais2023.ipynb) shows what that does to
# an accuracy. These sizes are our inference, and do not show how the numbers were made.

# %% tags=["remove-input"]
paper = papers["awais2023"]
rows = paper.rows()
same = [
    row
    for row in rows
    if row.best.score("npv").text == row.best.score("specificity").text
]
off = [
    abs(row.best.gap(miss))
    for row in rows
    if row.outcome == Outcome.ALL_BUT_ONE
    for miss in row.best.misses()
    if miss.name == "npv"
]
sentences = []
for dataset in ("Dataset 1", "Dataset 2"):
    rivals = [
        row
        for row in paper.rows(*(f"Table {n}, {dataset}" for n in (2, 3, 4)))
        if not row.name.startswith("mcmbo")
    ]
    size = rivals[0].findings[0].reading
    whole = sum(
        row.outcome != Outcome.NONE
        and row.best.reading.positives == size.positives
        for row in rivals
    )
    sentences.append(
        f"{whole} of {len(rivals)} on {dataset}, with {size.positives:,} positive and "
        f"{size.negatives:,} negative cells"
    )
first = paper.row("Table 3, Dataset 1", "mcmbo-odec").best
second = paper.row("Table 3, Dataset 2", "mcmbo-odec")
ratios = as_ratios([s for s in second.best.scores if s.name != "npv"])
(
    say(
        f"The printed NPV equals the printed specificity in {len(same)} of {len(rows)} columns. "
        "The two agree only where there are as many false negatives as false positives, and "
        f"{printed.tally(rows)[Outcome.OTHER]} columns fit in that way. In {len(off)}, every score "
        f"fits but the NPV, which is off by up to {max(off):.1f} points. A misread digit in our "
        "copy would not repeat so regularly.",
        "NPV aside, the rivals' columns in Tables 2 to 4 fit one-hot counts: "
        f"{', and '.join(sentences)}. One predicted class per recording would always give as many "
        "false positives as false negatives. Where those two counts differ, they fit only if each "
        "cell was predicted separately, so that a recording could get no class or several.",
        "The proposed model's column in those tables fits neither size. On Dataset 1 the smallest "
        f"matrix for it, NPV aside, has {first.shown[0].positives:,} positives and "
        f"{first.shown[0].negatives:,} negatives. On Dataset 2 none of up to "
        f"{second.findings[-1].reading.up_to:,} cases fits. Yet as plain ratios, its scores other "
        f"than NPV agree with each other to within {100 * max(ratios.values()):.5f} points, so a "
        "larger count or an average could give them.",
    )
    + printed.arithmetic(first, "Table 3, Dataset 1, the proposed model.")
    + printed.all_tables(paper)
)

# %% [markdown]
# ### The gains in the text
#
# The text also says by how much the proposed model beats each rival. A gain and the rival's score
# together give the proposed model's score, which we can compare with the table.

# %% tags=["remove-input"]
claims_for = cache(get("awais2023").claims_for)
sets = check_gains(claims_for)
main = [each for each in sets if each.formula == "of proposed"]
implied = [
    value
    for each in main
    if each.proposed.name != "mcc"
    for value in each.implied()
]
example = main[-1].gains[0]
say(
    "As we read them, the gains imply slightly lower scores for the proposed model than its tables have: "
    f"{min(implied):.1%} to {max(implied):.1%}, against {float(main[-1].proposed.text):.1f}%.",
    "The paper does not define a gain, and we read it as a share of the proposed model's score. For "
    f"example, a rival's score of {float(example.score.text):.2f}% and a gain of {example.text}% imply "
    f"{example.implied(main[-1].formula):.1%}. Read so, the gains agree with one another in "
    f"{sum(each.agree() for each in main)} of {len(main)} sets, and nearly so in the rest. Read as shares "
    "of the rival's score, or as percentage points, they agree in none.",
    "Two more sets name no dataset, and need other formulas, which we chose because they fit. Read so, "
    "the gains in MCC nearly match their table, and those in FPR do not. Another "
    f"{sum(len(each['printed']) for each in unchecked_gains(claims_for(None)))} gains cannot be checked, "
    "since their scores are in figures that our copy lacks. None of this shows how the gains were computed.",
) + printed.gains_tables(sets, claims_for(None).words)

# %% [markdown]
# ## Hussain et al. 2024
#
# Our copy has the methods and none of the tables, so nothing could be checked. That is a limit of
# our copy, and no finding about the paper.

# %% tags=["remove-input"]
printed.all_tables(papers["hussain2024"])

# %% [markdown]
# ## Tessema 2025
#
# The paper gives the size of its test set, but not how that divides by class. It once calls its headline
# scores an “average”, without saying of what. We try only a single matrix for them.

# %% tags=["remove-input"]
paper = papers["tessema2025"]
row = paper.row("Fig. 7", "subspace-knn")
even, exact, padded = row.findings
nearest = min(
    (positives for positives, _ in padded.sizes),
    key=lambda positives: abs(positives - even.reading.positives),
)
training = paper.rows("Fig. 3", "Fig. 5")
size = training[0].findings[0].reading
(
    say(
        f"The headline scores fit {exact.reading.total} recordings. Read to the last digit, they "
        f"need {' or '.join(str(p) for p, _ in exact.sizes)} positives; an even split, with "
        f"{even.reading.positives}, gives {even.result()}. But if the last zero of "
        f"{exact.score('sensitivity').text} is only padding, {len(padded.sizes)} test sets fit, one "
        f"of them with {nearest} positives, which a split that is not stratified could give.",
        "The accuracies on the training part, "
        f"{listed(each.best.score('accuracy').text for each in training)}, end in a zero too. Read to the "
        f"last digit, {printed.fitting(training, 'the training part') or 'neither'} of them can be a whole "
        f"count out of {size.positives + size.negatives:,} recordings. If the zero is padding, "
        f"{printed.fitting(training, 'last zero is padding')} of the {len(training)} can. So the "
        "printed numbers are possible.",
    )
    + printed.arithmetic(exact, "The headline.")
    + printed.all_tables(paper)
)

# %% [markdown]
# ## How the check works
#
# A printed score stands for every value within half a unit of its last digit, and a tie may round
# either way. For one matrix, our search covers every possible count. For means over stratified
# folds, the integer programme of mlscorecheck {cite:p}`fazekas2023` can rule out an accuracy,
# sensitivity and specificity. It cannot test precision or F1, so a row fits only when we have found
# folds that give all its scores. Folds that are not stratified are not tried.

# %% tags=["remove-input"]
printed.agreement(papers)

# %% [markdown]
# The more readings are tried, the more rows fit by chance, so each row lists them all.
# [`coughbook claims`](manual/claims.md) prints the same check, and runs it on numbers of your own.
