"""PuLP's solver is a native program, which Apple silicon cannot run without Rosetta."""

import re
import runpy
import sys
from itertools import product

import numpy as np
import pulp
import pytest

from coughbook.claims import Matrix, Score, check_paper, read_scores, second_opinion
from coughbook.claims.folds import fold_sizes
from coughbook.claims.second_opinion import linear_means
from coughbook.cli import main
from coughbook.report.pages import printed
from tests.helpers import ROOT, command

LINEAR = ["accuracy", "balanced_accuracy", "sensitivity", "specificity"]
FOREIGN = b"\xcf\xfa\xed\xfe\x07\x00\x00\x01"  # the start of an x86-64 Mach-O program


@pytest.fixture
def break_cbc(tmp_path, monkeypatch):
    """Call it to replace the program. It returns the list of the programmes that SciPy gets."""

    def replace(content=FOREIGN):
        second_opinion._checks()
        (tmp_path / "cbc").write_bytes(content)
        (tmp_path / "cbc").chmod(0o755)
        monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(tmp_path / "cbc"))
        monkeypatch.setenv("TMPDIR", str(tmp_path))
        asked, solve = [], second_opinion._by_scipy
        monkeypatch.setattr(second_opinion, "_by_scipy", lambda *a: asked.append(a) or solve(*a))
        return asked

    return replace


def mean(folds, name):
    return np.mean([fold.value(Score(name, "0")) for fold in folds])


@pytest.mark.parametrize("names", [LINEAR, LINEAR[:1], LINEAR[1:2], LINEAR[2:], LINEAR[::2]])
def test_scipy_finds_and_rules_out_what_brute_force_does(break_cbc, names):
    asked, sizes, rng = break_cbc(), fold_sizes(7, 4, 2), np.random.default_rng(0)
    each = [
        [Matrix.of(p, n, *right) for right in product(range(p + 1), range(n + 1))] for p, n in sizes
    ]
    possible = 100 * np.array([[mean(folds, name) for name in names] for folds in product(*each)])
    seen = set()
    for row in rng.choice(possible, 12):
        typed = (row + rng.choice([0, 0, 0.7], len(names))).clip(0, 100).round(2)
        scores = read_scores(dict(zip(names, map("{:.2f}".format, typed), strict=True)))
        exists = (abs(possible - typed) <= 0.005 + 1e-9).all(axis=1).any()
        found = linear_means(sizes, scores)
        assert (found is not None) == exists
        if exists:
            assert [100 * mean(found, name) for name in names] == pytest.approx(typed, abs=0.00501)
        seen.add(exists)
    assert seen == {True, False}
    assert len(asked) == 12


@pytest.mark.parametrize("program", [FOREIGN, b"#!/bin/sh\nexit 1\n"], ids=["foreign", "crashes"])
@pytest.mark.parametrize(
    ("accuracy", "status", "says"), [("77.5", 0, "mean of"), ("76.0", 1, "cannot give")]
)
def test_the_command_still_decides(break_cbc, capfd, program, accuracy, status, says):
    asked = break_cbc(program)
    with pytest.raises(SystemExit) as stopped:
        main(f"claims --positives 5 --negatives 4 --folds 2 --accuracy {accuracy}".split())
    out, err = capfd.readouterr()
    assert (stopped.value.code, err, len(asked)) == (status, "", 1)
    assert says in out


def test_the_page_runs_and_rules_out_the_same_rows(break_cbc, monkeypatch):
    def ruled_out(paper):
        return [each.result() == "no fit" for row in paper.rows() for each in row.findings]

    expected = ruled_out(check_paper("erdogan2021"))
    asked, agreement = break_cbc(), printed.agreement
    monkeypatch.setattr(printed, "agreement", len)  # slow, so one paper stands for all below
    papers = runpy.run_path(str(ROOT / "book/printed-numbers.py"))["papers"]
    assert asked
    assert ruled_out(papers["erdogan2021"]) == expected
    means = [row.under("mean over folds") for row in papers["erdogan2021"].rows("Table 4")]
    assert sum(each.found for each in means) >= 10
    assert not [each for each in means if each.misses()]
    assert re.search(r"in ([1-9]\d*) of \1 such", agreement({"": papers["tessema2025"]}).text)


def test_with_no_solver_at_all_only_the_comparison_is_not_run():
    script = """
import pulp
pulp.listSolvers = lambda onlyAvailable: []
from coughbook.claims import Reading, read_scores
from coughbook.claims import check_paper
from coughbook.report.pages import printed
print(Reading("", 5, 4, folds=2).test(read_scores({"accuracy": "76.0"})).result())
print(printed.agreement({"": check_paper("tessema2025")}).text)
"""
    done = command(sys.executable, "-c", script)
    assert re.match(r"no fit\n.* was not run\. .*pip install", done.stdout), done.stderr
