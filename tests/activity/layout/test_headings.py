import pytest

from tests.helpers import close, codes

THREE_ROWS = (
    "Period,Burnt (km2),,All (ha)\n,Planted,Wild,\n,Pine,Scrub,\n2020,1,2,300\n2021,3,4,700\n"
)
BLOCKS = "Place,Area (ha),,Place,Area (ha)\nAvon,10,,Dale,5\nEsk,30,,Fell,7\nGlen,1,,,\n"
CODES = "freq,crops,geo\\TIME_PERIOD\t2020 \t2021 \nA,C1,AA\t10.5 \t20 ep\nA,C1,BB\t: c\t: \n"
SHARES = "id,AREA_HA,PINE,OAK\n1,100,25,75\n2,300,100,0\n"
WIDE_SHARES = (
    "wide: {values: area, as: biome, columns: {PINE: boreal, OAK: temperate}%s}\nby: [biome]"
)


@pytest.mark.parametrize(
    ("column", "area"), [("All (ha)", 1000), ("Scrub", 600), ("Planted / Pine", 400), ("Wild", 600)]
)
def test_headings_of_three_rows(run, column, area):
    assert run(THREE_ROWS, "--map", f"area={column}")["activity"]["value"] == area


def test_headings_of_four_rows_with_their_numbers(run):
    content = THREE_ROWS.replace("2020,", ",km2,km2,ha\n1,2,3,4\n2020,")
    data = run(content, "--map", "area=Pine")
    assert (data["activity"]["value"], codes(data["warnings"])) == (400, ["numbering-row"])


def test_blocks_side_by_side(run, cli):
    assert run(BLOCKS, "--out", "run")["activity"]["value"] == 53
    assert "fires.csv:2, column Area (ha): 5," in cli("explain", "run", "--row", 2).stdout
    one = run(BLOCKS, "--map", "area=#2")
    assert (one["activity"]["value"], codes(one["warnings"])) == (41, ["unread-column"])


def test_joined_codes_and_flags(run):
    mapping = "wide: {values: area, unit: ha, as: year, columns: years}\nby: [geo]"
    data = run(CODES, mapping=mapping)
    assert [(one["by"], one["activity"]["value"]) for one in data["groups"]] == [
        ({"geo": "AA"}, 30.5),
        ({"geo": "BB"}, 0),
    ]
    assert data["groups"][1]["totals"]["CO"]["notation"] == "C"
    assert (
        "1 c (confidential), 1 e (estimated), 1 p (provisional)" in data["warnings"][1]["message"]
    )
    whole = run(CODES, "--where", "#1=A,C1,AA", mapping=mapping)
    assert whole["activity"]["value"] == 30.5


def test_columns_of_shares(run, cli):
    assert "add up to 100 in each row" in run(SHARES, mapping=WIDE_SHARES % "", status=2)
    assert "'25', which is no share" in run(
        SHARES, mapping=WIDE_SHARES % ", share_of: AREA_HA", status=2
    )
    data = run(SHARES, "--out", "run", mapping=WIDE_SHARES % ', share_of: AREA_HA, unit: "%"')
    assert [one["activity"]["value"] for one in data["groups"]] == [325, 75]
    assert (
        "100, read in HA, times 75 % in the column OAK" in cli("explain", "run", "--row", 2).stdout
    )


def test_an_area_that_is_repeated_for_each_share(run):
    content = "fire,area_sqkm,part\n1,2,0.75\n1,2,0.25\n2,3,1\n"
    assert "share: 'part'" in run(content, status=2)
    data = run(content, mapping="columns: {area: {column: area_sqkm, share: part}}")
    assert (data["activity"]["value"], data["warnings"]) == (close(500), [])


def test_of_two_columns_the_cure_offers_the_one_with_the_input_s_own_name(run):
    content = "vegetation,biome,area (ha)\nboreal_crown,boreal,1\n"
    assert '--map biome="biome"' in run(content, method="emep-11b/tier2", status=2)
