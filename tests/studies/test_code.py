"""A result's code digests follow what it uses, and nothing else."""

import shutil

import pytest

from coughbook.cache import PACKAGE
from coughbook.studies.code import library_digests, syntax_digest
from coughbook.studies.freshness import code_record

TOY = {
    "__init__.py": "",
    "start.py": "from coughbook import sums\nfrom coughbook.parts import half\n"
    "from coughbook.progress import bar\n"
    "def go(x):\n    from coughbook.late import twice\n"
    "    return bar(twice(half(sums.total(x))))\n",
    "sums.py": "from math import fsum\nSTART = 0\n"
    "def total(x):\n    '''The sum.'''\n    return START + fsum(x)  # exact\n"
    "def unused():\n    return 1\n",
    "late.py": "def twice(x):\n    return 2 * x\n",
    "progress.py": "def bar(x):\n    return x\n",
    "parts/__init__.py": "from coughbook.parts.half import half\n"
    "from coughbook.parts.third import third\n",
    "parts/half.py": "def half(x):\n    return x / 2\n",
    "parts/third.py": "def third(x):\n    return x / 3\n",
}


def differing(before, after):
    return {name for name in before | after if before.get(name) != after.get(name)}


@pytest.mark.parametrize(
    ("file", "old", "new", "counts"),
    [
        ("start.py", "twice(half", "twice(-half", True),
        ("sums.py", "START = 0", "START = 1", True),
        ("sums.py", "START = 0", "START = 0.0", True),
        ("sums.py", "import fsum", "import prod as fsum", True),
        ("late.py", "2 *", "3 *", True),
        ("parts/half.py", "/ 2", "// 2", True),
        ("sums.py", "The sum.", "The total.", False),
        ("sums.py", "# exact", "# with no round-off", False),
        ("sums.py", "START + fsum(x)", "(START\n+ fsum( x ))", False),
        ("sums.py", "return 1", "return 2", False),
        ("parts/third.py", "/ 3", "/ 4", False),
        ("progress.py", "return x", "return print(x) or x", False),
    ],
)
def test_only_an_edit_to_code_that_is_used_changes_its_files_digest(
    tmp_path, file, old, new, counts
):
    (tmp_path / "parts").mkdir()
    for name, text in TOY.items():
        (tmp_path / name).write_text(text)

    def digests():
        cells = ["import coughbook.start", "%time 1", "coughbook.start.go([1])"]
        from_cells = library_digests(cells=cells, package=tmp_path)
        assert from_cells == library_digests(["coughbook.start"], package=tmp_path)
        return from_cells

    before = digests()
    assert list(before) == ["late.py", "parts/half.py", "start.py", "sums.py"]
    assert old in TOY[file]
    (tmp_path / file).write_text(TOY[file].replace(old, new))
    assert differing(before, digests()) == ({file} if counts else set())


def test_a_digest_is_the_same_under_every_python():
    """Python 3.11, 3.12 and 3.13 gave this value, though their `ast.dump` differ."""
    code = "class A:\n  def f(s, *, n=None):\n    return f'{n:>{s}} é{n!r}', [], 1e-8, b'', ''"
    assert syntax_digest([code]) == "78da8e15ff02"


@pytest.mark.parametrize(
    ("file", "old", "new", "studies"),
    [
        ("audio.py", "/ 20)\n    gated", "/ 10)\n    gated", {"tessema2025", "transfer"}),
        ("models/elm.py", "2**17", "2**18", {"albadr2022", "transfer"}),
        ("papers/tessema2025.yml", '"97.87"', '"97.88"', {"tessema2025"}),
        ("papers/tessema2025.yml", "citation:", "# A comment.\ncitation:", set()),
        ("studies/transfer.py", "FEWEST_PEOPLE = 3", "FEWEST_PEOPLE = 4", {"transfer"}),
        ("datasets/copies/likeness.py", "= 0.5", "= 1", {"tessema2025", "albadr2022", "transfer"}),
        ("evaluation/metrics.py", '"accuracy"', '"a"', {"tessema2025", "albadr2022", "transfer"}),
    ],
)
def test_an_edit_to_the_library_reaches_the_studies_that_use_it(tmp_path, file, old, new, studies):
    copy = shutil.copytree(PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    text = (copy / file).read_text("utf-8")
    assert old in text
    (copy / file).write_text(text.replace(old, new), "utf-8")
    for study in ("tessema2025", "albadr2022", "transfer"):
        found = differing(*(code_record(study, report=False, package=p) for p in (PACKAGE, copy)))
        assert found == ({file} if study in studies else set()), study
