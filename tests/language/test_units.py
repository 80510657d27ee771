import pytest

from burnbook.language.units import conversion
from tests.helpers import close, problems_of


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("kt", "kg", 1e6),
        ("Mt", "kg", 1e9),
        ("Mg", "kg", 1e3),
        ("mg", "kg", 1e-6),
        ("1000 t", "kg", 1e6),
        ("km²", "ha", 100),
        ("KM2", "ha", 100),
        ("Hectares", "ha", 1),
        ("га", "m^2", 1e4),
        ("acres", "ha", 0.40468564224),
        ("stremmata", "ha", 0.1),
        ("hg/ha", "t/ha", 1e-4),
        ("ц/га", "t/ha", 0.1),
        ("kg ha-1", "g/m2", 0.1),
        ("g/(m2*s)", "kg/m2/h", 3.6),
        ("%", "1", 0.01),
    ],
)
def test_conversion(source, target, factor):
    assert conversion(source, target)(1.0) == close(factor)


@pytest.mark.parametrize(
    "unit",
    ["ton", "mt", "MT", "MG", "knot", "9**9**9", "kg/m2 s", "m^999", "kg/", "(kg", "", "0 kg"],
)
def test_doubtful_spelling_is_refused(unit):
    assert problems_of(conversion, unit, "kg")[0].code == "unknown-unit"
