"""A formula as MathML, which browsers typeset with no script."""

from markupsafe import Markup

from burnbook.errors import BurnbookError
from burnbook.language.parser import COMPARISONS, parse
from burnbook.language.syntax import Call, Number, Operation, Syntax
from burnbook.markup.figures import number, unit

_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "in": "∈"}
_RANKS = {
    "or": 1,
    "and": 2,
    "not": 3,
    "in": 4,
    **dict.fromkeys(COMPARISONS, 4),
    "+": 5,
    "-": 5,
    "neg": 5,
    "*": 6,
    "/": 7,
    "^": 8,
}
_ATOM = 9
_LONGEST_FRACTION = 70


def formula(text: str) -> Markup:
    """Text that is no formula, such as a plugin's description of a step, stays text."""
    try:
        pieces = _pieces(parse(text), text)
    except BurnbookError:
        return Markup('<span class="formula">{}</span>').format(text.replace(" * ", " × "))
    # MathML does not break lines, so each top-level piece is an element of its own.
    body = Markup("<wbr>").join(Markup("<math>{}</math>").format(piece) for piece in pieces)
    return Markup('<span class="formula" role="math" aria-label="{}">{}</span>').format(text, body)


def _tag(name: str, *contents: str) -> Markup:
    return Markup(f"<{name}>{{}}</{name}>").format(Markup("").join(contents))


def _sign(operator: str) -> Markup:
    return Markup('<mo lspace="0.25em" rspace="0.25em">{}</mo>').format(
        _SIGNS.get(operator, operator)
    )


def _whole(node: Syntax, text: str) -> Markup:
    return _tag("mrow", *_pieces(node, text))


def _bracketed(nodes: tuple[Syntax, ...], text: str) -> Markup:
    inner = _tag("mo", ",").join(_whole(node, text) for node in nodes)
    return _tag("mrow", _tag("mo", "("), inner, _tag("mo", ")"))


def _operand(node: Syntax, text: str, least: int) -> list[Markup]:
    rank = _RANKS[node.operator] if isinstance(node, Operation) else _ATOM
    if isinstance(node, Number) and node.unit:
        rank = _RANKS["/"]
    return _pieces(node, text) if rank >= least else [_bracketed((node,), text)]


def _pieces(node: Syntax, text: str) -> list[Markup]:
    if isinstance(node, Number):
        return [_tag("mn", f"{number(node.value, 7)}\xa0{unit(node.unit)}".strip())]
    if isinstance(node, Call):
        inner = _whole(node.arguments[0], text)
        roots = {"sqrt": _tag("msqrt", inner), "cbrt": _tag("mroot", inner, _tag("mn", "3"))}
        return [
            roots.get(node.function)
            or _tag("mtext", node.function) + _bracketed(node.arguments, text)
        ]
    if not isinstance(node, Operation):
        return [_tag("mtext", text[node.start : node.end].replace("`", ""))]
    operator, first, last = node.operator, node.operands[0], node.operands[-1]
    rank = _RANKS[operator]
    if operator in ("neg", "not"):
        return [_sign("-" if operator == "neg" else "not"), *_operand(first, text, rank + 1)]
    if operator == "in":
        return [
            *_operand(first, text, rank + 1),
            _sign(operator),
            _bracketed(node.operands[1:], text),
        ]
    if operator == "^":
        return [_tag("msup", _tag("mrow", *_operand(first, text, _ATOM)), _whole(last, text))]
    if operator == "/":
        if max(first.end - first.start, last.end - last.start) <= _LONGEST_FRACTION:
            return [
                Markup('<mfrac displaystyle="true">{}{}</mfrac>').format(
                    _whole(first, text), _whole(last, text)
                )
            ]
        return [*_operand(first, text, _RANKS["*"]), _sign("/"), *_operand(last, text, rank + 1)]
    return [
        *_operand(first, text, rank),
        _sign(operator),
        *_operand(last, text, rank + (operator != "*")),
    ]
