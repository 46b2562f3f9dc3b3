"""The primer runs, and its run tells the story that its prose tells."""

import io
import re
from base64 import b64decode

import nbformat
import numpy as np
import pytest
import soundfile

from coughbook import CoughbookError, report
from tests.helpers import cohort, tone


@pytest.fixture(scope="module")
def cells(book):
    executed = book / "html/_sources/book/primer.ipynb"
    return [c for c in nbformat.read(executed, as_version=4).cells if c.cell_type == "code"]


def shown(cells, kind):
    return "\n".join(output.data.get(kind, "") for cell in cells for output in cell.outputs)


@pytest.mark.slow
def test_meaningless_labels_score_over_90_percent_until_people_are_kept_apart(cells):
    text = shown(cells, "text/plain")

    def numbers(pattern):
        return [int(each) for each in re.search(pattern, text).groups()]

    assert numbers(r"right on (\d+)%")[0] >= 90
    assert numbers(r"split by recording gives (\d+)%")[0] >= 85
    same, everyone = numbers(r"For (\d+) of the (\d+) recordings")
    assert same > 0.8 * everyone
    low, high = numbers(r"interval from (\d+)% to (\d+)%")
    assert low < 50 < high < 80


@pytest.mark.slow
def test_figures_have_alt_text_and_tables_and_sound_are_marked(cells):
    figures = [cell for cell in cells if shown([cell], "image/png")]
    assert len(figures) == 6
    assert all(cell.metadata["mystnb"]["image"]["alt"] for cell in figures)
    marked = re.findall("<caption>.*?</caption>|</audio><p>.*?</p>", shown(cells, "text/html"))
    assert len(marked) == 3
    assert all("Synthetic data" in each for each in marked)


def test_the_player_holds_the_signal_and_refuses_real_recordings():
    markup = report.player(
        tone(amplitude=0.01), 16_000, "A tone.", cohort(corpus="synthetic")
    ).markup
    samples, rate = soundfile.read(io.BytesIO(b64decode(re.search('base64,(.*?)"', markup)[1])))
    assert rate == 16_000
    np.testing.assert_allclose(samples, tone(amplitude=0.5), atol=1e-4)
    mixed = cohort(2, 1, corpus=["synthetic", "coswara"])
    with pytest.raises(CoughbookError, match="only synthetic audio"):
        report.player(tone(), 16_000, "A tone.", mixed)
