"""A precedence-climbing parser for formulas."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NoReturn

from burnbook import limits
from burnbook.errors import Problem, RulesetError, quoted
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
from burnbook.language.values import UNSIGNED_NUMBER

KEYWORDS = frozenset({"and", "or", "not", "in", "true", "false"})
COMPARISONS = frozenset({"<", "<=", ">", ">=", "==", "!="})

_NOT, _COMPARISON, _NEGATION, _POWER = 3, 4, 7, 8
_PRECEDENCE = {"or": 1, "and": 2, "in": _COMPARISON, "+": 5, "-": 5, "*": 6, "/": 6, "^": _POWER}
_PRECEDENCE |= dict.fromkeys(COMPARISONS, _COMPARISON)
_SPELLINGS = {"**": "^", "×": "*", "·": "*", "−": "-", "≤": "<=", "≥": ">=", "≠": "!="}

_UNIT_WORD = r"[^\W\d]\w*(?:\^-?[0-9]+(?![.0-9]))?"
_TOKEN = re.compile(
    rf"(?P<number>(?P<digits>{UNSIGNED_NUMBER})(?:\s*\[(?P<bracketed>[^\]]+)\]"
    rf"|\s*(?!(?:and|or|not|in|for)\b)(?P<unit>%|{_UNIT_WORD}(?:/{_UNIT_WORD})*))?)"
    r"|(?P<word>[^\W\d]\w*)|`(?P<name>[^`]+)`|'(?P<text>[^']*)'|\"(?P<text2>[^\"]*)\""
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^<>()\[\],.×·−≤≥≠])"
)
_STRAY_CURES = {
    "=": "Compare with ==.",
    "&": "Write 'and'.",
    "|": "Write 'or'.",
    "!": "Write 'not'.",
    "%": "% follows a number, as in 9 %.",
    "'": "Close the quotation.",
    '"': "Close the quotation.",
    "`": "Close the quotation.",
}


@dataclass(frozen=True)
class _Token:
    kind: str  # a sign or keyword as itself; "value", "name" or "end"
    start: int
    end: int
    leaf: Syntax | None = None


@lru_cache(maxsize=4096)
def parse(text: str) -> Syntax:
    """The syntax tree of a formula, or a RulesetError that says where it goes wrong."""
    if len(text) > limits.FORMULA_CHARACTERS:
        _too_big(f"is longer than {limits.FORMULA_CHARACTERS:,} characters")
    tree = _Parser(text).whole()
    level, depth = [tree], 0
    while level:
        level, depth = [part for node in level for part in node.parts], depth + 1
    if depth > limits.FORMULA_DEPTH:
        _too_deep()
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.depth = 0
        self.tokens = self.tokenise()[::-1]

    def tokenise(self) -> list[_Token]:
        tokens, position = [], 0
        while (position := len(self.text) - len(self.text[position:].lstrip())) < len(self.text):
            match = _TOKEN.match(self.text, position)
            if not match:
                stray = self.text[position]
                self.fail(f"unexpected {quoted(stray)}", position, _STRAY_CURES.get(stray))
            tokens.append(self.token(match))
            position = match.end()
        return [*tokens, _Token("end", position, position)]

    def token(self, match: re.Match[str]) -> _Token:
        span, word = match.span(), match["word"]
        if match["number"]:
            if not math.isfinite(value := float(match["digits"])):
                self.fail("the number is too large", span[0], "Numbers end near 1.8e308.")
            unit = match["bracketed"] or match["unit"]
            return _Token("value", *span, Number(*span, value, unit, bool(match["bracketed"])))
        if word in ("true", "false"):
            return _Token("value", *span, Truth(*span, word == "true"))
        if word in KEYWORDS or match["sign"]:
            return _Token(_SPELLINGS.get(match[0], match[0]), *span)
        if word or match["name"]:
            return _Token("name", *span, Name(*span, word or match["name"]))
        return _Token("value", *span, Text(*span, match[0][1:-1]))

    def whole(self) -> Syntax:
        tree = self.expression(0)
        if self.peek == ",":
            self.fail("unexpected ','", self.tokens[-1].start, "Write decimals with a point: 0.5.")
        self.expect("end", "an operator")
        return tree

    def expression(self, floor: int) -> Syntax:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            _too_deep()
        start = self.tokens[-1].start
        left = self.operand()
        while (precedence := _PRECEDENCE.get(self.peek, 0)) > floor:
            if precedence == _COMPARISON:
                left = self.comparison(left, start)
                continue
            operator = self.tokens.pop().kind
            # A power groups to the right, and its exponent may be negated.
            right = self.expression(_NEGATION if operator == "^" else precedence)
            left = Operation(start, right.end, operator, (left, right))
        self.depth -= 1
        return left

    def comparison(self, left: Syntax, start: int) -> Syntax:
        """`a < b < c` means `a < b and b < c`, as in print."""
        if self.accept("in"):
            self.expect("(", "a list in brackets")
            choices, end = self.sequence(")")
            return Operation(start, end, "in", (left, *choices))
        whole: Syntax | None = None
        while self.peek in COMPARISONS:
            operator = self.tokens.pop().kind
            right = self.expression(_COMPARISON)
            link = Operation(left.start, right.end, operator, (left, right))
            whole = Operation(start, right.end, "and", (whole, link)) if whole else link
            left = right
        assert whole is not None
        return whole

    def operand(self) -> Syntax:
        token = self.tokens[-1]
        if self.accept("-") or self.accept("not"):
            operator, floor = ("neg", _NEGATION) if token.kind == "-" else ("not", _NOT)
            inner = self.expression(floor)
            return Operation(token.start, inner.end, operator, (inner,))
        if self.accept("("):
            inner = self.expression(0)
            end = self.expect(")", "')'").end
            grouped = isinstance(inner, Operation)
            return replace(inner, start=token.start, end=end) if grouped else inner
        if token.leaf is None:
            self.expect("value", "a number or a name")
        self.tokens.pop()
        assert token.leaf is not None
        return self.after_name(token.leaf) if isinstance(token.leaf, Name) else token.leaf

    def after_name(self, name: Name) -> Syntax:
        if self.accept("("):
            start, first = self.tokens[-1].start, self.expression(0)
            if isinstance(word := self.tokens[-1].leaf, Name) and word.name == "for":
                return self.over_rows(name, first, (start, self.tokens.pop().start))
            rest, end = (
                self.sequence(")") if self.accept(",") else ((), self.expect(")", "',' or ')'").end)
            )
            return Call(name.start, end, name.name, (first, *rest))
        keys, end = self.sequence("]") if self.accept("[") else ((), name.end)
        if self.accept("."):
            column = self.expect("name", "a column's name").leaf
            assert isinstance(column, Name)
            return Lookup(name.start, column.end, name.name, keys, column.name)
        return Lookup(name.start, end, name.name, keys, None) if keys else name

    def over_rows(self, function: Name, body: Syntax, span: tuple[int, int]) -> Syntax:
        variable = self.expect("name", "a name for each row").leaf
        self.expect("in", "'in'")
        table = self.expect("name", "a table's name").leaf
        assert isinstance(variable, Name) and isinstance(table, Name)
        end = self.expect(")", "')'").end
        return OverRows(function.start, end, function.name, body, variable.name, table.name, span)

    def sequence(self, closer: str) -> tuple[tuple[Syntax, ...], int]:
        items = [self.expression(0)]
        while self.accept(","):
            items.append(self.expression(0))
        return tuple(items), self.expect(closer, f"',' or '{closer}'").end

    @property
    def peek(self) -> str:
        return self.tokens[-1].kind

    def accept(self, kind: str) -> bool:
        return self.peek == kind and bool(self.tokens.pop())

    def expect(self, kind: str, wanted: str) -> _Token:
        token = self.tokens[-1]
        if token.kind != kind:
            found = quoted(self.text[token.start : token.end]) if token.kind != "end" else "the end"
            cure = None
            if token.leaf or token.kind == "(":
                cure = "Write * to multiply, and put a name with a dot or a slash in `backticks`."
            self.fail(f"expected {wanted}, found {found}", token.start, cure)
        return self.tokens.pop()

    def fail(self, message: str, position: int, cure: str | None = None) -> NoReturn:
        message = f"{message}, at character {position + 1} of {quoted(self.text)}"
        raise RulesetError(Problem("formula-syntax", message, cure or "Correct the formula there."))


def _too_deep() -> NoReturn:
    _too_big(f"is nested more than {limits.FORMULA_DEPTH} operators deep")


def _too_big(how: str) -> NoReturn:
    raise RulesetError(Problem("limit", f"the formula {how}", "Split it into named steps."))
