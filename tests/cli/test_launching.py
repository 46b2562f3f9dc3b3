"""The buttons for Binder and Colab, and the branch that they open. Neither service is asked."""

import importlib.util
import re

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from coughbook import CoughbookError
from coughbook.building import launching
from coughbook.building.book import build_book
from coughbook.chapter.results import provenance
from tests.building import tiny_sources

REPOSITORY = "https://github.com/OWNER/NAME"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    home = tmp_path_factory.mktemp("launch")
    build_book(home / "out", sources=tiny_sources(home / "sources"), repository=f"{REPOSITORY}.git")
    return home / "out"


@pytest.mark.slow
def test_both_buttons_lead_to_a_notebook_on_the_branch(out):
    page = (out / "html/notebooks/one.html").read_text("utf-8")
    assert set(re.findall(r'href="(https://(?:mybinder|colab)[^"]*)"', page)) == {
        "https://mybinder.org/v2/gh/OWNER/NAME/launch?urlpath=lab/tree/notebooks/one.ipynb",
        "https://colab.research.google.com/github/OWNER/NAME/blob/launch/notebooks/one.ipynb",
    }
    nbformat.validate(nbformat.read(out / "launch/notebooks/one.ipynb", 4))
    assert (out / "launch/requirements.txt").read_text().startswith(f"coughbook @ git+{REPOSITORY}")


@pytest.mark.slow
@pytest.mark.parametrize("is_there", [True, False])
def test_the_first_cell_installs_this_commit_if_it_is_missing(out, monkeypatch, is_there):
    cells = nbformat.read(out / "launch/notebooks/one.ipynb", 4).cells
    code = TransformerManager().transform_cell(
        next(c for c in cells if c.cell_type == "code").source
    )
    magics = []
    shell = type("Shell", (), {"run_line_magic": staticmethod(lambda *given: magics.append(given))})
    with monkeypatch.context() as patch:
        patch.setattr(importlib.util, "find_spec", lambda name: is_there)
        exec(code, {"get_ipython": shell})
    commit = f"@{provenance()['commit']}" if provenance()["commit"] else ""
    asked = ("pip", f'install --quiet "coughbook @ git+{REPOSITORY}{commit}"')
    assert magics == ([] if is_there else [asked])


@pytest.mark.parametrize("wrong", ["OWNER/NAME", "https://gitlab.com/a/b", f'{REPOSITORY}"; ls'])
def test_another_kind_of_address_is_refused(wrong):
    with pytest.raises(CoughbookError, match="only from GitHub"):
        launching.address(wrong)
