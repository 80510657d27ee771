import pytest

from tests.helpers import close, codes, groups

YEARS = "Country,2019,2020*,2021\nA,1,2,:\nB,10,20,30\nTotal,11,22,30\n"
LONG = (
    "Area,Element,Item,Year,Unit,Value\n"
    "X,Area harvested,Maize (corn),2020,ha,1000\n"
    "X,Yield,Maize (corn),2020,hg/ha,20000\n"
    "X,Stocks,Maize (corn),2020,An,5\n"
    "X,Area harvested,Millet,2020,1000 ha,2\n"
    "X,Yield,Millet,2020,kg/ha,500\n"
)
LONG_MAPPING = """
long:
  quantity: Element
  value: Value
  unit: Unit
  inputs: {Area harvested: area, Yield: yield}
  keys: [Area, Item, Year]
columns:
  crop: {column: Item, rename: {millet: other}}
by: [Item]
"""


def test_a_column_for_each_year(run):
    data = run(
        YEARS, "--by", "year", mapping="wide: {values: area, unit: km2, as: year, columns: years}"
    )
    assert groups(data) == {(2019,): 3.3e6, (2020,): 6.6e6, (2021,): 9e6}
    assert data["counts"] == {"read": 9, "used": 5, "filtered": 0, "left_out": 4, "rejected": 0}
    assert codes(data["warnings"]) == ["empty-cell", "total-row"]


def test_a_column_for_each_class_with_its_own_unit(run):
    content = "Year,Forest (km2),Grass (ha),All (ha)\n2020,1,10,110\n2021,2,oops,200\n"
    mapping = (
        "wide: {values: area, as: biome, columns: {Forest: boreal, Grass: grassland}}\nby: [biome]"
    )
    assert "fires.csv:3: area is 'oops'" in run(
        content, mapping=mapping, method="emep-11b/tier2", status=2
    )
    data = run(content, "--skip-invalid", mapping=mapping, method="emep-11b/tier2")
    assert groups(data) == {("boreal",): 300 * 3900, ("grassland",): 3730}
    forest = run(content, "--where", "biome=boreal", mapping=mapping)
    assert groups(forest) == {("boreal",): 300 * 3000}


def test_a_row_for_each_quantity(run):
    data = run(LONG, mapping=LONG_MAPPING, method="emep-3f/tier1")
    expected = {
        ("Maize (corn)",): 1000 * 2000 * 0.85 * 0.8,
        ("Millet",): 2000 * 500 * 1.3 * 0.85 * 0.9,
    }
    assert groups(data, "residue_burnt") == close(expected)
    assert (data["rows"], data["counts"]["used"], data["counts"]["filtered"]) == (2, 4, 1)


def test_two_rows_for_one_quantity_are_refused(run):
    error = run(
        LONG + "X,Yield,Millet,2020,kg/ha,600\n",
        mapping=LONG_MAPPING,
        method="emep-3f/tier1",
        status=2,
    )
    assert "fires.csv:5: several rows give the same quantity" in error


def test_a_long_file_by_flags_alone(run):
    flags = ["--map", "production=Value", "--map", "crop=Item", "--where", "Element=Production"]
    rows = "".join(f"X,Production,Rice,{year},t,1000\n" for year in (2019, 2020, 2021))
    data = run(LONG + rows, *flags, method="emep-3f/tier2")
    assert data["totals"]["residue_burnt"]["value"] == close(3e6 * 1.4 * 0.85 * 0.8)


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ("colums: {}", "mapping.yaml:2: 'colums' is not allowed"),
        ("columns:\n  area: Size", "mapping.yaml:3: there is no column 'Size' in fires.csv"),
        ("columns:\n  aera: '2019'", "mapping.yaml:3: emep-11b/tier1 has no input 'aera'"),
        ("columns:\n  area: {column: 2019, unit: kg}", "mapping.yaml:3: area: kg (a mass) cannot"),
        ("set:\n  area: -1", "mapping.yaml:3: area is -1 ha"),
        ("wide: {values: year, as: year, columns: years}", "has no quantity 'year'"),
        ("long: {quantity: Country, value: 2019, inputs: {A: area, B: biomass_burnt}}", "Add keys"),
    ],
)
def test_a_fault_in_a_mapping_names_its_line(run, mapping, words):
    assert words in run(YEARS, mapping=mapping, status=2)


@pytest.mark.parametrize(
    ("content", "method", "expected"),
    [
        (YEARS, "emep-11b/tier1", 63 * 3000),
        ("Year,Boreal (ha),Grassland (ha)\n2020,1,1\n", "emep-11b/tier2", 3900 + 373),
        ("Type;Площадь\nboreal;1,5\n", "emep-11b/tier2", 1.5 * 3900),
        (LONG.replace("Millet", "Rice"), "emep-3f/tier1", (1_360_000 + 952_000) * 0.0667),
    ],
)
def test_inspect_writes_a_mapping_that_runs(cli, cli_json, write, content, method, expected):
    path = write("fires.csv", content)
    assert "First rows" in cli("inspect", method, path, "--out", "found.yaml").stdout
    assert cli_json("run", method, path, "--mapping", "found.yaml")["totals"]["CO"][
        "value"
    ] == close(expected)
    assert "already exists" in cli("inspect", method, path, "--out", "found.yaml", status=2).stderr


def test_inspect_says_what_is_still_in_doubt(cli, write):
    assert (
        "2 columns could be area"
        in cli("inspect", "emep-11b/tier1", write("a.csv", "area,fire area\n1,2\n")).stdout
    )


def first_row(library, write, heading, cell, **mapping):
    path = write("a.csv", f"area (ha)\t{heading}\n1\t{cell}\n")
    return library.method("emep-11b/tier1").inspect(path, mapping)["first_rows"][0][heading]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2021-08-03", "2021-08-03"),
        ("20210803", "2021-08-03"),
        ("2021/8/3 2:30 PM", "2021-08-03T14:30:00"),
        ("2021-08-03T14:30:05.250+03:00", "2021-08-03T14:30:05+03:00"),
        ("2021-08-03 14:30Z", "2021-08-03T14:30:00+00:00"),
        ("03.08.2021 8:01", "2021-08-03T08:01:00"),
        ("13/08/21", "2021-08-13"),
        ("8/13/2021", "2021-08-13"),
        ("3 Aug 2021", "2021-08-03"),
        ("Tuesday, August 3, 2021", "2021-08-03"),
        ("03-Aug-21", "2021-08-03"),
        ("3 августа 2021 г.", "2021-08-03"),
        ("2021-02-30", None),
        ("44411", None),
    ],
)
def test_dates(library, write, cell, expected):
    assert first_row(library, write, "start", cell) == expected


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("-8.5", -8.5),
        ("8,5", 8.5),
        ("8°30'36\"W", -8.51),
        ("8º30'36''", 8.51),
        ("-0:30:36", -0.51),
        ("E 8 30.6", 8.51),
        ("8°30′36″ з.д.", -8.51),
        ("8:30:3,6E-02", 8.50001),
        ("8°30'N", None),
        ("8:75:00", None),
        ("00:07:32.686", None),
        ("1900/01/01 14:35:55", None),
        ("400", None),
    ],
)
def test_coordinates(library, write, cell, expected):
    assert first_row(library, write, "longitude", cell) == (expected and close(expected))


def test_unsigned_western_longitudes(library, write):
    assert (
        first_row(
            library, write, "longitude", "8:30:00", columns={"longitude": {"hemisphere": "west"}}
        )
        == -8.5
    )


def test_a_row_with_an_unusable_position_still_counts(run):
    data = run("area (ha),lat\n1,41.5\n1,nowhere\n")
    assert (data["rows"], codes(data["warnings"]), data["warnings"][0]["rows"]) == (
        2,
        ["unusable-cell"],
        1,
    )


BY_YEAR = "wide: {values: area, unit: ha, as: year, columns: years}"


@pytest.mark.parametrize(
    "last", ["2021p", "2021 E", "20211)", "2021 2)", "2021 prov.", "Provisional 2021"]
)
def test_a_year_with_a_flag_is_read(run, last):
    data = run(f"Region;2019;2020;{last}\nN;10;20;80\nS;15;25;70\n", mapping=BY_YEAR)
    assert (data["activity"]["value"], data["warnings"]) == (220, [])


@pytest.mark.parametrize(
    ("last", "warns"),
    [
        *((one, 1) for one in ("2021/22", "2020/2021", "2020 rev.", "2021 (%)", "2021 (2015=100)")),
        ("2021 (5-year average)", 1),
        ("Change 2019-2020", 0),
    ],
)
def test_a_column_that_may_be_a_year_s_is_not_dropped_in_silence(run, last, warns):
    data = run(f"Region;2019;2020;{last}\nN;10;20;80\nS;15;25;70\n", mapping=BY_YEAR)
    assert (data["activity"]["value"], codes(data["warnings"])) == (70, ["unread-column"] * warns)


def test_years_under_another_measure_are_not_read(run):
    content = ";Area (ha);;Number of fires;\nRegion;2019;2020;2019;2020\nN;10;20;7;8\nS;15;25;1;3\n"
    data = run(content, mapping=BY_YEAR)
    assert (data["activity"]["value"], set(codes(data["warnings"]))) == (70, {"unread-column"})


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("Region;2019;2020\nN;10;20\nS;15;25\nIndex (2019=100);100;180\n", "other-measure"),
        ("Region;2019;2020\nN;10;20\nS;15;25\nChange on previous year;3;20\n", "other-measure"),
        ("2019;2020;2021\n101.5;207;33\n15;252.25;871\n116.5;459.25;904\n", "aggregate"),
    ],
)
def test_a_last_row_that_is_no_activity(run, content, code):
    assert f"[{code}]" in run(content, mapping=BY_YEAR, status=2)
