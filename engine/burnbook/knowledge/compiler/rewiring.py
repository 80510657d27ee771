"""A part of a graph made again, with other values in place of some that it uses."""

from collections.abc import Callable
from dataclasses import replace

from burnbook.knowledge.graph import (
    Apply,
    Case,
    Expr,
    Formula,
    HasKey,
    Input,
    Listed,
    Logic,
    Read,
    Step,
    parts,
    reachable,
)


def rewired(root: Expr, stand_ins: dict[Expr, Expr], made: dict[Expr, Expr]) -> Expr:
    """What uses no stand-in stays the same object. `made` keeps the rest for further roots."""

    def new(expr: Expr) -> Expr:
        return stand_ins.get(expr) or made.get(expr, expr)

    for expr in reachable([root]):
        if expr not in made and any(new(part) is not part for part in parts(expr)):
            made[expr] = _remade(expr, new)
    return made.get(root, root)


def _remade(expr: Expr, new: Callable[[Expr], Expr]) -> Expr:
    def formula(old: Formula) -> Formula:
        slots = tuple(replace(slot, expr=new(slot.expr)) for slot in old.slots)
        return replace(old, expr=new(old.expr), slots=slots)

    def case(old: Case) -> Case:
        return replace(
            old,
            when=old.when and formula(old.when),
            then=formula(old.then) if isinstance(old.then, Formula) else old.then,
            checks=tuple(replace(check, when=formula(check.when)) for check in old.checks),
        )

    match expr:
        case Apply():
            return replace(expr, arguments=tuple(map(new, expr.arguments)))
        case Logic():
            return Logic(expr.operator, new(expr.left), new(expr.right))
        case HasKey():
            return HasKey(new(expr.subject), expr.keys)
        case Read() | Listed():
            return replace(expr, keys=tuple(map(new, expr.keys)))
        case Step():
            return replace(expr, cases=tuple(map(case, expr.cases)))
        case Input(default=Step() as default) if isinstance(step := new(default), Step):
            return Input(expr.rule, step)
    return expr
