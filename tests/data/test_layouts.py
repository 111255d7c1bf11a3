"""One table, saved in the ways that people save it."""

import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

from orchestrator.data import read_table
from orchestrator.data.files import cells, text
from orchestrator.errors import InputError
from tests.data.samples import write

CLEAN = "time,Power [kW],T [°C]\n0,1234.5,-1.5\n60,2000,0.25\n120,7.125,3\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
SAME = {
    "byte-order mark": "\ufeff" + CLEAN,
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("1234", "1.234").replace("2000", "2.000"),
    "thousands spaces": GERMAN.replace("1234", "1\xa0234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("2000", '"2,000"'),
    "typographic minus": CLEAN.replace("-", "−"),
    "separator hint": "sep=;\n" + GERMAN,
    "titles": "Report, 2023\nExported,2024-02-03\n\n" + CLEAN,
    "title of numbers": "2023,1,12\n\n" + CLEAN,
    "row numbers": "".join(
        f"{row - 1 if row else ''},{line}\n" for row, line in enumerate(CLEAN.splitlines())
    ),
    "comments": '# a 2" pipe\n' + CLEAN.replace("60,", "# restarted\n60,"),
    "commented header": "# " + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "upper case": CLEAN.upper(),
    "round brackets": CLEAN.replace("[", "(").replace("]", ")"),
    "row of units": CLEAN.replace("time,Power [kW],T [°C]", "time,Power,T\ns,kW,°C"),
    "minutes": CLEAN.replace("time", "time [min]").replace("60,", "1,").replace("120,", "2,"),
    "newest first": "\n".join([CLEAN.split("\n")[0], *reversed(CLEAN.split("\n")[1:])]),
    "totals": CLEAN + "Total,3241.625,1.75\n",
}


def assert_clean(path, **settings):
    frame = read_table(path, ["power", "t"], **settings)
    assert frame.index.tolist() == [0, 60, 120]
    assert frame.to_numpy().tolist() == [[1234.5, -1.5], [2000, 0.25], [7.125, 3]]
    assert frame.attrs["units"] == {"power": "kW", "t": "degC"}


@pytest.mark.parametrize("form", SAME)
def test_an_ordinary_file_reads_like_a_clean_one(tmp_path, form):
    assert_clean(write(tmp_path, SAME[form]))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
def test_any_usual_encoding_is_recognised(tmp_path, encoding):
    assert_clean(write(tmp_path, GERMAN, encoding=encoding))


def test_an_assumed_code_page_is_noted_and_can_be_set(tmp_path):
    path = write(tmp_path, "time,Moc źródła\n0,1\n", encoding="cp1250")
    assert "encoding" in read_table(path).attrs["notes"][0]
    assert list(read_table(path, encoding="cp1250")) == ["Moc źródła"]


def test_workbooks_and_parquet_read_like_text(tmp_path):
    frame = pd.read_csv(write(tmp_path, CLEAN))
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"About": ["Meter 4"]}).to_excel(book, sheet_name="Notes", index=False)
        frame.to_excel(book, sheet_name="Data", index=False, startrow=2, startcol=1)
    frame.set_index("time").to_parquet(tmp_path / "data.parquet")
    assert_clean(tmp_path / "book.xlsx")
    assert_clean(tmp_path / "data.parquet")


def test_of_several_sheets_with_data_one_must_be_chosen(tmp_path):
    frame = pd.read_csv(write(tmp_path, CLEAN))
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        (2 * frame).to_excel(book, sheet_name="Plan", index=False)
        frame.to_excel(book, sheet_name="Actual", index=False)
    with pytest.raises(InputError, match=r"Plan, Actual.*sheet"):
        read_table(tmp_path / "book.xlsx")
    assert_clean(tmp_path / "book.xlsx", sheet="actual")


def test_a_modelica_table_is_read_by_name_and_column_number(tmp_path):
    path = write(tmp_path, "#1\ndouble a(1,2)\n0 1\ndouble b(3,3) # note\n0, 1, 2\n5;3;4 # jump\n5 6 7\n")
    assert read_table(path, [3], sheet="b")["column3"].tolist() == [2, 4, 7]
    with pytest.raises(InputError, match="declared with 2 rows, but has 1"):
        read_table(write(tmp_path, "#1\ndouble a(2,2)\n0 1\n"))


@pytest.mark.parametrize("content", ["1.5\n-2\n0.25\n", "price\n1,5\n-2\n0,25\n", "1,5\n-2\n0,25\n"])
def test_a_bare_column_keeps_every_row(tmp_path, content):
    assert read_table(write(tmp_path, content)).to_numpy().ravel().tolist() == [1.5, -2, 0.25]


def test_columns_can_be_chosen_by_a_function(tmp_path):
    path = write(tmp_path, "time,heat_1,heat_2,other\n0,1,2,\n60,3,4,5\n")
    assert list(read_table(path, lambda names: [name for name in names if "heat" in name])) == [
        "heat_1",
        "heat_2",
    ]


def test_prices_may_carry_their_currency_sign(tmp_path):
    frame = read_table(write(tmp_path, "time;price_eur_mwh\n0;-€5,50\n60;€7,10\n"))
    assert (frame["price_eur_mwh"].tolist(), frame.attrs["units"]) == (
        [-5.5, 7.1],
        {"price_eur_mwh": "EUR/MWh"},
    )


def test_text_columns_stay_text(tmp_path):
    frame = read_table(write(tmp_path, "name;kind;area\nHall 1;lab;1,5\nHall 2;office;2\n"))
    assert frame.to_dict("list") == {
        "name": ["Hall 1", "Hall 2"],
        "kind": ["lab", "office"],
        "area": [1.5, 2],
    }


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("price_eur_mwh", "EUR/MWh"),
        ("nok_kwh_excl_vat", "NOK/kWh"),
        ("Preis (ct/kWh)", "%*EUR/kWh"),
        ("Pris øre/kWh", "%*NOK/kWh"),
        ("Price [€/MWh incl. VAT]", "EUR/MWh"),
        ("heat_01_kW", "kW"),
        ("LOAD_MW", "MW"),
        ("Temp (C)", "degC"),
        ("Strahlung W/m^2", "W/m2"),
        ("Price (Spain)", None),
        ("building_a", None),
        ("price_per_kwh", "1/kWh"),
        ("co2_per_kwh", None),
        ("SpotPriceDKK", "DKK"),
        ("price_eur_mwh [€]", "EUR/MWh"),
        ("P_kW_total", "kW"),
        ("loadKW", "kW"),
        ("P (kWel)", "kW"),
        ("kW", "kW"),
    ],
)
def test_units_are_taken_from_the_header(tmp_path, header, unit):
    assert list(read_table(write(tmp_path, f"time,{header}\n0,1\n")).attrs["units"].values()) == [unit]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time;a\n0;1,234\n60;2,500\n", "line 2.*decimal"),
        ("time,a\n0,1\n60,2,5\n120,3\n", "line 3.*more cells"),
        ("time,a\n0,n/a\n60,2\n120,3\n", "line 2.*'n/a'"),
        ("time,a\n0,1\n60,about 2\n120,3\n", "line 3.*'about 2'.*max_gap=1min"),
        ("time,a\n0,1\n60,2\n120,inf\n", "line 4.*'inf'"),
        ("time,a\n0,1\n,2\n120,3\n", "line 3.*time"),
        ('time,a,b\n0,1,x\n60,2,"y\n120,3,z\n180,4,z\n', "line 3.*quote"),
        ("time,a\n", "no rows"),
        ("", "no rows"),
    ],
)
def test_what_is_unclear_is_refused_with_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=f"data.csv.*{message}"):
        read_table(write(tmp_path, content))


def test_a_wrong_column_key_or_file_suggests_the_nearest(tmp_path):
    path = write(tmp_path, CLEAN)
    with pytest.raises(InputError, match="Did you mean 'Power'"):
        read_table(path, ["pwoer"])
    with pytest.raises(InputError, match="Did you mean 'day_first'"):
        read_table(path, dayfirst=True)
    with pytest.raises(InputError, match=r"Did you mean 'data\.csv'"):
        read_table(tmp_path / "date.csv")


def test_files_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(text.LARGEST_FILE + 1)
    with pytest.raises(InputError, match="limit is 200 MB"):
        read_table(tmp_path / "huge.csv")
    monkeypatch.setattr(cells, "_LARGEST_UNPACKED", 1000)
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", "0" * 2000)
    with pytest.raises(InputError, match="unpacks"):
        read_table(tmp_path / "bomb.xlsx")


def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path):
    random = np.random.default_rng(0)
    whole = [
        CLEAN,
        GERMAN,
        "Date;Hour;a\n13/01/2023;1;2,5\n13/01/2023;2;3\n",
        "#1\ndouble a(2,2)\n0 1\n1 2\n",
    ]
    whole.append("time,a\n2023-03-26T01:00+01:00,1\n2023-03-26T03:00+02:00,2\n")
    read = 0
    for turn in range(600):
        letters = list(whole[turn % len(whole)])
        for place in random.integers(len(letters), size=2):
            letters[place] = random.choice([*'0912,;.:-"#\n e(', ""])
        try:
            frame = read_table(write(tmp_path, "".join(letters)), timezone="Europe/Oslo")
        except InputError:
            continue
        read += 1
        assert np.isfinite(frame.select_dtypes(float)).all(axis=None)
    assert read > 100


def test_reading_does_not_import_pvlib(tmp_path):
    code = "import sys, orchestrator.data as d; d.read_table(sys.argv[1]); sys.exit('pvlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, write(tmp_path, CLEAN)], check=False).returncode == 0
