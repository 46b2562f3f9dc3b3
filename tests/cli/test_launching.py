"""The buttons for Binder and Colab, and the branch that they open. Neither service is asked."""

import importlib.metadata
import importlib.util
import re
import shlex
from types import SimpleNamespace

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager
from IPython.utils.text import DollarFormatter
from packaging.requirements import Requirement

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
@pytest.mark.parametrize("here", [["coughbook"], [], ["tensorflow", "xgboost"]])
def test_the_first_cell_installs_this_commit_and_keeps_what_is_there(out, monkeypatch, here):
    cells = nbformat.read(out / "launch/notebooks/one.ipynb", 4).cells
    code = TransformerManager().transform_cell(
        next(c for c in cells if c.cell_type == "code").source
    )
    asked, names = [], {}

    def magic(_, line):
        asked.append(shlex.split(DollarFormatter().vformat(line, [], names)))

    names["get_ipython"] = lambda: SimpleNamespace(run_line_magic=magic)
    with monkeypatch.context() as patch:
        patch.setattr(importlib.util, "find_spec", lambda name: name in here)
        found = [SimpleNamespace(name=name) for name in here]
        patch.setattr(importlib.metadata, "distributions", lambda: found)
        exec(code, names)
    assert len(asked) == (0 if "coughbook" in here else 2)
    for needs, own in [asked] if asked else []:
        commit = f"@{provenance()['commit']}" if provenance()["commit"] else ""
        assert own[2:] == ["--no-deps", f"coughbook @ git+{REPOSITORY}{commit}"]
        packages = {Requirement(each).name for each in needs[2:]}
        assert "librosa" in packages
        assert {n for n in packages if "-cpu" in n} == (
            set() if here else {"tensorflow-cpu", "xgboost-cpu"}
        )


@pytest.mark.parametrize("wrong", ["OWNER/NAME", "https://gitlab.com/a/b", f'{REPOSITORY}"; ls'])
def test_another_kind_of_address_is_refused(wrong):
    with pytest.raises(CoughbookError, match="only from GitHub"):
        launching.address(wrong)
