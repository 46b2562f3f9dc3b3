# title: A confound that survives
# kind: write a function
# minutes: 25
# goals:
#   - show that no split removes a confound
#   - compute a matched AUC from predictions

# %% task
# There is still no disease, but nine in ten positives now ring in by telephone, and nine in ten
# negatives use the app. Which of `strict`, `matched` and `metadata` are fooled?
#
# Then write `matched` yourself. An AUC is the share of positive–negative pairs in which the positive
# has the higher score, with a tie as half. Count only the pairs whose two recordings share a
# `stratum`, which here is the site and the fold. A stratum may have only one label.

# %% setup
import pandas as pd
from sklearn.metrics import roc_auc_score

import coughbook
from coughbook import course, papers, report

seed = 0
options = {"people": 160, "recordings": 1, "signal": 0, "confound": 0.8}
recordings = coughbook.load("synthetic", **options, seed=seed, n_jobs=1)
# For speed: no spectral gate, and a low sampling rate.
light = {"denoise": False, "sample_rate": 8000, "n_jobs": 1}
X = coughbook.extract(recordings, "tessema2025", **light)
result = coughbook.evaluate(
    papers.get("tessema2025").pipeline("subspace-knn", tuned=False),
    X,
    recordings,
    ["strict", "matched", "metadata"],
    match_on="site",
    repeats=1,
    n_jobs=1,
)
predictions = result.predictions.query("protocol == 'strict'")
# Each fold has its own model, so a pair must also share a fold.
predictions = predictions.assign(
    stratum=predictions.groupby(["stratum", "fold"]).ngroup()
)


# %% starter
def matched_auc(rows: pd.DataFrame) -> float:
    """`rows` has the columns stratum, label and score."""
    return roc_auc_score(rows["label"], rows["score"])  # all pairs


# %% run
auc = course.scores(result)
auc.loc["yours", "value"] = matched_auc(predictions)
report.table(auc, "AUC, with its 95% interval.", recordings)


# %% solution
def matched_auc(rows: pd.DataFrame) -> float:
    """`rows` has the columns stratum, label and score."""
    right = total = 0
    for _, part in rows.groupby("stratum"):
        pairs = part["label"].sum() * (1 - part["label"]).sum()
        if pairs:
            right += pairs * roc_auc_score(part["label"], part["score"])
            total += pairs
    return right / total


# %% explanation
# `strict` stays above 0.75, because a new person on the telephone is as likely to be positive as the
# people in training were. `metadata` is above 0.75 too, with no sound at all. Within a site the
# shortcut is of no use, and `matched` falls under 0.7. Your function should equal it.
#
# The interval of `matched` is the widest of the three. Only eight people at each site have the rarer label, and
# every pair needs one of them.

# %% check
from coughbook.course import expect, number

toy = pd.DataFrame(
    {
        "stratum": list("aaaaabbcc"),
        "label": [1, 1, 1, 0, 0, 1, 0, 1, 1],
        "score": [0.9, 0.8, 0.7, 0.7, 0.6, 0.1, 0.2, 0.95, 0.05],
    }
)
mixed = toy[:7]
got = number(matched_auc(mixed), "The matched AUC")
expect(
    abs(got - roc_auc_score(mixed["label"], mixed["score"])) > 1e-9,
    "This is the AUC over all pairs. Leave out the pairs from different strata.",
)
expect(
    abs(got - 5.5 / 7) < 1e-9,
    "One stratum has 6 pairs (5 in order, 1 tied) and another has 1 (out of order). "
    f"You gave {got:.3f}. Does every pair count equally, and a tie as half?",
)
expect(
    abs(matched_auc(toy) - got) < 1e-9,
    "Adding a stratum with only one label changed your answer. How many pairs has it?",
)

# %% evidence
assert auc.loc[["strict", "metadata"], "value"].min() > 0.75
assert auc.loc["matched", "value"] < 0.7
assert abs(auc.loc["yours", "value"] - auc.loc["matched", "value"]) < 1e-9
assert auc.eval("high - low").idxmax() == "matched"
assert recordings.table.value_counts(["site", "label"]).min() == 8


# %% mistake: every pair count equally
def matched_auc(rows: pd.DataFrame) -> float:
    parts = [part for _, part in rows.groupby("stratum")]
    found = [roc_auc_score(p["label"], p["score"]) for p in parts]
    return sum(found) / len(found)
