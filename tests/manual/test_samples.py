"""Every code sample in the README and the manual runs, or is listed here with the reason."""

import re
import shlex

import jupytext
import pandas as pd
import pytest

from coughbook.chapter import read_results
from coughbook.evaluation import PROTOCOLS
from tests.helpers import ROOT
from tests.manual import flags
from tests.manual.samples import PAGES, Sample, commands, lines, markdown, samples
from tests.manual.scratch import Scratch

_BUILD = "tests/cli/test_build.py::"

NOT_RUN = {
    "make book": f"It installs; its build is run by {_BUILD}test_pages_hold_no_warnings",
    "make book DATA=data": f"It installs; its build is run by {_BUILD}test_only_what_has_changed",
    "make read": f"It installs; its build is run by {_BUILD}test_no_run_renders_the_book",
    "make test": "It is this suite.",
    "make test DATA=DIR MARKERS=": "It is this suite, as .ci/run calls it.",
    "make golden": "It rewrites the checkout; tests/golden/test_golden.py has its steps.",
    "make sync": "It rewrites the checkout; what it must leave is checked by "
    "tests/chapter/test_parameters.py::test_notebook_pairs_agree",
    "pip uninstall tensorflow-cpu": "It would change the environment under test.",
    "pip install 'tensorflow[and-cuda]'": "It downloads gigabytes, and needs a GPU.",
}
"""Commands that cannot be run here: why not, and which test stands in. Their flags are checked."""


def after_readme(scratch):
    assert (scratch.folder / "data/covid19-cough/metadata.json").exists()


def after_getting_data(scratch):
    assert '{"usable": 4,' in scratch.printed


def after_python(scratch):
    assert scratch.namespace["result"].predictions["fold"].nunique() == 10
    assert scratch.namespace["mine"].shape == (40, 17)
    assert read_results("mine").record["features"] == "band_levels"


def after_adding_a_paper(scratch):
    assert "The paper claims an accuracy of 95.00%" in scratch.printed
    saved = read_results("example")
    assert sorted(saved.scores.query("experiment == 'headline'")["claimed"].dropna()) == [
        0.942,
        0.95,
    ]
    assert {"fit-inside", "strict"} <= set(saved.scores["protocol"])
    assert saved.record["parameters"]["neighbours"] == 3


def after_rerunning(scratch):
    """The table on the page is the one that its commands give."""
    page = {}
    for cell in jupytext.read(ROOT / "book/rerunning.py").cells:
        if cell.cell_type == "code":
            exec(cell.source, page)
    assert list(page["sweep"].table) == ["seed", "published", "strict"]
    pd.testing.assert_frame_equal(page["sweep"].table, scratch.namespace["sweep"].table)


def after_own_model(scratch):
    saved = read_results("mine")
    assert saved.record["data"]["usable"] == 40
    assert set(saved.scores["experiment"]) == {"headline", "waterfall", "comparison"}
    assert set(PROTOCOLS) <= set(saved.scores["protocol"])
    cells = jupytext.read(scratch.folder / "mine.ipynb").cells
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) == 2
    assert "These recordings are generated" in str(outputs)
    assert not [output for output in outputs if output.get("name") == "stderr"]


AFTER = {
    "README": after_readme,
    "getting-data": after_getting_data,
    "python": after_python,
    "adding-a-paper": after_adding_a_paper,
    "rerunning": after_rerunning,
    "own-model": after_own_model,
}
"""What a page's samples must leave behind, beyond finishing without an error."""

FOUND = {page: samples(markdown(page)) for page in PAGES}


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    return Scratch(tmp_path, monkeypatch)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if FOUND[page]], ids=lambda p: p.stem)
def test_a_pages_samples_run_in_order(page, scratch):
    for sample in FOUND[page]:
        scratch.run(sample, NOT_RUN)
    if page.stem in AFTER:
        AFTER[page.stem](scratch)


def test_the_tables_name_only_what_exists():
    assert set(AFTER) <= {page.stem for page in PAGES if FOUND[page]}
    shell = [each.code for found in FOUND.values() for each in found if each.language == "sh"]
    used = {shlex.join(words) for code in shell for line in lines(code) for words in commands(line)}
    assert not set(NOT_RUN) - used
    for command, reason in NOT_RUN.items():
        flags.check(shlex.split(command))
        for file, test in re.findall(r"(\S+)::(\w+)", reason):
            assert f"def {test}" in (ROOT / file).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_synopses_and_commands_in_prose_name_real_flags(page):
    blocks = [each.code for each in FOUND[page] if each.language == "text"]
    usage = [line for block in blocks for line in lines(re.sub(r"\n +", " ", block))]
    for text in usage + re.findall(r"(?<!`)`([^`\n]+)`(?!`)", markdown(page)):
        if re.match(r"(coughbook|make|conda) \w", text):
            flags.check(re.sub(r"[][]|#.*", "", text).split())


def test_samples_are_found_in_lists_and_directives():
    text = (
        "1. One\n\n   ```bash\n   ls\n   ```\n\n````{dropdown} Two\n```python\nx = 1\n```\n````\n\n"
        "Save it as `a.yml`:\n\n```{code-block} yaml\n:linenos:\na: 1\n```\n"
    )
    expected = [
        Sample("sh", "ls\n"),
        Sample("python", "x = 1\n"),
        Sample("yaml", "a: 1\n", "a.yml"),
    ]
    assert samples(text) == expected
    for unnamed in ("```\nls\n```", "```console\n$ ls\n```", "    ls"):
        with pytest.raises(AssertionError, match="known language"):
            samples(unnamed)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("no-such-tool --go", "add it to NOT_RUN"),
        ("for n in 1 2; do A=1 no-such-tool; done", "add it to NOT_RUN"),
        ("coughbook build --no-such-flag", "add it to NOT_RUN"),
        ("ls && make test", "Only a part"),
        ("coughbook data list --jsn\nls", "No such option"),
    ],
)
def test_an_unknown_or_broken_sample_fails(scratch, code, message):
    with pytest.raises(AssertionError, match=message):
        scratch.run(Sample("sh", code), NOT_RUN)


@pytest.mark.parametrize(
    "command", ["make books", "make book DATUM=x", "coughbook built", "coughbook build --fast"]
)
def test_a_wrong_flag_is_noticed_without_running(command):
    with pytest.raises(AssertionError, match=" no "):
        flags.check(command.split())
