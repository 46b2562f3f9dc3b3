"""A manifest as people save it gives the same result as a clean one, or a clear message."""

import csv
import io
import unicodedata
from datetime import date

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coughbook
from coughbook import CoughbookError
from coughbook.datasets.manifests import reader
from coughbook.datasets.manifests.columns import ManifestOptions, read_manifest
from tests.helpers import write_noise

ROWS = [
    ("audio/José 1.wav", 1, "007", "Zürich, Nord", date(2020, 4, 13), 34.5, "male"),
    ("audio/b;c.wav", 0, "7", 'the "old" , east wing', date(2020, 12, 1), 61, "female"),
    ("d.wav", 1, "NA", "NA", date(2021, 2, 3), 29, "female"),
]
HEADERS = [
    ["path", "file", "filename", "File Name"],
    ["label", "class", "status", "COVID status"],
    ["subject", "patient", "Patient ID", "participant_id"],
    ["site"],
    ["date"],
    ["age", "Age (years)"],
    ["sex", "gender"],
]
LABELS = [
    ("negative", "positive"), ("neg", "pos"), ("healthy", "covid"), ("not_covid", "COVID-19"),
    ("COVID -ve", "COVID +ve"), ("COVID-19(-)", "COVID-19(+)"),
    ("-ve", "+ve"), ("covid-", "covid+"),
    ("0", "1"), ("0.0", "1.0"), ("false", "true"), ("no", "yes"),
]  # fmt: skip
DATES = [
    "%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d %B %Y",
    "%b %d, %Y", "%d-%b-%y", "%Y-%m-%dT23:59:00+02:00", "%d/%m/%Y 08:15",
    "%a %d/%m/%Y", "%d.%m.%y", "%Y%m%d_101500",
]  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("recordings")
    for seed, row in enumerate(ROWS):
        write_noise(place / unicodedata.normalize("NFD", row[0]), seed)
    return place


def assert_as_meant(manifest):
    found = coughbook.load(manifest, n_jobs=1)
    table = found.table.reset_index().assign(date=lambda rows: rows["date"].dt.date)
    columns = ["recording", "label", "subject", "site", "date", "age", "sex"]
    assert list(table[columns].itertuples(index=False, name=None)) == ROWS
    assert found.excluded.empty


@st.composite
def spellings(draw):
    """The same table, typed in another way."""

    def pick(choices):
        return draw(st.sampled_from(choices))

    def sloppy(text):
        return (
            pick(["", " "])
            + pick([str.lower, str.upper, str.title])(text)
            + pick(["", " ", "\xa0"])
        )

    labels, dates, slash, point = pick(LABELS), pick(DATES), pick("/\\"), pick(".,")
    rows = [[sloppy(pick(names)) for names in HEADERS]]
    for path, label, subject, site, day, age, sex in ROWS:
        path = (pick(["", "./"]) + path).replace("/", slash)
        age = str(age).replace(".", point)
        rows.append(
            [
                path,
                sloppy(labels[label]),
                f"{subject} ",
                site,
                f"{day:{dates}}",
                age,
                sloppy(pick([sex, sex[0], f"{sex}."])),
            ]
        )
    order = draw(st.permutations(range(7)))
    rows = [[row[place] for place in order] + [""] * draw(st.integers(0, 2)) for row in rows]
    for _ in range(draw(st.integers(0, 2))):
        rows.insert(draw(st.integers(0, len(rows))), pick([[], [""] * 7]))
    return pick([[], [["Cough study; wave 2, final"]], [["sep=;"], []]]) + rows


@settings(max_examples=80)
@given(
    spellings(),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
)
def test_text_manifests(folder, rows, separator, ending, quoting, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    (folder / "m.csv").write_bytes(text.getvalue().encode(encoding))
    assert_as_meant(folder / "m.csv")


def workbook(path, *sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


@settings(max_examples=20)
@given(spellings())
def test_workbooks_of_text(folder, rows):
    workbook(folder / "m.xlsx", [["Notes"]], [[c.replace("sep=", "") for c in row] for row in rows])
    assert_as_meant(folder / "m.xlsx")


def test_a_workbook_of_typed_cells(folder):
    rows = [
        [row[0], bool(row[1]), int(row[2]) if row[2].isdigit() else row[2], *row[3:]]
        for row in ROWS
    ]
    book = workbook(folder / "m.xlsx", [[names[0] for names in HEADERS], *rows])
    book.worksheets[1]["C2"].number_format = "000"
    book.save(folder / "m.xlsx")
    assert_as_meant(folder / "m.xlsx")


def read(tmp_path, text, **options):
    (tmp_path / "m.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_manifest(tmp_path / "m.csv", ManifestOptions.parse(options))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("path,label\na,1\n\nb,2", r"row 4: label '2'.*positive=2,negative=1"),
        ("path,label\na,1\nb,-1", "row 3: label '-1'"),
        ("Title\npath,label\na,maybe", "row 3: label 'maybe'.*unlabelled"),
        ("path,label,date\na,1,01/02/2021", "row 2: date '01/02/2021'.*date_order"),
        ("path,label,date\na,1,13/02/2021\nb,1,02/13/2021", "row 2: date.*date_order"),
        ("path,label,date\na,1,20-04-13", "row 2: date.*date_order"),
        ("path,label,date\na,1,2021-02-30", "row 2: date.*not a date"),
        ("path,label,date\na,1,April 2020", "row 2: date.*not a date"),
        ("path,label,age\na,1,30-39\nb,1,41", "row 2: age '30-39'"),
        ("path label site age\na 1 x 30\nb 0 40", "row 3: a cell is missing"),
        ("path,label,subject,age\n,,a,30\n,,a,50\nx,1,a,", "row 4 has no age.*rows 2 and 3"),
        ("path,label,age\na,1,1985", "not an age"),
        ("path,label,age\na,1,34,5", "row 2.*beyond the last column"),
        ("path,label,symptom_fever\na,1,high", "row 2: symptom_fever 'high'"),
        ('path,label,note\na,1,"oops\nb,0,fine', "row 2: a quotation mark"),
        ('path,label,site\na.wav,1,"x\nb.wav,0,"\nc.wav,0,x', "row 2.*a quotation mark"),
        pytest.param(
            "path,label,note\na,1," + "a" * 140_000, "row 2: a cell is too long", id="long"
        ),
        ('path,label,site\na,1,"\nb,0,"\nc,0,x', "row 2: a quotation mark"),
        ("path,label,split\na,1,0\nb,0,1", "row 2: split '0'"),
        ("path,label,start,end\na,1,2,1", "row 2: end must come after start"),
        ("path,label,start,end\na,1,0:01,0:02", "row 2: start '0:01'"),
        ("path,label,date\na,1,21/03/04\nb,0,20/11/30", "row 2: date.*date_order"),
        ("path,label,date\na,1,Thu 04/03/2021", "row 2: date.*date_order"),
        ("path,label,subject\na,1,#N/A", "row 2: subject.*lost the value"),
        ("path,label,subject\na,1,1.23457E+11", "row 2: subject.*lost the value"),
        ("path,label\na,-", "row 2: label '-'"),
        ("path,class,status\na,1,ok", "both 'class' and 'status'"),
        ("path,label,Label\na,1,0", "both 'label' and 'Label'"),
        ("name,result\na,1", "no header row.*'path'.*begins 'name,result'"),
        ("", "It is empty"),
        ("path,label\n", "no rows"),
        (b"\xd0\xcf\x11\xe0 old workbook", "Save it as .xlsx"),
        (b"path,label\n\x81\x98,1", "Save it as UTF-8"),
    ],
)
def test_what_is_ambiguous_names_the_row_the_value_and_the_way_out(tmp_path, text, message):
    with pytest.raises(CoughbookError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize("text", ["3.45e1", "34,5 years", "+34.5"])
def test_an_age_in_any_spelling_is_no_group(tmp_path, text):
    assert read(tmp_path, f"path;label;age\na;1;{text}")["age"].tolist() == [34.5]


def test_the_ways_out_work(tmp_path):
    text = "path,label,date\na,1,01/02/2021\nb,2,\nc,maybe,NA"
    found = read(tmp_path, text, positive=2, negative=1, unlabelled="maybe", date_order="mdy")
    assert found["label"].fillna(-1).tolist() == [0, 1, -1]
    assert found["date"].tolist() == [date(2021, 1, 2), None, None]
    with pytest.raises(CoughbookError, match="together"):
        read(tmp_path, text, positive="2")


def test_rows_that_list_no_recording_and_odd_characters_do_no_harm(tmp_path):
    text = "```csv\npath,label,age,note\n,,years,\na,1,３４．５,x\0y\n,,164.5,total\n```\n"
    assert read(tmp_path, text)[["recording", "age"]].to_numpy().tolist() == [["a", 34.5]]


@pytest.mark.parametrize("text", ["20/12/30", "20-12-30", "20-Dec-30"])
def test_dates_that_begin_with_a_short_year(tmp_path, text):
    found = read(tmp_path, f"path,label,date\na,1,{text}", date_order="ymd")
    assert found["date"].tolist() == [date(2020, 12, 30)]


def test_a_short_row_is_noted_and_a_cell_may_span_lines(tmp_path):
    found = read(
        tmp_path,
        'path,label,subject,sound,site\na,1,P1,NA,"x,\nfever, chills, ache, a, b"\nb,1,p1\n',
    )
    assert found["sound"].isna().all()
    assert found["site"][0] == "x,\nfever, chills, ache, a, b"
    short, _ = found.attrs["notes"]
    assert short.startswith("Row 4 has fewer cells")


def test_a_cell_merged_down_a_column_counts_for_each_row(tmp_path):
    book = workbook(
        tmp_path / "m.xlsx", [["path", "label", "subject"], ["a", 1, "P1"], ["b", 1], ["c", 0]]
    )
    book.worksheets[1].merge_cells("C2:C3")
    book.worksheets[1]["Z1048576"].font = openpyxl.styles.Font(bold=True)
    book.save(tmp_path / "m.xlsx")
    found = read_manifest(tmp_path / "m.xlsx", ManifestOptions())
    assert found["subject"].fillna("").tolist() == ["P1", "P1", ""]


def test_linked_folders_are_followed_once(tmp_path):
    write_noise(tmp_path / "elsewhere/1.wav", 0)
    (tmp_path / "mine/positive").mkdir(parents=True)
    (tmp_path / "mine/positive/ann").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "elsewhere/loop").symlink_to(tmp_path / "mine/positive")
    assert list(coughbook.load(tmp_path / "mine").table.index) == ["positive/ann/1.wav"]


@pytest.mark.parametrize("rows", [1, 300])
@pytest.mark.parametrize(
    ("site", "page"),
    [
        *((site, "cp1252") for site in ("Genève", "Zürich", "São Paulo", "Århus")),
        *((site, "cp1251") for site in ("Москва", "Київ", "кашель сухой")),
    ],
)
def test_a_code_page_gives_what_utf8_does_and_is_named(tmp_path, site, page, rows):
    text = "path,label,site\n" + "".join(f"r{n}.wav,{n % 2},{site}\n" for n in range(rows))
    for encoding in ("utf-8", page):
        found = read(tmp_path, text.encode(encoding))
        assert set(found["site"]) == {site}
        assert (page in " ".join(found.attrs["notes"])) == (encoding == page)


@pytest.mark.parametrize("site", ["✓", "Łódź", "я", "北京"])
def test_utf8_is_never_taken_for_a_code_page(tmp_path, site):
    for rows in (1, 4, 50):
        assert set(read(tmp_path, "path,label,site\n" + f"r.wav,1,{site}\n" * rows)["site"]) == {
            site
        }


def test_the_option_encoding_serves_any_other(tmp_path):
    text = "path,label,site\na,1,Łódź".encode("cp1250")
    assert read(tmp_path, text, encoding="cp1250")["site"][0] == "Łódź"
    with pytest.raises(CoughbookError, match="not text in nonesuch"):
        read(tmp_path, text, encoding="nonesuch")


def test_a_columns_own_name_wins_and_unused_columns_are_reported(tmp_path):
    found = read(
        tmp_path, "path,status,label,volunteer\na,done,1,x\npath,status,label,volunteer\nb,done,0,y"
    )
    assert found["label"].tolist() == [1, 0]
    assert "Columns that were not used: status, volunteer." in found.attrs["notes"]


def test_one_file_under_several_spellings_is_a_repeated_row(tmp_path):
    path = write_noise(tmp_path / "Audio/A.WAV", 0)
    rows = ["audio/a.wav", "./Audio/../Audio/A.WAV", str(path), "", "x" * 300]
    (tmp_path / "m.csv").write_text("path,label\n" + "".join(f"{row},1\n" for row in rows))
    counts = coughbook.load(tmp_path / "m.csv").summary()
    assert (counts["usable"], counts["excluded"]) == (1, {"repeated_row": 2, "missing": 2})


def test_workbooks_that_cannot_be_read_without_a_guess(tmp_path):
    table = [["path", "label"], ["a", 1]]
    workbook(tmp_path / "m.xlsx", table, [*table, ["b", "=1-1"]])
    with pytest.raises(CoughbookError, match="no saved result"):
        coughbook.load(tmp_path / "m.xlsx", sheet="Sheet2")
    workbook(tmp_path / "m.xlsx", table, [*table, ["b", 0]])
    with pytest.raises(CoughbookError, match=r"Sheet1, Sheet2.*option sheet"):
        coughbook.load(tmp_path / "m.xlsx")
    assert len(read_manifest(tmp_path / "m.xlsx", ManifestOptions(sheet="Sheet2"))) == 2


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "MAX_ROWS", 3)
    assert len(read(tmp_path, "path,label\n" + "a,1\n\n" * 3)) == 3
    with pytest.raises(CoughbookError, match="over 3 rows"):
        read(tmp_path, "path,label\n" + "a,1\n" * 4)


def test_folders_named_after_the_labels_need_no_manifest(tmp_path):
    names = ["Positive/ann/1.WAV", "Positive/ann/2.bin", "negative/bo/1.wav", "unsure/1.wav"]
    for seed, name in enumerate([*names, "negative/._1.wav", "negative/notes.txt"]):
        write_noise(tmp_path / "mine" / name, seed)
    with pytest.raises(CoughbookError, match="subject=folder"):
        coughbook.load("mine", data_dir=tmp_path)
    found = coughbook.load("mine", data_dir=tmp_path, subject="none")
    assert not found.has_ids
    assert found.table["label"].to_dict() == dict(zip(names, [1, 1, 0], strict=False))
    assert found.summary()["excluded"] == {"unlabelled": 1}
    people = coughbook.load(tmp_path / "mine", subject_folders=True).table["subject"]
    assert pd.unique(people).tolist() == ["ann", "bo"]
