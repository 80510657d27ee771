"""A formula as MathML, which browsers typeset with no script."""

from markupsafe import Markup

from burnbook.errors import BurnbookError
from burnbook.language.parser import COMPARISONS, parse
from burnbook.language.syntax import (
    Call,
    Lookup,
    Name,
    Number,
    Operation,
    OverRows,
    Syntax,
    Text,
    Truth,
)
from burnbook.markup import glossary
from burnbook.markup.figures import written
from burnbook.translation import _, localised, translated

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
_LONGEST_FRACTION = 50


def formula(text: str) -> Markup:
    """Text that is no formula, such as a plugin's description of a step, stays text."""
    return _Typesetter(text, None).whole()


def in_words(text: str) -> Markup:
    """With titles for its names."""
    return _Typesetter(text, glossary.current()).whole()


def _tag(name: str, *contents: str) -> Markup:
    return Markup(f"<{name}>{{}}</{name}>").format(Markup("").join(contents))


def _sign(operator: str) -> Markup:
    words = {"and": _("and"), "or": _("or"), "not": _("not")}
    return Markup('<mo lspace="0.25em" rspace="0.25em">{}</mo>').format(
        (_SIGNS | words).get(operator, operator)
    )


def _bracket(sign: str) -> Markup:
    return Markup('<mo stretchy="false" lspace="0" rspace="0">{}</mo>').format(sign)


class _Typesetter:
    def __init__(self, text: str, titles: glossary.Glossary | None) -> None:
        self.text, self.titles = text, titles

    def whole(self) -> Markup:
        try:
            pieces = self.pieces(node := parse(self.text))
        except BurnbookError:
            plain = self.titles.text(self.text) if self.titles else localised(translated(self.text))
            return Markup('<span class="formula">{}</span>').format(plain.replace(" * ", " × "))
        if self.titles and isinstance(node, Lookup) and node.column:
            pieces = [_tag("mtext", _("{name}, from the table", name=self.titles.term(node)))]
        # MathML does not break lines, so each top-level piece is an element of its own.
        body = Markup("<wbr>").join(
            Markup(str(piece).replace("mtext>", "span>"))
            if piece.startswith("<mtext>") and piece.count("<") == 2
            else Markup("<math>{}</math>").format(piece)
            for piece in pieces
        )
        return Markup('<span class="formula">{}</span>').format(body)

    def row(self, node: Syntax) -> Markup:
        return _tag("mrow", *self.pieces(node))

    def bracketed(self, nodes: tuple[Syntax, ...]) -> list[Markup]:
        inner = [piece for node in nodes for piece in (_tag("mo", ";"), *self.pieces(node))]
        return [_bracket("("), *inner[1:], _bracket(")")]

    def operand(self, node: Syntax, least: int) -> list[Markup]:
        rank = _RANKS[node.operator] if isinstance(node, Operation) else _ATOM
        if isinstance(node, Number) and node.unit:
            rank = _RANKS["/"]
        return self.pieces(node) if rank >= least else self.bracketed((node,))

    def words(self, node: Syntax) -> str | None:
        if self.titles is None:
            return None
        match node:
            case Name() | Lookup():
                return self.titles.term(node)
            case Call(function="given", arguments=(Name() as name,)):
                return _("“{name}” is given", name=self.titles.term(name))
            case Call(function="listed", arguments=(Lookup() as cell,)):
                return _("the tables have “{name}”", name=self.titles.term(cell))
            case Truth():
                return _("yes") if node.value else _("no")
            case Text():
                return _("“{name}”", name=node.value.replace("_", " "))
        return None

    def pieces(self, node: Syntax) -> list[Markup]:
        if words := self.words(node):
            return [_tag("mtext", words)]
        if isinstance(node, Number):
            return [_tag("mn", written(node.value, node.unit, 7))]
        if isinstance(node, OverRows) and self.titles:
            return [_tag("mtext", node.function.replace("sum", "Σ")), *self.bracketed((node.body,))]
        if isinstance(node, Call):
            inner = self.row(node.arguments[0])
            roots = {"sqrt": _tag("msqrt", inner), "cbrt": _tag("mroot", inner, _tag("mn", "3"))}
            if node.function in roots:
                return [roots[node.function]]
            return [_tag("mtext", node.function), *self.bracketed(node.arguments)]
        if isinstance(node, Operation):
            return self.operation(node)
        return [_tag("mtext", self.text[node.start : node.end].replace("`", ""))]

    def operation(self, node: Operation) -> list[Markup]:
        operator, first, last = node.operator, node.operands[0], node.operands[-1]
        rank = _RANKS[operator]
        if operator in ("neg", "not"):
            return [_sign("-" if operator == "neg" else "not"), *self.operand(first, rank + 1)]
        if operator == "in":
            return [*self.operand(first, rank + 1), _sign("in"), *self.bracketed(node.operands[1:])]
        if operator == "^":
            return [_tag("msup", _tag("mrow", *self.operand(first, _ATOM)), self.row(last))]
        if operator == "/":
            above, below = self.row(first), self.row(last)
            if max(len(above.striptags()), len(below.striptags())) <= _LONGEST_FRACTION:
                return [Markup('<mfrac displaystyle="true">{}{}</mfrac>').format(above, below)]
            return [*self.operand(first, _RANKS["*"]), _sign("/"), *self.operand(last, rank + 1)]
        return [
            *self.operand(first, rank),
            _sign(operator),
            *self.operand(last, rank + (operator not in ("*", "and", "or"))),
        ]
