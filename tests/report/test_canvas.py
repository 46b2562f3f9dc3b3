"""No text leaves a figure's image. The tests of the built book look at every figure in it."""

import io
from dataclasses import replace

import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import Affine2D, Bbox

from coughbook import report
from coughbook.chapter import read_results
from coughbook.report.canvas import canvas
from coughbook.studies.reference import reference_folder
from tests.helpers import cohort, touches_edge

LONG = "a name that somebody gave to a model, a site or a dataset, " * 3


@pytest.fixture
def cut_off(monkeypatch):
    """Call it with a figure, for the texts that the renderer puts outside the saved image."""
    outside, draw = [], RendererAgg.draw_text

    def watched(self, gc, x, y, text, font, angle, ismath=False, mtext=None):
        width, height, descent = self.get_text_width_height_descent(text, font, ismath)
        place = Affine2D().rotate_deg(angle).translate(x, self.height - y)
        box = Bbox.from_bounds(0, -descent, width, height).transformed(place)
        if min(box.x0, box.y0, self.width - box.x1, self.height - box.y1) < 0:
            outside.append(text)
        draw(self, gc, x, y, text, font, angle, ismath, mtext)

    def save(figure, **options):
        outside.clear()
        figure.savefig(buffer := io.BytesIO(), dpi=130, **options)
        assert outside or not touches_edge(buffer.getvalue())
        return outside

    monkeypatch.setattr(RendererAgg, "draw_text", watched)
    return save


@pytest.fixture(scope="module")
def saved():
    return read_results(reference_folder() / "tessema2025/virufy")


def test_the_roc_legend_fits_the_width_of_the_page(saved, cut_off):
    rows = report.choose(saved.predictions.query("repeat == 0"), "headline")
    assert cut_off(report.roc_curves(rows), bbox_inches=None) == []


@pytest.mark.filterwarnings("ignore:constrained_layout not applied")
@pytest.mark.parametrize("view", ["legend", "title", "signature", "roc"])
def test_an_image_grows_to_hold_long_names(view, saved, cut_off):
    rows = report.choose(saved.scores, "headline", score="strict auc").assign(own=LONG)
    if view == "roc":
        curve = saved.predictions.query("repeat == 0 and protocol == 'strict'")
        figure = report.roc_curves(report.choose(curve, "headline").assign(own=LONG), "own")
    elif view == "signature":
        figure, _ = canvas(replace(cohort(), name=LONG))
    else:
        figure = report.score_figure(rows, **{{"legend": "hue", "title": "panels"}[view]: "own"})
    assert cut_off(figure, bbox_inches=None)  # as Matplotlib alone would save it
    assert cut_off(figure) == []
