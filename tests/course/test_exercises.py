"""Every exercise is run: as handed out, with its mistakes, and with its solution."""

import os
import re
from functools import cache
from types import SimpleNamespace

import pytest

from coughbook import course, papers
from tests.helpers import ROOT

EXERCISES = {each.name: each for each in course.exercises()}
SEEDS = [int(seed) for seed in os.environ.get("COUGHBOOK_TEST_SEEDS", "0").split(",")]
each_exercise = pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * ("primer" not in name)) for name in EXERCISES],
)


def after(namespace, *cells):
    namespace = dict(namespace)
    exec("\n".join(cells), namespace)
    return namespace


@cache
def worked(name, seed):
    """What the notebook leaves behind as handed out, and solved."""
    exercise = EXERCISES[name]
    setup = exercise.setup.replace("\nseed = 0\n", f"\nseed = {seed}\n")
    ready = after({"__name__": "__main__"}, setup)
    assert ready.get("seed", seed) == seed
    return [after(ready, cell, exercise.run) for cell in (exercise.starter, exercise.solution)]


@each_exercise
@pytest.mark.parametrize("seed", SEEDS)
def test_the_solution_passes_and_gives_what_its_explanation_says(name, seed):
    blank, solved = worked(name, seed)
    feedback = course.check(name, solved)
    assert feedback.passed, feedback
    assert "assert " in EXERCISES[name].evidence
    after(solved | {"starter": SimpleNamespace(**blank)}, EXERCISES[name].evidence)


@each_exercise
def test_the_blank_and_each_mistake_get_a_hint_that_is_not_the_solution(name):
    exercise, (blank, _) = EXERCISES[name], worked(name, 0)
    assert exercise.mistakes
    answer = {line.strip() for line in exercise.solution.splitlines() if len(line.strip()) > 8}
    for words, code in [("", exercise.starter), *exercise.mistakes]:
        feedback = course.check(name, after(blank, code))
        assert not feedback.passed, code
        assert words in feedback.message
        assert not re.search("raised|is not defined", feedback.message)
        assert not [line for line in answer if line in feedback.message]


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_a_chapters_last_exercise_works_on_a_real_cough(chapter, real_data, monkeypatch, capsys):
    monkeypatch.setenv("COUGHBOOK_DATA", str(real_data))
    exercise = course.exercises(chapter)[-1]
    for seed in SEEDS:
        blank, solved = worked.__wrapped__(exercise.name, seed)
        assert "This is a real cough" in capsys.readouterr().out
        after(solved | {"starter": SimpleNamespace(**blank)}, exercise.evidence)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "code"),
    [
        (
            "primer-3-volume",
            "def describe(signal):\n"
            "    return cepstral_coefficients(log_mel_frames(signal, 8000))[:, 1:].mean(axis=0)",
        ),
        (
            "erdogan2021-2-people",
            "def folds(y, people):\n"
            "    fold = np.unique(people, return_inverse=True)[1] % 4\n"
            "    return [(fold != k, fold == k) for k in range(4)]",
        ),
        (
            "erdogan2021-3-nested",
            "def estimate(search, X, y):\n"
            "    a, b, c, d = model_selection.train_test_split(X, y, random_state=1)\n"
            "    return search.fit(a, c).best_estimator_.score(b, d)",
        ),
        (
            "albadr2022-3-fitness",
            "def find_layer(X, y, train, test):\n"
            "    return swarm.swarm(X, y, [(train[20:], train[:20])]).x",
        ),
        ("albadr2022-2-sample-size", "needed = lambda p, d: round(3.84 * p * (1 - p) / d**2)"),
    ],
)
def test_another_right_answer_passes(name, code):
    feedback = course.check(name, after(worked(name, 0)[0], code))
    assert feedback.passed, feedback


@pytest.mark.parametrize("chapter", ["primer", *papers.CHAPTERS])
def test_a_chapter_shows_exercises_from_a_parameter_to_a_leak(chapter):
    own = course.exercises(chapter)
    assert len(own) >= 3
    assert [each.number for each in own] == list(range(1, len(own) + 1))
    assert (own[0].kind, own[2].kind) == ("change a parameter", "mend a leak")
    assert all(each.goals for each in own)
    page = ROOT / ("book" if chapter == "primer" else "notebooks") / f"{chapter}.py"
    assert f'course.section("{chapter}")' in page.read_text(encoding="utf-8")


def test_the_plan_has_each_exercise_once_with_its_time():
    plan = (ROOT / "book/instructors.md").read_text(encoding="utf-8")
    planned = re.findall(r"`([\w-]+)` \((\d+)\)", plan)
    assert sorted(planned) == sorted((name, str(each.minutes)) for name, each in EXERCISES.items())
