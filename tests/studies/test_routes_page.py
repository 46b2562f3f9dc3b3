"""The findings on routes follow the scores, whatever those are."""

from dataclasses import replace

import pandas as pd

from coughbook.report.pages import routes
from coughbook.studies import read_reference

REFERENCE = read_reference()


def with_routes(**accuracies):
    """Only Tessema has routes. Each has an accuracy with real labels, shuffled, and strict."""
    scored = ("published", "accuracy"), ("shuffled", "accuracy"), ("strict", "balanced_accuracy")
    run = {"study": "tessema2025", "dataset": "coughvid", "experiment": "routes", "model": "m"}
    rows = [
        run
        | {"variant": f"route={name}", "protocol": protocol, "metric": metric}
        | {"value": value, "low": value - 0.01, "high": value + 0.01}
        for name, values in accuracies.items()
        for (protocol, metric), value in zip(scored, values, strict=True)
    ]
    others = REFERENCE.scores.query("experiment != 'routes'")
    return replace(REFERENCE, scores=pd.concat([others, pd.DataFrame(rows)], ignore_index=True))


def test_only_a_route_within_three_points_of_the_claim_counts():  # the mark is 94.87%
    found = with_routes(
        none=(0.99, 0.99, 0.5),
        resampled=(0.95, 0.95, 0.5),
        augmented=(0.98, 0.94, 0.6),
        windows=(0.94, 0.96, 0.4),
    )
    summary, tables = routes.papers_summary(found).text, routes.papers_tables(found).text
    assert summary.startswith("For 1 of 1 pipelines")
    assert "no pipeline gets that far" in summary
    assert "both real and shuffled labels: drawing with replacement (1)." in summary
    assert "lack this for Erdoğan 2021, Albadr 2022, Awais 2023 and Hussain 2024" in summary
    assert "an accuracy of at least 94.87% (3 points below the claimed 97.87%): " in tables
    assert "97.87%): drawing with replacement and mild augmentation." in tables
    assert "These fall short: overlapping windows." in tables
    assert "Under strict the balanced accuracy runs from 40% to 60%." in tables
    [panel] = routes.papers_figure(found).axes
    [claim] = [line for line in panel.lines if line.get_label() == "the paper's claim"]
    assert claim.get_xdata()[0] == 0.9787


def test_other_scores_give_other_findings():
    short = with_routes(resampled=(0.7, 0.5, 0.96))
    assert routes.papers_summary(short).text.startswith("For 0 of 1 pipelines")
    assert "only Tessema 2025 on coughvid gets that far" in routes.papers_summary(short).text
    assert "No practice here gives" in routes.papers_tables(short).text
    assert "holds no reference results" in routes.papers_summary(with_routes()).text
