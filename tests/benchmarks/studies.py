"""Made-up studies without audio, in which we know what the features know.

A case draws what is known of some people, the log-odds of their label, and what their features
hear. Every study also records an age, a sex, a site and a length, whether or not they matter.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from tests.helpers import cohort

REAL = 2**0.5 * ndtri(0.70)  # the distance between two normal curves with an AUC of 0.70


@dataclass
class Draw:
    odds: np.ndarray
    columns: dict = field(default_factory=dict)
    heard: np.ndarray | None = None  # by default the odds
    takes: np.ndarray | int = 1
    signal: float = 0
    width: int = 4  # features in all
    room: np.ndarray | None = None  # what the background's features hear


def ages(rng, n):
    """In years, and as z-scores."""
    age = rng.integers(18, 85, n).astype(float)
    return age, (age - 51) / 19


def sexes(rng, n):
    side = rng.choice([-1, 1], n)
    return np.where(side > 0, "female", "male"), side


def sites(rng, n, count):
    site = rng.integers(count, size=n)
    return np.char.add("site", site.astype(str)), rng.normal(0, 1.5, count)[site]


def noise(rng, n):
    return Draw(np.zeros(n))


def wide_noise(rng, n):
    return Draw(np.zeros(n), width=200)


def age(rng, n):
    years, z = ages(rng, n)
    return Draw(1.5 * z, {"age": years})


def age_in_wide_features(rng, n):
    return replace(age(rng, n), width=200)


def young_and_old(rng, n):
    years, z = ages(rng, n)
    return Draw(1.5 * (z**2 - 1), {"age": years})


def over_sixty(rng, n):
    years, _ = ages(rng, n)
    return Draw(3 * (years > 60) - 1.2, {"age": years})


def waves(rng, n):
    day = rng.integers(500, size=n)
    dates = pd.Timestamp("2020-03-01") + pd.to_timedelta(day, "D")
    return Draw(2 * np.sin(2 * np.pi * day / 160), {"date": dates.to_numpy()})


def age_by_sex(rng, n):
    (years, z), (sex, side) = ages(rng, n), sexes(rng, n)
    return Draw(1.5 * z * side, {"age": years, "sex": sex})


def age_by_site(rng, n):
    (years, z), (site, slope) = ages(rng, n), sites(rng, n, 6)
    return Draw(z * slope, {"age": years, "site": site})


def symptoms(rng, n):
    """Twelve, of which six add up and two interact."""
    has = (rng.random((n, 12)) < 0.4).astype(float)
    odds = 0.8 * has[:, :6].sum(axis=1) + 2 * (has[:, 6] != has[:, 7]) - 2.9
    return Draw(odds, {f"symptom_{k}": each for k, each in enumerate(has.T)})


def eight_sites(rng, n):
    site, odds = sites(rng, n, 8)
    return Draw(odds, {"site": site})


def small_sites(rng, n):
    site, odds = sites(rng, n, n // 5)
    return Draw(odds, {"site": site})


def sum_of_effects(rng, n):
    (years, z), (sex, side), (site, odds) = ages(rng, n), sexes(rng, n), sites(rng, n, 20)
    return Draw(1.5 * z + side + odds, {"age": years, "sex": sex, "site": site})


def missing_ages(rng, n):
    """The ill leave their age out more often, and the features hear that too."""
    (years, z), is_missing = ages(rng, n), rng.random(n) < 0.3
    return Draw(np.where(is_missing, 1.5, z - 0.6), {"age": np.where(is_missing, np.nan, years)})


def hidden_ages(rng, n):
    """The features hear the age also of the 30% who do not give it."""
    years, z = ages(rng, n)
    return Draw(1.5 * z, {"age": np.where(rng.random(n) < 0.3, np.nan, years)})


def hidden_sites(rng, n):
    site, odds = sites(rng, n, 4)
    return Draw(odds, {"site": np.where(rng.random(n) < 0.3, None, site)})


def unequal_coughs(rng, n):
    takes = np.where(rng.random(n) < 0.15, 12, rng.integers(1, 3, n))
    return replace(age(rng, n), takes=takes)


def number_of_coughs(rng, n):
    takes = rng.integers(1, 7, n)
    return Draw(0.8 * (takes - 3.5), takes=takes)


def real(rng, n):
    return Draw(np.zeros(n), signal=REAL)


def real_beside_age(rng, n):
    """The age alone has an AUC of 0.82. The features do not hear it."""
    return replace(age(rng, n), heard=np.zeros(n), signal=REAL)


def real_and_age(rng, n):
    """One feature hears that age, and another the signal."""
    return replace(age(rng, n), signal=REAL)


def real_among_sites(rng, n):
    return replace(eight_sites(rng, n), heard=np.zeros(n), signal=REAL)


def real_without_ages(rng, n):
    """As `real_beside_age`, but 30% do not give their age."""
    return replace(hidden_ages(rng, n), heard=np.zeros(n), signal=REAL)


def room(rng, n):
    """The features and the background are equally noisy measures of the room."""
    odds = rng.normal(0, 1.5, n)
    heard, quiet = odds + rng.normal(0, 1.5, (2, n))
    return Draw(odds, heard=heard, room=quiet)


NOTHING_MORE = [
    *(noise, wide_noise, age, age_in_wide_features, young_and_old, over_sixty, waves),
    *(age_by_sex, age_by_site, symptoms, eight_sites, small_sites, sum_of_effects),
    *(missing_ages, hidden_ages, hidden_sites, unequal_coughs, number_of_coughs),
]
SIGNAL = [real, real_beside_age, real_and_age, real_among_sites, real_without_ages]


def study(case, people, rng):
    """The recordings, their features, and those of their background.

    From trial to trial, the features hear with a noise of 5% to 100% of their spread.
    """
    label = np.zeros(people, int)
    while np.bincount(label, minlength=2).min() < 10:
        drawn = case(rng, people)
        label = (rng.random(people) < expit(drawn.odds)).astype(int)
    person = np.repeat(np.arange(people), drawn.takes)
    usual = {"age": ages(rng, people)[0], "sex": sexes(rng, people)[0]}
    columns = usual | {"site": sites(rng, people, 3)[0], "label": label} | drawn.columns
    columns = {name: values[person] for name, values in columns.items()}
    columns |= {"subject": np.char.add("p", person.astype(str)), "group": person}
    sample = cohort(len(person), 1, duration=rng.uniform(1, 5, len(person)), **columns)

    heard = drawn.odds if drawn.heard is None else drawn.heard
    X, quiet = rng.normal(size=(len(person), drawn.width)), rng.normal(size=(len(person), 4))
    for features, values in ((X, heard), (quiet, drawn.room)):
        if values is not None and values.any():
            blur = 0.05 if drawn.room is not None else 0.05 ** rng.random()
            hearing = features[:, : max(drawn.width // 20, 1)]
            hearing[:] = blur * hearing + (values / values.std())[person, None]
    X[:, -1] += drawn.signal * label[person]
    return sample, X, quiet
