import inspect
import re
import subprocess
import sys
from dataclasses import fields

import pytest
import yaml
from sklearn.metrics import accuracy_score, precision_recall_fscore_support

from coughbook.claims import Reading
from coughbook.cli import claims as command
from coughbook.cli import main
from tests.helpers import ROOT

SCORES = "--accuracy 97.87 --sensitivity 97.90 --specificity 97.85"
SIZE = "--positives 50 --negatives 50"
MANUAL = (ROOT / "book/manual/claims.md").read_text(encoding="utf-8")


@pytest.fixture
def claims(capfd):
    def run(words):
        with pytest.raises(SystemExit) as stopped:
            main(["claims", *words.split()])
        return stopped.value.code, *capfd.readouterr()

    return run


def test_the_manuals_example_prints_what_it_shows(claims):
    words = re.search(r"coughbook claims (--positives 286 .*)", MANUAL)[1]
    assert claims(words) == (0, re.search(r"(?s)```text\n(.*?)```", MANUAL)[1], "")


def test_the_manual_has_every_option_and_key():
    options = set(inspect.signature(command.claims).parameters) - {"chapter"}
    names = [f"--{name.replace('_', '-')}" for name in options] + [f.name for f in fields(Reading)]
    assert [name for name in names if f"`{name}`" not in MANUAL] == []


def test_no_fit_exits_1_and_shows_the_nearest_matrix(claims):
    status, out, err = claims(f"--positives 399 --negatives 399 {SCORES}")
    assert (status, err) == (1, "")
    assert "no matrix fits" in out
    assert re.search(r"sensitivity +97.90 +391 / 399 +97.9950 +no", out)


@pytest.mark.parametrize(("typed", "status"), [("66.7", 0), ("66.70", 1), ("67%", 0), ("66", 1)])
def test_the_digits_typed_set_the_rounding(claims, typed, status):
    assert claims(f"--positives 1 --negatives 2 --accuracy {typed}")[0] == status


def test_millions_of_matrices_are_counted_and_not_listed(claims):
    status, out, _ = claims("--positives 40000 --negatives 60000 --accuracy 91")
    count = sum(100_000 - right + 1 for right in range(90_500, 91_501))
    assert status == 0
    assert f"{count:,} matrices fit" in out
    assert len(out.splitlines()) < 20


@pytest.mark.parametrize(
    ("scores", "status", "says"),
    [
        ("--accuracy 77.5", 0, "mean of"),
        ("--accuracy 76.0", 1, "cannot give"),
        ("--sensitivity 100 --specificity 100 --precision 50", 1, "undecided"),
    ],
)
def test_means_over_folds(claims, scores, status, says):
    code, out, err = claims(f"--positives 5 --negatives 4 --folds 2 {scores}")
    assert (code, err) == (status, "")
    assert says in out


def test_a_fraction_is_the_percentage_with_the_same_digits(claims):
    size = "--positives 286 --negatives 512"
    status, out, err = claims(f"{size} --accuracy 97.87 --sensitivity 0.9790 --specificity .9785")
    assert (status, out) == claims(f"{size} {SCORES}")[:2]
    assert "sensitivity 0.9790 is read as 97.90%" in err
    assert claims(f"{SIZE} --accuracy 1.00")[:2] == claims(f"{SIZE} --accuracy 100")[:2]
    assert "TP 0  FN 50  FP 49  TN 1" in claims(f"{SIZE} --accuracy 1.00%")[1]


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("tessema", "The nearest is 'tessema2025'"),
        (f"tessema2025 {SIZE} --accuracy 90", "not both"),
        ("--accuracy 90 --positives 5", "--negatives"),
        (SIZE, "at least one score"),
        ("--positives 0 --negatives 5 --accuracy 90", "--positives must be from 1"),
        ("--positives 5 --negatives 99999999999 --accuracy 90", "--negatives must be from 1"),
        (f"{SIZE} --accuracy 90 --folds 1", "--folds must be"),
        (f"{SIZE} --accuracy 90 --folds 51", "--folds must be"),
        (f"{SIZE} --accuracy 0.9", "may be a fraction"),
        (f"{SIZE} --mcc 95.7", "from -1 to 1"),
        *((f"{SIZE} --f1 {bad}", f"got '{bad}'") for bad in ("101", "-1", "97,9", "nan", "9e1")),
    ],
)
def test_a_mistake_exits_2_with_one_line(claims, words, says):
    status, out, err = claims(words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert says in err


def test_one_chapter_or_all(claims, monkeypatch):
    monkeypatch.setattr("coughbook.papers.CHAPTERS", ("albadr2022", "hussain2024"))
    one, other, both = claims("albadr2022"), claims("hussain2024"), claims("")
    assert both == (0, one[1] + other[1], "")
    assert re.search(r"xgboost, all-breaths +fits on another reading +last digit cut off", one[1])


def test_help_imports_nothing_heavy_and_a_check_only_numpy():
    script = f"""
import contextlib, sys
from coughbook.cli import main
for words in "--help", "claims {SIZE} --accuracy 90":
    with contextlib.suppress(SystemExit):
        main(words.split())
    heavy = {{"numpy", "pandas", "sklearn", "mlscorecheck", "papermill"}}
    print(*heavy & set(sys.modules), file=sys.stderr)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stderr == "\nnumpy\n"


def test_a_total_is_tried_with_every_number_of_positives(claims):
    status, out, _ = claims(f"--total 798 {SCORES} --precision 96.22")
    assert (status, "TP 280  FN 6  FP 11  TN 501" in out) == (0, True)
    # 3 of 4 right: for 1, 2 or 3 positives, the one error is a false positive or a false negative
    assert "6 matrices fit, with 1 to 3 positives" in claims("--total 4 --accuracy 75.0")[1]
    assert claims("--total 100 --accuracy 97.87")[0] == 1
    assert claims(f"--total 798 --positives 286 {SCORES}")[0] == 0
    for wrong in (f"--total 99 {SIZE}", "--total 10001", "--total 50 --folds 5"):
        assert claims(f"{wrong} --accuracy 50")[0] == 2
    for option in ("--positives", "--negatives"):
        assert f"{option} must be from 1" in claims(f"--total 9 {option} 0 --accuracy 50")[2]


def test_a_claims_file_is_checked_by_its_path(claims, tmp_path):
    file = tmp_path / "mine.yml"
    text = re.search(r"(?s)```yaml\n(.*?)```", MANUAL)[1]
    file.write_text(text, encoding="utf-8-sig")
    status, out, _ = claims(str(file))
    assert (status, "Fits as stated: 1 of 2" in out) == (0, True)
    for broken in (text.replace("source", "sauce"), text.replace("positives", "p"), "a: [", ""):
        file.write_text(broken)
        status, _, error = claims(str(file))
        assert (status, str(file) in error) == (2, True)


def reported(tp, tn, average):
    """What scikit-learn says of 263 positives and 3,095 negatives, to one decimal."""
    labels = [1] * 263 + [0] * 3095
    answers = [1] * tp + [0] * (263 - tp + tn) + [1] * (3095 - tn)
    scores = precision_recall_fscore_support(labels, answers, average=average, zero_division=0)
    values = accuracy_score(labels, answers), *scores[:3]
    names = "accuracy", "precision", "recall", "f1"
    return {name: f"{100 * value:.1f}" for name, value in zip(names, values, strict=True)}


@pytest.mark.parametrize("average", ["weighted", "macro"])
def test_averages_fit_and_show_the_sensitivity_that_they_hide(claims, average, tmp_path):
    scores = reported(170, 3087, average)
    typed = " ".join(f"--{name} {text}" for name, text in scores.items())
    status, out, _ = claims(f"--positives 263 --negatives 3095 {typed}")
    assert status == 0
    assert f"read as {average} averages" in out
    ends = re.findall(r"[\d.]+(?=%)", re.search("fit a sensitivity of .*", out)[0])
    assert 60 < float(ends[0]) <= 64.6 <= float(ends[-1]) < 70
    guess = reported(0, 3095, average)
    assert f"negative gives: accuracy {guess['accuracy']}%" in out
    assert f"{average} F1 {guess['f1']}%" in out
    assert claims(f"--positives 263 --negatives 3095 {typed} --specificity 90.0")[0] == 1

    metrics = [name.replace("recall", "sensitivity") for name in scores]
    rows = [{"name": "SVM", "printed": " ".join(scores.values())}]
    readings = [{"name": "the test set", "positives": 263, "negatives": 3095, "stated": True}]
    table = {"source": "T", "holds": "Scores", "metrics": metrics, "rows": rows}
    file = tmp_path / "mine.yml"
    file.write_text(yaml.safe_dump({"inventory": [table | {"readings": readings}]}))
    assert re.search(f"another reading .*as {average} averages.* 6\\d.\\d%", claims(str(file))[1])


def test_averages_are_tried_with_a_total_and_with_folds(claims):
    # Twice TP 2, FN 2, FP 1, TN 15, in which the weighted precision is (4 × 2/3 + 16 × 15/17) / 20.
    typed = "--accuracy 85.00 --recall 85.00 --precision 83.92 --f1 84.16"
    for size in ("--total 40", "--positives 8 --negatives 32 --folds 2"):
        status, out, _ = claims(f"{size} {typed}")
        assert (status, "weighted averages" in out, "50.0%" in out) == (0, True, True)
