"""What the golden tests compute. Each case takes the recordings, and gives a list of numbers.

A name begins with the reference results that rest on it; see `coughbook.studies.marks`.
"""

from dataclasses import fields, is_dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from coughbook import audio, papers, studies
from coughbook.audit import audit
from coughbook.chapter.what_ifs import EFFORT
from coughbook.evaluation import (
    PROTOCOLS,
    Holdout,
    LearningCurve,
    Protocol,
    against_controls,
    evaluate,
    evaluate_route,
    protocols_for,
    waterfall,
)
from coughbook.evaluation.controls import BACKGROUND, mfcc_regression
from coughbook.evaluation.protocols import GIVEN
from coughbook.features import CepstrumSummary, extract_with, whisper
from coughbook.papers.albadr2022 import Frames
from coughbook.papers.awais2023 import CLASSIFIERS, OPTIMISERS, RivalInputs
from coughbook.papers.erdogan2021 import DEGREES
from coughbook.studies.planted import planted

ONE = {"n_jobs": 1}
BASELINE = {"baseline": mfcc_regression()}
SEARCH = make_pipeline(StandardScaler(), GridSearchCV(LogisticRegression(), {"C": [0.01, 1]}, cv=2))
mfcc = partial(extract_with, CepstrumSummary(), **ONE)


def numbers(value):
    """Every number in some settings or tables, in order. Words are left out."""
    if isinstance(value, (pd.DataFrame, pd.Series)):
        value = value.to_numpy().tolist()
    elif hasattr(value, "get_params") and not isinstance(value, type):
        value = value.get_params(deep=False)
    elif is_dataclass(value) and not isinstance(value, type):
        value = [getattr(value, spec.name) for spec in fields(value)]
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, (list, tuple, np.ndarray)):
        return [number for each in value for number in numbers(each)]
    return [float(value)] if isinstance(value, (int, float, np.number, np.bool_)) else []


def sizes(X):
    """The root mean square of each feature. An array counts as eight features, one per part."""
    found = []
    for _, column in X.items():
        cells = [np.ravel(each).astype(float) for each in column]
        rows = [np.array_split(cell, min(8, cell.size)) for cell in cells]
        parts = map(np.concatenate, zip(*rows, strict=True))
        found += [np.sqrt(np.nanmean(part**2)) for part in parts]
    return found


def outcome(result):
    """Scores with their intervals, and a sum that tells which rows each fold had."""
    rows = result.predictions
    places = rows["recording"].rank(method="dense") * (1 + rows["fold"] + rows["repeat"])
    scores = result.scores[result.scores["metric"].isin(["accuracy", "balanced_accuracy", "auc"])]
    return [places.sum() % 997, rows["score"].mean(), *numbers(scores[["value", "low", "high"]])]


def loading(data):
    return [len(data.excluded), *numbers(data.table[["label", "group", "duration"]])]


def protocol(protocols, data):
    return outcome(evaluate(BASELINE, mfcc(data), data, protocols, **ONE))


def padded_background(data):
    signal, rate = audio.decode(data.table["path"].iloc[1])
    return numbers(BACKGROUND(np.pad(signal, rate), rate))


def differences(data):
    result = evaluate(BASELINE, mfcc(data), data, ["strict", "metadata"], repeats=1, **ONE)
    return numbers(against_controls(result.predictions)[["value", "low", "high"]])


def learning_curve(data):
    points = EFFORT["quick"].curve(PROTOCOLS["strict"], data)
    run = partial(evaluate, BASELINE, mfcc(data), data, **ONE)
    rows = pd.concat(run(each, variant=f"recordings={n}").predictions for n, each in points)
    return numbers(LearningCurve.of(rows).extended([100, 1000]))


def route(chosen, data):
    """The features show a change to the sounds that is too small to move a score."""
    seen = []

    def extract(rows):
        seen.append(mfcc(rows))
        return seen[0]

    few = data.subset(data.table["subject"].between("p00", "p11"))
    steps = [replace(PROTOCOLS[name], repeats=1) for name in ("published", "shuffled", "strict")]
    models = {"search": SEARCH} if chosen.changes.get("choose_on_test") else BASELINE
    return [*outcome(evaluate_route(chosen, models, extract, few, steps, **ONE)), *sizes(*seen)]


def features(paper, data):
    return sizes(paper.extract(data.subset(np.arange(6))))


def settings(paper, data):
    """What the full profile would do, and which recordings it would take."""
    taken = np.flatnonzero(data.table.index.isin(paper.sample(data).table.index))
    claims = paper.claims.scores["claimed"]
    return numbers([paper.headline(), paper.protocols(), taken, len(claims), claims.sum()])


def fitted(model, X, data):
    """The scores of the test rows of one split."""
    once = Protocol("published", Holdout(0.3))
    return numbers(evaluate({"model": model}, X, data, once, **ONE).predictions["score"])


def pipeline(paper, data):
    """A network takes small steps here: at the paper's rate, rounding moves a score by 0.03."""
    model = paper.headline()
    if "learning_rate" in model.get_params():
        model.set_params(learning_rate=1e-5)
    return fitted(model, paper.extract(data), data)


def tables(paper, data):
    """The other models of a chapter's report, on the baseline's features if they can take them."""
    X, name = mfcc(data), paper.name
    if name == "tessema2025":
        models = [paper.pipeline(each, tuned=False) for each in paper.presets()]
    elif name == "erdogan2021":
        models = [paper.pipeline(each) for each in DEGREES]
    elif name == "albadr2022":
        models = [paper.pipeline(each) for each in ("elm", "rf")]
        models.append(paper.pipeline("pso-elm", fitness="validation"))
    elif name == "awais2023":
        models = [paper.pipeline(f"{each}-odec") for each in OPTIMISERS]
        models += [paper.pipeline(each) for each in CLASSIFIERS if each != "cnn"]
    else:
        X, models = paper.summaries(data), [paper.ranker()]
    return [np.std(fitted(model, X, data)) for model in models]


def other_inputs(extractor, data):
    return sizes(extract_with(extractor, data.subset(np.arange(6)), **ONE))


def transfer(data):
    system = {"baseline": studies.System(CepstrumSummary(), mfcc_regression())}
    early = data.table["subject"] <= "p15"
    target = replace(data.subset(data.table["subject"] >= "p14"), name="target")
    return outcome(studies.transfer(system, data.subset(early), [target], **ONE)[0])


def planted_signal(data):
    system = {"baseline": studies.System(CepstrumSummary(), mfcc_regression())}
    result = studies.planted_signal(system, data, boosts=[6], **ONE)
    return [*outcome(result), *sizes(mfcc(planted(data, 6, **ONE)))]


def encoder_input(data):
    """The encoder's output needs its weights, and is held to transformers' in another test."""
    sound = audio.decode(data.table["path"].iloc[1])
    frames = [whisper.log_mel(whisper.heard(*sound, share)) for share in (1, 0.2)]
    return [*map(len, frames), *sizes(pd.DataFrame({"frames": frames}))]


def audited(data):
    found = audit(data, **ONE)
    return numbers([found.facts, found.scores[["value", "low", "high"]]])


def _cases():
    named = protocols_for(PROTOCOLS["published"], strict_repeats=2, shuffles=3)
    yield "all/loading", loading
    yield "all/baseline", lambda data: sizes(mfcc(data))
    for name, each in (named | {GIVEN.name: GIVEN}).items():
        yield f"all/protocol-{name}", partial(protocol, each)
    leaky = replace(PROTOCOLS["published"], repeats=2)
    yield "all/waterfall", partial(protocol, waterfall(named | {"published": leaky})[:-2])
    yield "all/padded-background", padded_background
    yield "all/differences", differences
    yield "all/learning-curve", learning_curve
    yield "transfer/pairs", transfer
    yield "planted-signal/boost", planted_signal
    yield "systems/encoder-input", encoder_input
    yield "audit/scores", audited
    routes = {}
    for name in papers.CHAPTERS:
        full, quick = (papers.get(name, profile=each, **ONE) for each in ("full", "quick"))
        yield f"{name}/features", partial(features, full)
        yield f"{name}/settings", partial(settings, full)
        yield f"{name}/pipeline", partial(pipeline, quick)
        yield f"reports/{name}/models", partial(tables, quick)
        routes |= {each.name: each for each in quick.routes()}
    for name, each in routes.items():
        yield f"reports/route-{name}", partial(route, replace(each, estimator=None))
    albadr, erdogan = papers.get("albadr2022"), papers.get("erdogan2021")
    yield "reports/albadr2022/frames", partial(other_inputs, albadr.part(Frames))
    yield "reports/erdogan2021/scalograms", partial(other_inputs, erdogan.scalograms())
    yield "reports/awais2023/rivals", partial(other_inputs, RivalInputs())


CASES = dict(_cases())
