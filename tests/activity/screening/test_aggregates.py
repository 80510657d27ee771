"""Rows and columns that are sums of others. All figures are made up."""

import shlex

import pytest

from tests.helpers import codes

YEARS = "wide: {values: area, unit: ha, as: year, columns: years}"


def settled(run, content, **options):
    """The activity once the refusal's own flags are passed, and the refusal."""
    error = run(content, status=2, **options)
    flags = shlex.split(error.partition("Leave the sums out: ")[2].partition("\n")[0])
    return run(content, *flags, **options)["activity"]["value"], error


@pytest.mark.parametrize(
    "label",
    [
        *("TOTALES", "Toplam-Total", "GENEL TOPLAM", "Celkem", "Összesen", "Iš viso", "Σύνολο"),
        *("TOTAL 2020/2022", "Total général", "Promedio", "Mean 2020/2022", "2 yr average"),
        *("Moyenne 2010-2020", "Durchschnitt", "Standard deviation", "В среднем за год"),
    ],
)
def test_a_total_or_a_mean_by_its_label(run, label):
    data = run(f"zone;area (ha)\nNorth;150\n{label};250\nSouth;350\n")
    assert (data["activity"]["value"], codes(data["warnings"])) == (500, ["total-row"])


@pytest.mark.parametrize(
    "label", ["Sumy", "Totana", "Media", "Suma", "Summit", "Total Wreck", "SD"]
)
def test_a_place_is_no_total(run, label):
    data = run(f"place,area (ha)\nNorth,150\n{label},40\nSouth,350\n")
    assert (data["activity"]["value"], data["warnings"]) == (540, [])


@pytest.mark.parametrize(
    ("rows", "line", "area"),
    [
        ("Aland,AA,150\nBland,BB,350\nEurope,,500\nWorld,WW,500", 4, 500),
        ("Realm,,900\nHills,,500\nA,,150\nB,,350\nCoast,,400\nC,,400", 2, 900),
        ("Aland,AA,150\nBland,BB,350\nCland,CC,15\n,,500", 5, 515),
        ("World,,1000\nAland,AA,150\nBland,BB,350", 2, 500),
        ("Total Aland,AA,500\nNorth,AB,150\nSouth,AC,350", 2, 500),
        ("ALAND,,500.3\nNorth,,150.14\nSouth,,350.14", 2, 500.28),
        ("North,,150\nSouth,,350\nof which forest,,20", 4, 500),
        ("North,,150\nSouth,,350\nMedia,,250", 4, 500),
    ],
    ids=["world", "nested", "stale", "partial", "worded", "capitals", "of which", "mean"],
)
def test_an_aggregate_is_refused_with_the_flags_that_settle_it(run, rows, line, area):
    content = f"name,code,area (ha)\n{rows}\n"
    found, error = settled(run, content)
    assert (found, f"fires.csv:{line}:" in error) == (pytest.approx(area), True)
    assert run(content, "--keep-totals")["activity"]["value"] > area


def test_a_sum_in_several_years_or_columns_needs_no_label(run):
    assert settled(run, "name,2020,2021\nA,100,50\nC,400,70\nB,300,20\n", mapping=YEARS)[0] == 470
    assert settled(run, "name,fires,area (ha)\nHills,7,100\nRealm,9,400\nCoast,2,300\n")[0] == 400


def test_one_equality_is_a_warning(run):
    data = run("name,area (ha)\nHills,100\nRealm,400\nCoast,300\n")
    assert (data["activity"]["value"], codes(data["warnings"])) == (800, ["possible-total"])
    assert run("date,area (ha)\n2020-07-01,1\n2020-07-02,3\n2020-07-03,4\n")["warnings"] == []


def test_an_item_made_of_other_items_in_a_long_table(run):
    harvests = {
        "Barley": (71, 95, 60),
        "Grains": (192, 240, 163),
        "Peas": (33, 21, 58),
        "Rye": (121, 145, 103),
    }
    rows = [
        f"{country},{element},{item},{2019 + at},{unit},{value * size if unit == 't' else 7}"
        for country, size in (("Aland", 10), ("Bland", 13))
        for item, values in harvests.items()
        for element, unit in (("Production", "t"), ("Yield", "t/ha"))
        for at, value in enumerate(values)
    ]
    mapping = (
        "long: {quantity: Element, value: Value, inputs: {Production: production}}\nset: "
        "{crop: wheat}"
    )
    content = "\n".join(["Country,Element,Item,Year,Unit,Value", *rows])
    tonnes, error = settled(run, content, mapping=mapping, method="emep-3f/tier1")
    assert (tonnes, "Item!=Grains" in error) == (23 * (595 + 112), True)


def test_an_aggregate_alone_is_used(run):
    content = "name,area (ha)\nAland,150\nBland,350\nWorld,500\n"
    assert run(content, "--where", "name=World")["activity"]["value"] == 500
    assert run(content, mapping="where: {name: {not: [World]}}")["activity"]["value"] == 500
    assert run(content, "--where", "#line!=4")["activity"]["value"] == 500
    both = run(content, "--where", "name!=Aland", mapping="where: {name: {not: World}}")
    assert both["activity"]["value"] == 350


def test_subtotals_that_hide_under_a_total(run):
    rows = "Avon,17\nCoast,40\nDale,23\nEsk,31\nFell,29\nHills,60\nTotal,100"
    assert "add up to 2 times 'Total'" in run(f"name,area (ha)\n{rows}\n", status=2)


def test_a_total_that_holds_more_than_its_rows(run):
    data = run("name,area (ha)\nTotal,1000\nforest,400\nheath,100\n")
    assert codes(data["warnings"]) == ["total-differs", "total-row"]


@pytest.mark.parametrize(
    ("last", "differs"),
    [("Total,,255", 0), (",Total,255", 0), ("Total,,400", 1), ("2019,Total,90", 1)],
)
def test_a_grand_total_is_held_against_all_years(run, last, differs):
    rows = f"Year,Region,area (ha)\n2017,N,100\n2017,S,30\n2018,N,50\n2018,S,75\n{last}\n"
    data = run(rows, "--by", "Region")
    assert codes(data["warnings"]) == ["total-differs"] * differs + ["total-row"]


@pytest.mark.parametrize("heading", ["Wooded", "Total"])
def test_a_column_that_is_the_sum_of_others(run, heading):
    content = (
        f"year,Pine,Oak,{heading},Grass\n2019,61,40,101,7\n2020,13,250,263,90\n2021,85,4,89,33\n"
    )
    mapping = f"wide: {{values: area, unit: ha, as: kind, columns: [Pine, Oak, {heading}, Grass]}}"
    assert f"the column '{heading}' is the sum of 2 other columns" in run(
        content, mapping=mapping, status=2
    )
    assert run(content, mapping=mapping.replace(f"{heading}, ", ""))["activity"]["value"] == 583


def test_a_long_file_is_searched_at_its_ends_and_in_its_first_years(run, monkeypatch, small_blocks):
    monkeypatch.setattr("burnbook.limits.AGGREGATE_ROWS", 150)
    fires = "".join(f"2020-07-{10 + n % 20},{n}\n" for n in range(1, 501))
    assert run(f"date,area (ha)\n{fires}")["warnings"] == []
    assert "fires.csv:502:" in run(f"date,area (ha)\n{fires},125250\n", status=2)
    parts = {
        name: [n * year % 97 + 100 for year in range(1900, 2000)]
        for name, n in (("Hills", 7), ("Coast", 11))
    }
    parts["Realm"] = [a + b for a, b in zip(*parts.values(), strict=True)]
    rows = (f"{name},{1900 + at},{one}" for name in parts for at, one in enumerate(parts[name]))
    assert "name!=Realm" in run("\n".join(["name,year,area (ha)", *rows]), status=2)


@pytest.mark.parametrize("heading", ["area (ha)", "year,area (ha)", "id,year,area (ha)"])
def test_a_sum_at_the_foot_of_a_table_with_no_names(run, heading):
    def table(*areas):
        rows = (f"{at},2020,{area}".split(",") for at, area in enumerate(areas, 1))
        kept = (",".join(row[2 - heading.count(",") :]) for row in rows)
        return "\n".join([heading, *kept, ""])

    areas = [1207, 315, 2840, 96, 1733]
    assert codes(run(table(*areas, sum(areas)))["warnings"]) == ["possible-total"]
    assert run(table(*areas, 6000))["warnings"] == run(table(1, 2, 3))["warnings"] == []


@pytest.mark.parametrize(
    ("middle", "end", "said"),
    [
        ("of which peat,2014,1\n", "", "[aggregate]"),
        ("Number of fires,2014,900\n", "", "[other-measure]"),
        ("", "Total,2014,SUM\nLast year,2014,777\n", "below-total"),
    ],
)
def test_labels_are_heeded_past_the_bound_of_the_search(
    run, monkeypatch, small_blocks, middle, end, said
):
    monkeypatch.setattr("burnbook.limits.AGGREGATE_ROWS", 300)
    areas = [2 + at * 37 % 101 for at in range(1000)]
    rows = [f"Fire {at},{2010 + at // 200},{area}\n" for at, area in enumerate(areas)]
    rows.insert(850, middle)
    content = "name,year,area (ha)\n" + "".join(rows) + end.replace("SUM", str(sum(areas)))
    assert said in str(run(content, status=2 if middle else 0))
