"""Each finding, and none where all is well."""

import pytest

from tests.helpers import codes, pack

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
