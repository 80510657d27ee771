import pytest

from tests.activity.formats.making import grid_of


def read(write, words, encoding):
    text = "name;area (ha)\n" + "".join(f"{word};1\n" for word in words.split(", "))
    grid = grid_of(write("fires.csv", text.encode(encoding)))
    return ", ".join(cells[0] for _, cells in grid.preview[1:]), grid.notices()[0].message


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1250", "Středočeský, Plzeňský"),
        ("cp1250", "Łódzkie, Śląskie"),
        ("cp1250", "Győr, Békés"),
        ("cp1250", "Braşov, Argeş"),
        ("cp1251", "га"),
        ("cp1251", "Якутия"),
        ("cp1251", "ТОМСК, ОМСК"),
        ("cp1251", "Київська, Львівська"),
        ("cp1252", "Côte"),
        ("cp1252", "km², 20 °C"),
        ("cp1252", "Évora, Bragança, São João, Guimarães"),
        ("cp1252", "Liège, Málaga, Köln, Tromsø, Åland, A Coruña"),
        ("cp1252", "Suðurland, Þórshöfn, Ísafjörður"),
        ("cp1253", "Αττικής, Ευβοίας"),
        ("cp1254", "İzmir, Muğla, Eskişehir"),
        ("cp1257", "Panevėžys, Kėdainiai, Biržų"),
        ("cp866", "Иркутская область, Бурятия"),
        ("cp850", "Thüringen, Köln"),
        ("cp932", "北海道の森林, 青森県の山火事, 岩手県, 焼損面積について, 宮城県, 秋田県です"),
    ],
)
def test_the_code_page_is_found_and_stated(write, encoding, words):
    found, message = read(write, words, encoding)
    assert found == words
    assert f"is read as {encoding}" in message


def test_a_doubt_offers_the_other_readings(write):
    assert "It could also be cp1250 ('Kočevje')" in read(write, "Kočevje", "cp1250")[1]
    assert "could also" not in read(write, "Středočeský, Plzeňský", "cp1250")[1]


def test_utf8_is_told_from_a_code_page_that_starts_like_it(run, hectares):
    assert hectares("Рік;Область;area (ha)\n2020;Київська;5\n".encode("cp1251")) == 5
    stray = b"name,area\n\xff,1\n" + "Köln,1\nÉvora,1\n".encode()
    assert "fires.csv:2: the text is not valid utf-8" in run(stray, status=2)
