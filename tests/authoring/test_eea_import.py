from pathlib import Path

import pytest

import burnbook
from burnbook.authoring.eea_units import Basis, Inexpressible, read_unit
from tests.helpers import close

# In the database's layout, with illustrative figures.
DATABASE = """\
NFR,Sector,Table,Type,Technology,Fuel,Abatement,Region,Pollutant,Value,Unit,CI_lower,CI_upper,Reference
9.Z,Bonfires,Table_3-1,Tier 1 Emission Factor,NA,NA,,NA,CO,50,kg/Mg waste,20,150,"Study, 2001"
9.Z,Bonfires,Table_3-1,Tier 1 Emission Factor,NA,NA,,NA,PM2.5,4,kg/Mg waste,,,
9.Z,Bonfires,Table_3-1,Tier 1 Emission Factor,NA,NA,,NA,PM10,3,kg/Mg waste,5,9,
9.Z,Bonfires,Table_3-1,Tier 1 Emission Factor,NA,NA,,NA,BC,25,% of PM2.5,10,50,
9.Z,Bonfires,Table_3-1,Tier 1 Emission Factor,NA,NA,,NA,Benzo(a)pyrene,2,g/fire,,,
9.Z,Bonfires,Table_3-2,Tier 2 Emission Factor,"Leaves, wet",NA,,,CO,70,g/kg waste,,,
9.Z,Bonfires,Table_3-3,Tier 2 Emission Factor,Branches,NA,,,CO,30,g/kg waste,,,
9.Z,Bonfires,Table_3-3,Tier 2 Emission Factor,Branches,NA,,,NOx,1,kg/ton waste,,,
9.Z,Bonfires,Table_3-3,Tier 2 Emission Factor,Branches,NA,,,SOx,1,g/kg waste,,,
9.Z,Bonfires,Table_3-3,Tier 2 Emission Factor,Branches,NA,,,SOx,2,g/kg waste,,,
9.Z,Bonfires,Table_3-3,Tier 2 Emission Factor,Branches,NA,,,Pb,,g/kg waste,,,
9.Z,Bonfires,Table_3-4,Tier 2 Abatement Efficiency,Branches,NA,Filter,,TSP,0.9,,,,
"""


def test_a_chapter_becomes_a_ruleset_that_passes_check(cli, cli_json, write):
    report = cli_json("import-eea", write("db.csv", DATABASE), "--nfr", "9Z", "--out", "bonfires")
    assert (report["ruleset"], report["imported"]) == ("eea-9z", 7)
    assert [one["line"] for one in report["skipped"]] == [9, 10, 11, 12, 13]
    assert "'ton' is not an unambiguous" in Path("bonfires/not-imported.txt").read_text()
    cli("check", "bonfires")
    library = burnbook.load(rulesets=["bonfires"])
    result = library.method("eea-9z/tier1").evaluate({"waste": 2})
    assert {name: one.notation or one.value for name, one in result.items()} == close(
        {"CO": 100, "PM2.5": 8, "PM10": 6, "BC": 2, "BaP": "NE"}
    )
    cell = result.trace.to_dict()["steps"]["tier1_per_waste[CO].factor"]
    assert (cell["interval"], cell["reference"], cell["source"]) == (
        [20, 150],
        "Study, 2001",
        "database Table 3-1",
    )
    assert library.method("eea-9z/tier2").evaluate({"waste": 1, "technology": "Leaves, wet"})[
        "CO"
    ].value == close(70)
    assert (
        "already exists"
        in cli("import-eea", "db.csv", "--nfr", "9.Z", "--out", "bonfires", status=2).stderr
    )
    assert (
        "no NFR code '3.F'"
        in cli("import-eea", "db.csv", "--nfr", "3.F", "--out", "other", status=2).stderr
    )


@pytest.mark.parametrize(
    ("text", "pollutant", "expected"),
    [
        ("kg/ha area burned", "CO", ("kg/ha", Basis("area burned", "ha"))),
        ("µg I-TEQ/Mg waste", "PCDD/F", ("µg/Mg", Basis("waste", "t"))),
        ("g NH3 kg-1 N applied", "NH3", ("g/kg", Basis("n applied", "t"))),
        ("kg a–1 AAP–1 NH3", "NH3", ("kg", Basis("AAP × a", "1"))),
        ("g/km", "CO", ("g/km", Basis("distance", "km"))),
        ("kg a–1 AAP–1 NO2", "NO", None),
        ("kg NH3-N (AAP d)–1", "NH3", None),
        ("g/MG crude oil input", "CO", None),
        ("g/m3 throughput/kPa TVP", "NMVOC", None),
    ],
)
def test_units(text, pollutant, expected):
    if expected is None:
        with pytest.raises(Inexpressible):
            read_unit(text, pollutant)
    else:
        assert read_unit(text, pollutant) == expected


@pytest.mark.parametrize(
    ("code", "method", "given", "expected"),
    [
        (
            "11.B",
            "eea-11b/tier2",
            {"technology": "Boreal forest", "area_burned": 100, "wood_burned": 3750},
            {"CO": 390_000, "PM2.5": 33_750, "BC": 3037.5},
        ),
        ("5.C.2", "eea-5c2/tier1", {"waste": 1000}, {"TSP": 4640, "Zn": 17.53, "PCDD/F": 1e-5}),
    ],
)
def test_real_chapters_import_whole(cli, cli_json, real_data, code, method, given, expected):
    assert (
        cli_json(
            "import-eea", real_data / "eea-factor-database.csv", "--nfr", code, "--out", "out"
        )["skipped"]
        == []
    )
    cli("check", "out")
    result = burnbook.load(rulesets=["out"]).method(method).evaluate(given)
    assert {name: result[name].value for name in expected} == close(expected)
