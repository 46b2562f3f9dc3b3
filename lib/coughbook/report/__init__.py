"""Figures, tables and sentences for the pages. Each one says which data it comes from."""

from coughbook.report.components import (
    components_figure,
    frames_figure,
    pictures_figure,
    weights_figure,
)
from coughbook.report.data import corpus_facts, dataset_survey, usage_table
from coughbook.report.example_pair import Examples, example_coughs
from coughbook.report.figures import (
    comparison_figure,
    confusion_figure,
    roc_figure,
    waterfall_figure,
)
from coughbook.report.gathered import Sweep, gather
from coughbook.report.html import Html, folded, not_run, say, table
from coughbook.report.networks import inputs_figure, learning_figure, network_figure
from coughbook.report.parameters import chapter_parameters, common_parameters
from coughbook.report.ranking import fold_ranks, ranking_figure
from coughbook.report.reference import reference_section
from coughbook.report.rows import rows_figure, rows_table
from coughbook.report.sections import (
    claims_table,
    closing,
    comparison_table,
    controls,
    data_section,
    leaders,
    parameters_table,
    protocols_table,
    verdict,
    waterfall_table,
    xgboost_note,
)
from coughbook.report.signals import distribution_figure, examples, feature_figure, waveform_figure
from coughbook.report.sounds import (
    cepstrum_figure,
    people_figure,
    player,
    samples_figure,
    spectrogram_figure,
)
from coughbook.report.swarms import candidates_figure, swarm_figure
from coughbook.report.sweeps import convergence_figure, sweep_figure
from coughbook.report.variants import (
    beside_figure,
    beside_table,
    change,
    roc_panels,
    what_if_figure,
    what_if_table,
)

__all__ = [
    "Examples",
    "Html",
    "Sweep",
    "beside_figure",
    "beside_table",
    "candidates_figure",
    "cepstrum_figure",
    "change",
    "chapter_parameters",
    "claims_table",
    "closing",
    "common_parameters",
    "comparison_figure",
    "comparison_table",
    "components_figure",
    "confusion_figure",
    "controls",
    "convergence_figure",
    "corpus_facts",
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
    "leaders",
    "learning_figure",
    "network_figure",
    "not_run",
    "parameters_table",
    "people_figure",
    "pictures_figure",
    "player",
    "protocols_table",
    "ranking_figure",
    "reference_section",
    "roc_figure",
    "roc_panels",
    "rows_figure",
    "rows_table",
    "samples_figure",
    "say",
    "spectrogram_figure",
    "swarm_figure",
    "sweep_figure",
    "table",
    "usage_table",
    "verdict",
    "waterfall_figure",
    "waterfall_table",
    "waveform_figure",
    "weights_figure",
    "what_if_figure",
    "what_if_table",
    "xgboost_note",
]
