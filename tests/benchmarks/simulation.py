"""Cohorts of Gaussian features, learners in closed form, and their predictions under each design.

A person has a site, which can be heard but says nothing of the label, and two equally telling sets
of 13 features, beside 187 of noise.
Half of the variance of a feature belongs to the person, and half to the recording.
"""

from dataclasses import dataclass

import numpy as np

from coughbook.evaluation.jackknife import Answers

FEATURES = 13
NOISE = 187
SITES = 3


@dataclass(frozen=True)
class Scenario:
    people: int
    several: bool  # one to three recordings each
    signal: float  # the distance between the two labels' means, in standard deviations
    positive: float = 0.5

    def draw(self, rng, people=None):
        """Features, label, person and site of each recording."""
        people = people or self.people
        label = (np.arange(people) < round(self.positive * people)).astype(int)
        person = np.repeat(np.arange(people), rng.integers(1, 4, people) if self.several else 1)
        own = rng.standard_normal((people, 2 * FEATURES + NOISE))[person]
        X = (own + rng.standard_normal(own.shape)) / np.sqrt(2)
        y, site = label[person], rng.integers(SITES, size=people)[person]
        X[:, [0, -FEATURES]] += self.signal * (y[:, None] - 0.5)
        X[:, [1, 1 - FEATURES]] += site[:, None] - 1
        return X, y, person, site


def ridge(X, y, unseen):
    """Ridge regression on the label: a stable learner."""
    mean = X.mean(axis=0)
    centred = X - mean
    weights = np.linalg.solve(centred.T @ centred + 5 * np.eye(X.shape[1]), centred.T @ y)
    return y.mean() + (unseen - mean) @ weights


def neighbour(X, y, unseen):
    """By how much the nearest positive is nearer than the nearest negative: an unstable one."""
    distances = (X**2).sum(axis=1) / 2 - unseen @ X.T
    positives = y.sum()  # they come first
    return 0.5 + distances[:, positives:].min(axis=1) - distances[:, :positives].min(axis=1)


def centroid(X, y, unseen):
    """The nearer of the two labels' means."""
    positive, negative = y @ X / y.sum(), (1 - y) @ X / (1 - y).sum()
    return 0.5 + (unseen - (positive + negative) / 2) @ (positive - negative)


LEARNERS = {
    "ridge": (ridge, slice(FEATURES)),
    "neighbour": (neighbour, slice(FEATURES)),
    "wide": (centroid, slice(FEATURES + NOISE)),
    "twin": (ridge, slice(-FEATURES, None)),  # as good as ridge, on the other features
}


def folds(rng, y, unit, count=5):
    """Each row's fold. The units of each label are dealt out in turn."""
    label = y[np.unique(unit, return_index=True)[1]]
    order = np.lexsort((rng.random(len(label)), label))
    return (np.argsort(order) % count)[unit]


def held_out(rng, y, unit, share):
    """Each row's fold: 0 for ``share`` of each label's units, and -1 for those never tested."""
    label = y[np.unique(unit, return_index=True)[1]]
    fold = np.full(len(label), -1)
    for pool in (np.flatnonzero(label == each) for each in (0, 1)):
        fold[rng.permutation(pool)[: max(round(share * len(pool)), 1)]] = 0
    return fold[unit]


def answer(learner, sample, repeats):
    """A learner's test predictions, where each repeat gives each row's fold."""
    (X, y, person, site), (learn, columns) = sample, LEARNERS[learner]
    X, parts = np.ascontiguousarray(X[:, columns]), []
    for repeat, fold in enumerate(repeats):
        for number in range(fold.max() + 1):
            test = fold == number
            rows, scores = np.flatnonzero(test), learn(X[~test], y[~test], X[test])
            parts.append((np.full(len(rows), repeat), fold[rows], rows, scores))
    repeat, fold, rows, scores = map(np.concatenate, zip(*parts, strict=True))
    who = np.unique(person[rows], return_inverse=True)[1]
    return Answers(repeat, fold, who, site[rows], y[rows], scores, (scores > 0.5) * 1)


def on_new_people(learner, sample, train, fresh):
    """The answers on ``fresh`` people of the model fitted on the rows ``train``."""
    (X, y, *_), (unseen, label, person, site) = sample, fresh
    learn, columns = LEARNERS[learner]
    scores, zero = learn(X[train, columns], y[train], unseen[:, columns]), np.zeros_like(label)
    return Answers(zero, zero, person, site, label, scores, (scores > 0.5) * 1)


def part(answers, rows):
    """Some of the rows, such as the first repeat's."""
    columns = {name: getattr(answers, name)[rows] for name in Answers.__annotations__}
    return Answers(**columns | {"person": np.unique(columns["person"], return_inverse=True)[1]})
