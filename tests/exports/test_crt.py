"""Tables 3.F and 4(IV), new and in a country's own workbook."""

import openpyxl
import pytest

import burnbook
from tests.helpers import close, codes, method_from, problems_of
from tests.rulesets.test_ipcc import ITALY

CROPS = """\
year,crop,area_burnt (kha),fuel_mass (t/ha),combustion_factor
2020,Durum,1,4,0.9
2020,wheat,3,2,0.5
2020,Sorghum,2,1,0.8
2020,Hemp,1,1,1
2020,triticale,1,1,1
2020,soya,NO,1,1
"""
RENAME = {"Durum": "wheat", "Sorghum": "other", "Hemp": "barley", "triticale": "wheat"}
FIRES = """\
year,land_category,controlled,converted,vegetation,area (ha)
2020,forest,no,no,boreal_crown,100
2020,forest,yes,yes,boreal_crown,10
2020,grassland,no,,grassland_late,50
"""


@pytest.fixture
def report(library, write):
    def report(name, method, content, into=None, **mapping):
        library.method(method).run(write(f"{name}.csv", content), mapping=mapping, out=name)
        return burnbook.report(burnbook.open_run(name), format="crt", out=f"{name}.xlsx", into=into)

    return report


def rows_of(path, title):
    rows = openpyxl.load_workbook(path)[title].iter_rows(min_row=10, values_only=True)
    return {row[1]: row[2:12] for row in rows if row[1]}


def test_table_3f(report):
    report("a", "ipcc/crop-residues", CROPS, columns={"crop": {"rename": RENAME}})
    rows = rows_of("a.xlsx", "Table3.F")
    assert rows["3.F.1.a. Wheat"] == close((4, 2.5, 0.66, 6.6, 2.7, 0.07, 6.6 * 2.7e-3, 6.6 * 7e-5))
    assert rows["3.F.1. Cereals"][:4] == (None, None, None, close(6.6 + 1.6 + 1))
    assert (rows["3.F.1.c. Maize"][0], rows["Soya"][3]) == ("NE", "NO")
    labels = list(rows)
    assert labels[4:7] == ["3.F.1.d. Other (please specify)", "Sorghum", "Triticale"]
    assert labels[labels.index("3.F.5. Other (please specify)") + 1] == "Hemp"


def test_a_national_method_s_crops_find_their_rows_by_any_name(write):
    classes = {
        "winter_wheat": "Soft",
        "zea": "Maize",
        "avena": "Oats",
        "vine_prunings": "Vine wood",
    }
    rows = ", ".join(f"{name}: {{load: 1, title: {title}}}" for name, title in classes.items())
    method = method_from(f"""
        inputs: {{area: {{unit: ha}}, crop: {{row_of: crops}}}}
        tables: {{crops: {{source: paper, columns: {{load: t/ha}}, rows: {{{rows}}}}}}}
        methods:
          main:
            codes: {{crt: 3.F}}
            outputs: [{{name: CH4, formula: area * crop.load, unit: t}}]
    """)
    lines = "".join(f"2020,{name},{at}000\n" for at, name in zip("1247", classes, strict=True))
    content = write("a.csv", "year,crop,area (ha)\n" + lines)
    method.run(content, mapping={"keep_totals": True}, out="a")
    burnbook.report(burnbook.open_run("a"), format="crt", out="a.xlsx")
    methane = {label: row[6] for label, row in rows_of("a.xlsx", "Table3.F").items()}
    labels = ["3.F.1.a. Wheat", "3.F.1.c. Maize", "Oats", "Vine wood", "3.F.1. Cereals"]
    assert [methane[label] for label in labels] == close([1, 2, 4, 7, 7])


def test_table_4iv(report):
    report("a", "ipcc/fire", FIRES)
    rows = rows_of("a.xlsx", "Table4(IV)")
    burnt = 25.1  # t/ha, by Table 2.4
    forest = rows["4(IV).A. Forest land"]
    assert forest[1:4] == ("Area burned", "ha", 110)
    assert forest[4:] == close(
        [burnt * one * size for size in (1e-3, 110e-6) for one in (1569, 4.7, 0.26)]
    )
    assert rows["4(IV).C. Grassland"][7] == "NA,NE"
    total = rows["4(IV). Total for all land-use categories"]
    assert total[8] == close(forest[8] + rows["4(IV).C. Grassland"][8])
    for name, content, code in (
        ("b", "year,vegetation,area\n2020,boreal,1\n", "missing-input"),
        ("c", FIRES.replace("grassland,no", "other_land,no"), "missing-row"),
        ("d", FIRES + "2021,forest,no,no,boreal,1\n", "usage"),
    ):
        assert codes(problems_of(report, name, "ipcc/fire", content)) == [code]
    burnbook.report(burnbook.open_run("d"), format="crt", out="years")
    assert rows_of("years/2021.xlsx", "Table4(IV)")["4(IV).A. Forest land"][3] == 1


def test_an_own_workbook_keeps_its_other_rows_in_its_sums(report):
    report("own", "ipcc/crop-residues", CROPS, columns={"crop": {"rename": RENAME}})
    head = CROPS.splitlines()[0]
    warnings = report("a", "ipcc/crop-residues", f"{head}\n2020,wheat,1,1,1\n", "own.xlsx")
    rows = rows_of("a.xlsx", "Table3.F")
    assert (rows["3.F.1. Cereals"][3], rows["Sorghum"][3]) == close((1 + 1.6 + 1, 1.6))
    assert codes(warnings)[-2:] == ["rows-kept", "sheets-skipped"]
    for name, row, code in (("b", "2020,rye", "missing-row"), ("c", "2021,wheat", "no-rows")):
        content = f"{head}\n{row},1,1,1\n"
        assert codes(problems_of(report, name, "ipcc/crop-residues", content, "own.xlsx")) == [code]


def test_italy_s_table_is_restored(real_data):
    book = openpyxl.load_workbook(real_data / "crt-italy-2023.xlsx")
    original = {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
    }
    blanked = [
        cell for row in book["Table3.F"]["C10:J24"] for cell in row if isinstance(cell.value, float)
    ]
    for cell in blanked:
        cell.value = None
    book.save("blank.xlsx")
    source = {"name": "crops", "methods": ["emep-3f/tier2", "ipcc/crop-residues"], "mapping": ITALY}
    source["files"] = [str(real_data / "italy-3f-by-crop.csv")]
    inventory = {
        "format": 1,
        "inventory": "italy",
        "years": {"from": 2023, "to": 2023},
        "sources": [source],
    }
    burnbook.build(inventory | {"into": {"crt": "blank.xlsx"}}, "out")
    filled = openpyxl.load_workbook("out/crt/2023.xlsx")
    assert len(blanked) == 58
    for (title, at), value in original.items():
        value = None if value == "" else value  # as the blanked copy was saved
        assert filled[title][at].value == (
            close(value, 1e-9) if isinstance(value, float) else value
        ), at
