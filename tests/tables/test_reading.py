import io
import math
import random
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import repwidgets as rw
from repwidgets.tables import files, workbooks
from repwidgets.tables.export import to_csv

CLEAN = "study,r_o,n_o,r_i,n_i,n_r\nMüller,0.3,50,0.125,60,1200\nLee,-0.4,40,,,90\n"


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


CELLS = [
    ["Our project"],
    [],
    [None, "study", "r_o", "n_o", "r_i", "n_i", "n_r"],
    [None, "Müller", 0.3, 50, "0.125", 60, 1200],
    [None, "Lee", -0.4, 40, "#N/A", None, 90],
]
SAVED = {
    "text": io.StringIO(CLEAN),
    "binary file": io.BytesIO(CLEAN.encode()),
    "upload": memoryview(CLEAN.encode()),
    "frame": pd.read_csv(io.StringIO(CLEAN)),
    "xlsx": workbook([["Read me"]], CELLS),
    "old Mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "Excel in German": ("sep=;\r\n" + CLEAN.replace(",", ";").replace(".", ",")).encode("cp1252"),
    "thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200").encode(),
    "untidy": (
        'Table 1, final\n\n Name , RO ,No,r (interim),N interim,"Planned N",\n,,,,,\n'
        'Müller , .3 ,50.0,0.125,60,"1,200",\n\nLee,−0.4,40,n/a,NA,90\n\n'
    ).encode(),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")},
}


@pytest.mark.parametrize("how", SAVED)
def test_an_ordinary_file_reads_like_a_clean_one(how):
    studies = rw.read_studies(SAVED[how])
    assert studies.study.tolist() == ["Müller", "Lee"]
    assert studies.problem.tolist() == ["", ""]
    assert studies.t_o.tolist() == pytest.approx(
        [math.atanh(0.3) * 47**0.5, -math.atanh(0.4) * 37**0.5]
    )
    assert studies.c.tolist() == pytest.approx([1197 / 47, 87 / 37])
    assert studies.f.tolist() == pytest.approx([57 / 1197, np.nan], nan_ok=True)
    assert studies.t_i[0] == pytest.approx(math.atanh(0.125) * 57**0.5)


def test_a_path_and_a_named_encoding(tmp_path):
    (path := tmp_path / "studies.txt").write_bytes("study,z\nИванов,2".encode("cp1251"))
    assert "read as cp1252" in rw.read_studies(path).note[0]
    assert rw.read_studies(str(path), encoding="cp1251").study[0] == "Иванов"


@pytest.mark.parametrize(
    "file",
    [
        b"No,study,r,N\n101,A,.3,50",
        b"Nr;study;r;N\n5;A;0,30**;50",
        b"study,F,r,n\nA,6.3,.3,50",
        b"t,df\n2.184838,48",
        b"t (O),df (O),N (O)\n2.184838,48,50",
        b"d,n\n0.617966,50",
        b",Original,,Replication,\nStudy,r,N,p,note\nA,.3,50,,",
        workbook([["r", "a correlation"]], [["r", "n"], [0.3, 50]]),
    ],
    ids=range(8),
)
def test_columns_that_look_like_others(file):
    row = rw.read_studies(file).iloc[0]
    assert (round(row.t_o, 3), row.n_o, row.problem) == (2.122, 50, "")
    assert row[["c", "f", "t_r"]].isna().all()


def test_columns_and_rows_that_contradict_themselves():
    assert "does not fit r and n" in rw.read_studies(b"r,z,n\n.3,.31,50").problem[0]
    assert "stray quotation" in rw.read_studies(b'study,z\n"A,2\nB,3\nC "x,4').problem[0]
    assert "the sizes give 0.75" in rw.read_studies(b"z,n,zi,ni,nr,f\n2,50,1,75,100,.25").note[0]
    assert "larger than" in rw.read_studies(b"r,n,n_i,c\n.2,50,20,1e-300").problem[0]


def test_a_frame_with_z_values_gets_c_from_its_sizes():
    frame = pd.DataFrame({"t_o": [2.5], "n_o": [50], "n_r": [100], "lab": ["A"]})
    assert rw.power_table(frame, "PP")[["lab", "PP"]].to_numpy().tolist() == [
        ["A", rw.power(2.5, 2)]
    ]


def test_a_stray_byte_and_a_total_row():
    studies = rw.read_studies("study,z\nFrançois Müller-Ståhl,2\nB".encode() + b"\xe9,3\nTotal,5")
    assert studies.study[0] == "François Müller-Ståhl"
    assert studies.t_o.isna().tolist() == [False, False, True]


def test_every_kind_of_result_column():
    text = (
        "No.;result;zo;p;estimate;se;n;interim;direction;nr\n"
        "1;F(1,38) = 6,25;;;;;;t(48) = 1;opposite;114\n2;;-2;;;;100;;;200\n"
        "3;;;<,001;;;100;;;\n4;;;;3;1,5;100;;;"
    )
    studies = rw.read_studies(io.StringIO(text))
    assert studies.t_o.round(2).tolist() == [2.39, -2, 3.29, 2]
    assert studies.c[:2].tolist() == [114 / 40, 2]
    assert studies.t_i[0] < 0
    assert "df + 2" in studies.note[0]
    assert "bound" in studies.note[2]


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        ("0.3,3,,,", "n_o: n must be a whole number from 4"),
        ("0.3,42 couples,,,", "n_o: “42 couples” is not a number"),
        ("1.3,50,,,", "r_o: r must be above -1"),
        ("0.3,,,,", "needs its sample size"),
        (",50,,,", "original result is missing"),
        ("0.3,50,z = 1,90,60", "larger than the final"),
        ("0.3,50,chi2(1) = 1,40,60", "direction"),
        ("0,3,50,z = 1,40,60", "More cells than headers"),
    ],
)
def test_a_bad_row_stays_and_the_others_are_computed(row, problem):
    text = f"r_o,n_o,result_i,n_i,n_r\n{row}\n0.3,50,z = 1,40,100"
    table = rw.power_table(rw.read_studies(text.encode()))
    assert problem in table.problem[0]
    assert (table.problem[1], table.IPPi.isna().tolist()) == ("", [True, False])


def test_ni_beside_another_n_is_the_interim_size():
    file = b"Rho,n,ri,ni,nr\n.3,50,.1,60,97"
    with pytest.raises(ValueError, match="no original results"):
        rw.read_studies(file)
    row = rw.read_studies(file, {"r_o": "Rho"}).iloc[0]
    assert (row.n_o, row.n_i, row.r_i) == (50, 60, 0.1)


def test_columns_maps_the_rest_and_wins():
    frame = pd.DataFrame({"Effect": [0.3], "z": [9], "People": [50]}, index=["x"])
    studies = rw.read_studies(frame, {"r_o": "effect", "n_o": "People"})
    assert studies.t_o.to_dict() == {"x": rw.Study.from_correlation(0.3, 50).z}


@pytest.mark.parametrize(
    ("source", "columns", "message"),
    [
        (b"Title\nfoo;bar\n1;2", None, "“foo”, “bar”.*r_o with n_o"),
        (b"r,n\n.3,50", {"r_o": "rho"}, "no column “rho”.*“r”, “n”"),
        (b"r,n\n.3,50", {"Their name": "r_o"}, "unknown key"),
        (b"r,n,n\n.3,50,60", None, r"Both “n” and “n \(2\)”"),
        (b'study,z\n"a,2\nb,3', None, "quote opens in row 2"),
        (b"", None, "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", None, "not a table"),
        (b"\xd0\xcf\x11\xe0", None, "save it as .xlsx"),
        (b"PK\x03\x04junk", None, "not a readable xlsx"),
        (42, None, "source must be"),
    ],
)
def test_errors(source, columns, message):
    with pytest.raises(ValueError, match=message):
        rw.read_studies(source, columns)


def test_limits():
    with zipfile.ZipFile(
        bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(workbooks.MOST_UNPACKED_BYTES + 1))
    for source, limit in [
        (bytes(files.MOST_BYTES + 1), "50 MB"),
        (bomb.getvalue(), "250 MB"),
        (b"z\n" + b"2\n" * 500_001, "500,000 rows"),
        (b"z" + b"," * 21_000_000, "20,000,000 cells"),
        (b"z,study\n2," + b"x" * 40_000, "32,767 characters"),
    ]:
        with pytest.raises(ValueError, match=f"limit of {limit}"):
            rw.read_studies(source)


def test_a_hundred_thousand_rows():
    table = rw.power_table(rw.read_studies(b"r,n,nr\n" + b"0.3,50,85\n" * 100_000), ["CP"])
    assert table.CP.round(2).value_counts().to_dict() == {0.8: 100_000}


def test_any_file_gives_a_table_or_a_value_error():
    rng = random.Random(12)
    seeds = [CLEAN.encode(), SAVED["untidy"], SAVED["utf-16"], b"z,r,c,f,ni\n2,.3,1,.5,9\n2,,0,,9"]
    pieces = [
        b"",
        b"\x00",
        b"\xff",
        b'"',
        b",",
        b";",
        b"\r",
        b"\n",
        b"1e999",
        b"-",
        b"0",
        b"9" * 30,
    ]
    read = 0
    for turn in range(1500):
        data = bytearray(SAVED["xlsx"] if turn % 10 == 0 else rng.choice(seeds))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 2)] = rng.choice(pieces)
        try:
            studies = rw.read_studies(data)
        except ValueError:
            continue
        assert (rw.power_table(studies).t_o.notna() | (studies.problem != "")).all()
        read += 1
    assert read > 300


def test_sizes_for_a_table_are_those_of_plan():
    table = rw.sample_size_table(rw.read_studies(b"r,z,n\n.3,,50\n,2.5,100\n,0.5,100"), 0.8)
    assert table.n_CP[:2].tolist() == [85, 126]
    assert table.n_PP.tolist() == [rw.plan(rw.Study.from_correlation(0.3, 50)).n, 183, np.inf]


def test_t_tests_in_a_table_are_planned_and_judged_as_one_by_one():
    texts = ["t(38) = 2.5", "paired t(21) = -3.3", "2 x 2, F(1, 76) = 5.4", "r(48) = .3"]
    studies = rw.read_studies(pd.DataFrame({"result": texts, "n_r": 120}))
    for table in (studies, rw.read_studies(to_csv(studies))):
        table = rw.power_table(rw.sample_size_table(table, shrinkage=0.1), "PP")
        for study, row in zip(map(rw.Study.parse, texts), table.itertuples(), strict=True):
            assert row.n_PP == rw.plan(study, shrinkage=0.1).n
            assert abs(row.PP - rw.plan_for_budget(study, 120).power) < 1e-6
    frame = pd.DataFrame({"t_o": [2.5], "df_o": [38]})
    assert rw.sample_size_table(frame).n_PP[0] == 80
    project = rw.ProjectExplorer(b"r,n,result_r,n_r\n.5,30,t(62) = 1.85,80\n.5,30,r = .58,12")
    assert project.to_frame().success_significance.tolist() == [False, True]
    project.close()


@pytest.mark.parametrize("version", [1, 2])
def test_every_version_of_the_export_reads_back(version):
    path = Path(__file__).parents[1] / "samples" / f"export-{version}.csv"
    saved, studies = pd.read_csv(path), rw.read_studies(path)
    numbers = [name for name in studies.select_dtypes("number") if name in saved]
    pd.testing.assert_frame_equal(studies[numbers], saved[numbers].astype(float))
    assert studies.study[1] == "=Pairs"
    assert rw.sample_size_table(studies).n_PP[:4].tolist() == saved.n_PP[:4].tolist()


def test_exported_names_never_become_formulas_and_read_back():
    names = ["=1+1", "@SUM(A1)", "-x", "'=kept", "O'Brien;=2"]
    studies = rw.read_studies(pd.DataFrame({"r": -0.3, "n": [50] * 5})).assign(study=names)
    saved = to_csv(studies)
    cells = pd.read_csv(io.BytesIO(saved))
    assert not cells.study.str.match("[=@+-]").any()
    assert (cells.r_o == -0.3).all()
    pd.testing.assert_frame_equal(rw.read_studies(saved), studies)


def test_the_psychology_project(shared):
    path = shared / "files" / "rpp_data.csv"
    raw, studies = pd.read_csv(path, encoding="latin-1", dtype=str), rw.read_studies(path)
    one_df = re.compile(r"\bt\(\d+\)|^[Ff]\(1,|^X\^2\(1,|^z ?=|^r(\(\d+\))? =")
    readable = raw["Test statistic (O)"].fillna("").map(lambda text: bool(one_df.search(text)))
    assert readable.sum() == 116
    assert studies.t_o[readable].notna().all()
    assert ((studies.problem == "") == studies.t_o.notna()).all()
    omnibus = raw["Test statistic (O)"].fillna("").str.match(r"F ?\([2-9]")
    assert studies.t_o[omnibus].isna().all()
    theirs = pd.to_numeric(raw["T_r..O."])
    both = readable & studies.r_o.notna() & theirs.notna()
    assert (studies.r_o.abs() - theirs)[both].abs().max() < 1e-3
