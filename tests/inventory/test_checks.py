"""Each finding, and none where all is well."""

import pytest

import burnbook
from tests.helpers import HEAD, codes, pack, problems_of

AREAS = "year,biome,area (ha)\n2000,boreal,100\n2001,boreal,120\n2002,boreal,75\n"
FOREST = {"methods": ["emep-11b/tier2"], "files": AREAS}
CO = "table: tier2_gases, row: 'boreal, CO', set: {factor: %s}"
FIRE = {
    "fire_type": "extratropical_forest",
    "vegetation": "boreal",
    "land_category": "forest",
    "controlled": False,
}
REGIONS = [f"{year},boreal,{one}" for year in "012" for one in "nsw" if year + one != "1s"]
ABSENT = {"absent": {"notation": "NO", "reason": "None."}}


@pytest.mark.parametrize(
    ("source", "change", "expected"),
    [
        ({}, CO % 4000, []),
        ({"files": AREAS.replace("2001,boreal,120\n", "")}, None, ["gap"]),
        ({"files": AREAS + "2000,temperate,1\n2002,temperate,1\n"}, None, ["gap"]),
        ({"files": AREAS.replace("75", "30")}, None, ["jump"]),
        ({"files": AREAS.replace("75", "NE")}, None, ["key-without-reason"]),
        (
            {
                "files": "year,biome,region,area (ha)\n"
                + "".join(f"200{row},1\n" for row in REGIONS),
                "mapping": {"by": ["region"]},
            },
            None,
            ["gap"],
        ),
        ({}, CO % 90_000, ["implied-factor"] * 2),
        ({"files": AREAS + "2002,temperate,NE\n"}, None, ["partial-total", "key-without-reason"]),
        (
            {
                "methods": ["emep-3f/tier1"],
                "files": AREAS.replace("biome", "crop").replace("boreal", "wheat"),
            },
            None,
            ["default-matters"],
        ),
        ({}, CO % 4000 + ", years: {to: 2001}", ["pack-ran-out"]),
        ({}, CO % "{by_year: {2000: 4000, 2001: 4100}, outside: hold}", ["pack-ran-out"]),
        ({}, CO % 4000 + ", years: {to: 1999}", ["pack-missed"]),
        ({"key_category": True}, None, []),
        ({"key_category": ["CO"], "methods": ["emep-11b/tier1"]}, None, ["key-category-tier1"]),
        ({"methods": ["emep-11b/tier2", "ipcc/fire"], "mapping": {"set": FIRE}}, CO % 4000, []),
        (
            {
                "methods": [
                    "emep-11b/tier2",
                    {
                        "method": "ipcc/fire",
                        "mapping": {"set": FIRE, "columns": {"area": {"unit": "acre"}}},
                    },
                ]
            },
            None,
            ["activity-differs"],
        ),
    ],
)
def test_findings(source, change, expected, build):
    packs = [str(pack(change))] if change else []
    assert codes(build(FOREST | source, packs=packs, **ABSENT).to_dict()["findings"]) == expected


def test_strict_passes_once_a_finding_is_explained(cli, write):
    write("a.csv", AREAS.replace("75", "30"))
    head = (
        "format: 1\ninventory: a\nyears: {from: 2000, to: 2002}\nsources: [{name: a, methods:"
        " [emep-11b/tier2], files: a.csv}]\n"
    )
    for year, status in ((2001, 1), (2002, 0)):
        own = write(
            "i.yaml", head + f"explanations: [{{code: jump, years: {year}, text: It rained.}}]"
        )
        result = cli("build", own, "--out", year, "--strict", status=status)
        assert ("unused-explanation" in result.stderr) == bool(status)


def test_a_jump_where_one_source_takes_over_from_another(build):
    head, first, *rest = AREAS.splitlines(keepends=True)
    old = {"methods": ["emep-11b/tier1"], "mapping": {"years": {"from": 2000, "to": 2000}}}
    new = FOREST | {"files": head + "".join(rest), "mapping": {"years": {"from": 2001, "to": 2002}}}
    for area, expected in (("100", []), ("20", ["jump"])):
        built = build(old | {"files": head + first.replace("100", area)}, new)
        assert codes(built.to_dict()["findings"]) == expected


@pytest.mark.parametrize(
    ("second", "findings", "warnings"),
    [
        ("2000,boreal,5\n2001,boreal,6\n2002,boreal,7\n", [], []),
        ("2000,boreal,5\n2002,boreal,7\n", ["gap"], []),
        ("2000,boreal,100\n2001,boreal,125\n2002,boreal,75\n", [], ["repeated-rows"]),
    ],
)
def test_each_file_of_a_source_is_a_series(build, write, second, findings, warnings):
    write("part-a.csv", AREAS)
    write("part-b.csv", "year,biome,area (ha)\n" + second)
    data = build(FOREST | {"files": "part-*.csv"}).to_dict()
    assert (codes(data["findings"]), codes(data["warnings"])) == (findings, warnings)


OWN = """\
inputs: {area: {unit: ha}, crop: {row_of: crops}}
tables:
  crops: {source: paper, columns: {load: kg/ha}, rows: {a: {load: 2, title: TITLE}}}
methods:
  main:
    codes: {nfr: 3F, crt: 3.F}
    outputs: [{name: NAME, formula: area * crop.load, unit: kg}]
"""
ACTIVITY = "activity: [{of: area, title: Area burned, unit: ha}]\n"


@pytest.mark.parametrize(
    ("name", "title", "activity", "said"),
    [
        ("SOx", "Winter wheat", ACTIVITY, None),
        ("SO2", "Winter wheat", ACTIVITY, "give SOx as NE, though the method computes SO2"),
        ("PM25", "Oats", ACTIVITY, "give PM2.5 as NE"),
        ("Methane", "Кукуруза", ACTIVITY, "give CH4 as NE"),
        ("Co", "Weizen", ACTIVITY, "knows none of the method's crops"),
        ("N₂O", "Rice", ACTIVITY, "give N2O as NE"),
        ("SOx", "Barley", "", "give the activity as NE"),
        ("SOx", "Barley", ACTIVITY.replace("burned", "harvested"), "3.F gives the activity as NE"),
    ],
)
def test_a_national_method_that_the_tables_misread(build, write, name, title, activity, said):
    own = write("own.yaml", HEAD + OWN.replace("NAME", name).replace("TITLE", title) + activity)
    source = {"methods": ["test/main"], "files": "year,crop,area (ha)\n2000,a,5\n"}
    built = build(source, years=(2000, 2000), rulesets=[str(own)], **ABSENT)
    assert [said in one["message"] for one in built.to_dict()["findings"]] == [True] * bool(said)
    (run,) = built.runs.values()
    reports = [burnbook.report(run, format=one, out=f"{one}.xlsx") for one in ("nfr", "crt")]
    assert ("key-without-reason" in codes([one for some in reports for one in some])) == bool(said)


def national(write, name, more=""):
    text = HEAD + OWN.replace("NAME", name).replace("TITLE", "Oats") + ACTIVITY + more
    source = {"methods": ["test/main"], "files": "year,crop,area (ha)\n2000,a,5\n"}
    return source, {"years": (2000, 2000), "rulesets": [str(write("own.yaml", text))], **ABSENT}


def test_the_crt_refuses_another_basis(build, write):
    source, keys = national(write, "N2O", "basis: {N2O: {as: N}}\n")
    assert codes(problems_of(build, source, **keys)) == ["wrong-basis"]


def test_a_code_s_total_that_lacks_one_source_is_partial(build, write):
    source, keys = national(write, "CO")
    shipped = {"methods": ["emep-3f/tier1"], "files": "year,residue_burnt (t)\n2000,9\n"}
    (found,) = build(source, shipped | {"adds_to": "s0"}, **keys).to_dict()["findings"]
    assert (found["code"], found["source"]) == ("partial-total", "s0")
    assert "NOx, NMVOC" in found["message"]


def test_a_year_between_two_sources_is_refused(build):
    one, other = (FOREST | {"mapping": {"years": {"from": at, "to": at}}} for at in (2000, 2002))
    (problem,) = problems_of(build, one, other)
    assert problem.message == "no source of NFR 11B covers 2001"


def test_a_revised_table_of_regions_beside_the_old_one(build, write):
    rows = "".join(f"200{at % 3},{at // 3},boreal,{100 + at**2}\n" for at in range(9))
    for name, last in (("a", "164"), ("b", "170")):
        write(f"part-{name}.csv", "year,region,biome,area (ha)\n" + rows.replace("164", last))
    assert codes(build(FOREST | {"files": "part-*.csv"}).to_dict()["warnings"]) == ["repeated-rows"]
