"""Figures, tables and sentences for the pages. Each one says which data it comes from.

For scores, `choose` picks rows, and `score_table`, `paper_table`, `score_figure`, `score_lines`,
`score_matrix` or `roc_curves` shows them. `prose` quotes them in a text.
"""

from coughbook.report.html import Html, Point, folded, not_run, points, say, source, table, together
from coughbook.report.models import (
    convergence_figure,
    fold_ranks,
    learning_figure,
    network_figure,
    ranking_figure,
    swarm_figure,
    weights_figure,
)
from coughbook.report.pages.chapter import (
    claims_table,
    closing,
    controls,
    controls_section,
    data_section,
    parameters_table,
    protocols_table,
    roc_figure,
    waterfall_figure,
    waterfall_table,
    xgboost_note,
)
from coughbook.report.pages.lessons import contest, on_shuffled_labels, plain
from coughbook.report.pages.opening import opening, summary, variant_table, verdict
from coughbook.report.pages.parameters import chapter_parameters, common_parameters
from coughbook.report.pages.readings_and_curves import (
    curve_figure,
    curve_section,
    readings_section,
)
from coughbook.report.pages.routes import routes_figure, routes_section
from coughbook.report.pages.sweep import Sweep, gather
from coughbook.report.prose import prose, written
from coughbook.report.recordings.datasets import (
    corpus_facts,
    dataset_survey,
    feature_figure,
    people_figure,
    usage_table,
)
from coughbook.report.recordings.examples import Examples, example_coughs, examples, player
from coughbook.report.recordings.images import (
    cepstrum_figure,
    frames_figure,
    inputs_figure,
    pictures_figure,
    spectrogram_figure,
)
from coughbook.report.recordings.waveforms import (
    components_figure,
    distribution_figure,
    samples_figure,
    waveform_figure,
)
from coughbook.report.scores.choosing import choose
from coughbook.report.scores.figures import (
    confusion_figure,
    roc_curves,
    score_figure,
    score_lines,
    score_matrix,
)
from coughbook.report.scores.score_tables import paper_table, score_table
from coughbook.report.wording import words

__all__ = [
    "Examples",
    "Html",
    "Point",
    "Sweep",
    "cepstrum_figure",
    "chapter_parameters",
    "choose",
    "claims_table",
    "closing",
    "common_parameters",
    "components_figure",
    "confusion_figure",
    "contest",
    "controls",
    "controls_section",
    "convergence_figure",
    "corpus_facts",
    "curve_figure",
    "curve_section",
    "data_section",
    "dataset_survey",
    "distribution_figure",
    "example_coughs",
    "examples",
    "feature_figure",
    "fold_ranks",
    "folded",
    "frames_figure",
    "gather",
    "inputs_figure",
    "learning_figure",
    "network_figure",
    "not_run",
    "on_shuffled_labels",
    "opening",
    "paper_table",
    "parameters_table",
    "people_figure",
    "pictures_figure",
    "plain",
    "player",
    "points",
    "prose",
    "protocols_table",
    "ranking_figure",
    "readings_section",
    "roc_curves",
    "roc_figure",
    "routes_figure",
    "routes_section",
    "samples_figure",
    "say",
    "score_figure",
    "score_lines",
    "score_matrix",
    "score_table",
    "source",
    "spectrogram_figure",
    "summary",
    "swarm_figure",
    "table",
    "together",
    "usage_table",
    "variant_table",
    "verdict",
    "waterfall_figure",
    "waterfall_table",
    "waveform_figure",
    "weights_figure",
    "words",
    "written",
    "xgboost_note",
]
