import ast
from dataclasses import asdict

import jupytext
import nbformat
import pytest

from coughbook import CoughbookError, papers
from coughbook.chapter import Parameters
from tests.helpers import ROOT


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"sed": 1}, "nearest is 'seed'"),
        ({"profile": "ful"}, "nearest is 'full'"),
        ({"profile": 3}, "Choices: quick, full"),
        ({"experiments": "headline,fig33"}, "nearest is 'fig3'"),
        ({"experiments": " , "}, "must not be empty"),
        ({"protocols": ["Strict"]}, "nearest is 'strict'"),
        ({"seed": "one"}, "whole number"),
        ({"seed": 1.5}, "whole number"),
        ({"seed": True}, "whole number"),
        ({"seed": -1}, "at least 0"),
        ({"n_jobs": 0}, "not be 0"),
        ({"n_selected": 17}, "at most 16"),
        ({"test_share": "nan"}, "must be a number"),
        ({"denoise": "nope"}, "true or false"),
        ({"dataset_options": "signal=1"}, "name it"),
        ({"dataset": "synthetic", "dataset_options": "signal"}, "name=value"),
        ({"experiments": "waterfall", "protocols": "metadata"}, "waterfall needs"),
    ],
)
def test_a_bad_parameter_is_named_with_the_way_out(given, message):
    with pytest.raises(CoughbookError, match=message):
        papers.get("tessema2025", **given)


def test_text_is_read_by_the_parameters_type():
    given = {"denoise": "false", "seed": "3", "noise_share": 1, "protocols": ["strict", " matched"]}
    found = papers.get("tessema2025", **given).parameters
    assert found.denoise is False
    assert (found.seed, found.noise_share, found.protocols) == (3, 1.0, "strict,matched")


def test_only_injected_names_count_as_mistyped():
    assert Parameters.from_notebook({"seed": 2, "sede": 1, "In": ["", "sede = 1"]}).seed == 2
    with pytest.raises(CoughbookError, match="'sede'"):
        Parameters.from_notebook({"sede": 1, "In": ["", "# Parameters\nsede = 1"]})


@pytest.mark.parametrize("chapter", papers.CHAPTERS)
def test_the_notebooks_defaults_are_the_librarys(chapter):
    cells = jupytext.read(ROOT / "notebooks" / f"{chapter}.py").cells
    [cell] = [cell for cell in cells if "parameters" in cell.metadata.get("tags", ())]
    found = {
        line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(cell.source).body
    }
    assert found == asdict(papers.get(chapter).parameters)


PAIRS = {
    path.with_suffix("") for glob in ("notebooks/*.*py*", "book/*.*py*") for path in ROOT.glob(glob)
}


@pytest.mark.parametrize("pair", sorted(PAIRS), ids=lambda pair: pair.name)
def test_notebook_pairs_agree_and_hold_no_outputs(pair):
    script = jupytext.read(pair.with_suffix(".py"))
    notebook = nbformat.read(pair.with_suffix(".ipynb"), as_version=4)

    def content(cell):
        metadata = {k: v for k, v in cell.metadata.items() if not k.startswith("lines_to_")}
        return cell.cell_type, cell.source, metadata

    assert list(map(content, notebook.cells)) == list(map(content, script.cells)), "run `make sync`"
    assert notebook.metadata.kernelspec == script.metadata.kernelspec
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
