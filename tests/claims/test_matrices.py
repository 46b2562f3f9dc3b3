from dataclasses import replace
from decimal import ROUND_DOWN, ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.metrics import f1_score, matthews_corrcoef

from coughbook.claims import Score, as_ratios, matches, read_scores
from coughbook.claims.matrices import Matrix, any_size, nearest
from coughbook.claims.second_opinion import agrees
from coughbook.errors import CoughbookError


def true_scores(matrix):
    """The textbook formulas in decimal arithmetic, in the unit in which they are printed."""
    tp, fn, fp, tn = map(Decimal, vars(matrix).values())
    recall, specificity = tp / (tp + fn), tn / (tn + fp)
    precision = tp / (tp + fp) if tp else tp
    margins = (tp + fp) * (tp + fn) * (tn + fp) * (tn + fn)
    shares = {
        "accuracy": (tp + tn) / (tp + fn + fp + tn),
        "balanced_accuracy": (recall + specificity) / 2,
        "sensitivity": recall,
        "specificity": specificity,
        "precision": precision,
        "npv": tn / (tn + fn) if tn else tn,
        "fpr": fp / (fp + tn),
        "fnr": fn / (fn + tp),
        "fdr": 1 - precision,
        "f1": 2 * precision * recall / (precision + recall) if tp else tp,
        "g_mean": (precision * recall).sqrt(),
    }
    others = {  # with the negatives as the class to find
        "sensitivity": specificity,
        "precision": shares["npv"],
        "f1": 2 * tn / (2 * tn + fn + fp),
    }
    for name, other in others.items():
        own = shares[name]
        shares[f"macro_{name}"] = (own + other) / 2
        shares[f"weighted_{name}"] = ((tp + fn) * own + (tn + fp) * other) / (tp + fn + fp + tn)
    mcc = (tp * tn - fp * fn) / margins.sqrt() if margins else margins
    return {name: 100 * share for name, share in shares.items()} | {"mcc": mcc}


NAMES = list(true_scores(Matrix(1, 1, 1, 1)))


@st.composite
def matrices(draw, largest):
    p, n = draw(st.integers(1, largest)), draw(st.integers(1, largest))
    return Matrix.of(p, n, draw(st.integers(0, p)), draw(st.integers(0, n)))


@st.composite
def printed(draw, matrix, decimals, roundings=(ROUND_HALF_UP, ROUND_HALF_DOWN), names=NAMES):
    """Some of a matrix's scores, each to its own number of decimals."""
    values, texts = true_scores(matrix), {}
    for name in draw(st.lists(st.sampled_from(names), min_size=1, unique=True)):
        unit = Decimal(10) ** -draw(st.integers(0, decimals))
        texts[name] = f"{values[name].quantize(unit, draw(st.sampled_from(roundings))):f}"
    return read_scores(texts)


def contains(found, matrix):
    hit = (found.tp == matrix.tp) & (found.start <= matrix.tn) & (matrix.tn < found.stop)
    return hit.any()


def worst_excess(matrix, scores):
    values = true_scores(matrix)
    return max(
        (abs(values[each.name] - Decimal(each.text)) - Decimal("0.5").scaleb(-each.decimals))
        / each.metric.scale
        for each in scores
    )


@settings(max_examples=150)
@given(st.data(), st.one_of(matrices(5), matrices(300), matrices(30_000)))
def test_the_rounded_scores_of_any_real_matrix_are_accepted(data, matrix):
    scores = data.draw(printed(matrix, 6))
    assert contains(matches(matrix.positives, matrix.negatives, scores), matrix)


@given(st.data(), matrices(300))
def test_scores_with_digits_cut_off_are_accepted_on_that_reading(data, matrix):
    scores = [replace(each, digits="cut") for each in data.draw(printed(matrix, 4, [ROUND_DOWN]))]
    assert contains(matches(matrix.positives, matrix.negatives, scores), matrix)


@settings(max_examples=100)
@given(st.data(), matrices(9), st.integers(1, 9), st.integers(1, 9))
def test_the_search_and_the_nearest_matrix_agree_with_brute_force(data, source, p, n):
    scores = data.draw(printed(source, 1))
    every = [Matrix.of(p, n, *each) for each in product(range(p + 1), range(n + 1))]
    excess = {each: float(worst_excess(each, scores)) for each in every}
    found = matches(p, n, scores)
    assert list(found) == [each for each in every if excess[each] <= 1e-20]
    assert len(found) == len(list(found))
    assert excess[nearest(p, n, scores)] == pytest.approx(min(excess.values()), abs=1e-12)


@given(st.data(), st.lists(st.integers(1, 60), min_size=4, max_size=4), st.integers(0, 2))
def test_mlscorecheck_agrees_at_the_true_size_and_at_wrong_ones(data, cells, extra):
    matrix = Matrix(*cells)
    names = ["accuracy", "sensitivity", "specificity", "precision", "npv", "f1", "g_mean"]
    scores = data.draw(printed(matrix, 3, names=names))
    assert agrees(matrix.positives + extra, matrix.negatives, scores)


def test_the_formulas_are_scikit_learns():
    truth, guess = [1] * 9 + [0] * 12, [1] * 7 + [0] * 2 + [1] * 3 + [0] * 9
    matrix = Matrix(7, 2, 3, 9)
    assert matrix.value(Score("mcc", "0")) == pytest.approx(matthews_corrcoef(truth, guess))
    assert matrix.value(Score("f1", "0")) == pytest.approx(f1_score(truth, guess))


@pytest.mark.parametrize("name", NAMES)
def test_the_working_that_is_shown_gives_the_value(name):
    matrix, score = Matrix(7, 2, 3, 9), Score(name, "0")
    sum_ = matrix.working(score).replace("×", "*").replace("−", "-").replace("√", "root")
    assert eval(sum_, {"root": lambda x: x**0.5}) == pytest.approx(matrix.value(score))


def test_any_size_finds_what_a_search_of_each_size_finds():
    scores = read_scores({"accuracy": "81", "sensitivity": "75", "specificity": "86"})
    sizes = [(p, total - p) for total in range(30, 61) for p in range(1, total)]
    expected = [matrix for size in sizes for matrix in matches(*size, scores)]
    assert len(expected) > 3
    assert any_size(range(30, 61), scores) == expected


def test_ratios_expose_a_score_that_the_others_contradict():
    texts = {name: f"{value:.6f}" for name, value in true_scores(Matrix(70, 20, 30, 90)).items()}
    gaps = as_ratios(read_scores(texts | {"npv": texts["specificity"]}))
    assert gaps.pop("npv") == pytest.approx(90 / 110 - 90 / 120, abs=1e-6)
    assert max(gaps.values()) < 1e-6


@pytest.mark.parametrize(
    ("text", "digits", "bounds"),
    [
        ("97.90", "rounded", (0.97895, 0.97905)),
        ("97.90", "padded", (0.9785, 0.9795)),
        ("97.87", "padded", (0.97865, 0.97875)),
        ("90", "padded", (0.895, 0.905)),
        ("97.90", "cut", (0.97895, 0.9791)),
    ],
)
def test_the_digits_set_the_bounds(text, digits, bounds):
    assert Score("accuracy", text, digits).bounds == pytest.approx(bounds, abs=1e-12)


def test_an_unknown_metric_is_refused():
    with pytest.raises(CoughbookError, match="Unknown metric 'auc'"):
        read_scores({"auc": "90"})
