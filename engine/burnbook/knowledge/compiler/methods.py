"""Compiles each method of a ruleset into its graph, reporting every fault on the way."""

from collections.abc import Iterator

from burnbook import limits
from burnbook.errors import Problem, quoted, suggest
from burnbook.knowledge.compiler.audits.loose_ends import (
    check_curve,
    check_method,
    check_replacements,
    check_unused,
)
from burnbook.knowledge.compiler.audits.unread_changes import (
    warn_of_partial_effects,
    warnings_of_unread_changes,
)
from burnbook.knowledge.compiler.choosing import choose
from burnbook.knowledge.compiler.scope import MethodScope, Shared
from burnbook.knowledge.compiler.steps import StepSource, compile_check
from burnbook.knowledge.compiler.typed import INVALID, Typed
from burnbook.knowledge.graph import (
    Activity,
    Case,
    Check,
    Const,
    Expr,
    External,
    Formula,
    Given,
    Graph,
    GraphOutput,
    Input,
    Offer,
    Read,
    Step,
    always,
    plugin_calls,
    reachable,
    scaled,
)
from burnbook.knowledge.rulesets.context import CARRIED, EVERY_METHOD
from burnbook.knowledge.rulesets.model import InputRule, OutputRule, Ruleset
from burnbook.language.units import conversion, parse_unit
from burnbook.language.values import fold_name
from burnbook.translation import said
from burnbook.types.rules import Title

MASS_UNIT = "kg"

_COLUMNS_OF_RESULTS = ("row", "file", "line", "origin", "warnings")


def compile_ruleset(ruleset: Ruleset, problems: list[Problem]) -> dict[str, Graph]:
    """The graphs by method. They are sound only if nothing was added to `problems`."""
    shared = Shared(ruleset, problems)
    scopes = {name: MethodScope(shared, method) for name, method in ruleset.methods.items()}
    offers = {name: _offer(scope) for name, scope in scopes.items() if not scope.method.choices}
    offers = warn_of_partial_effects(ruleset, offers)
    computing = dict(offers)
    for name, scope in scopes.items():
        if scope.method.choices:
            offers[name] = _chosen(scope, computing)
    graphs = {name: _graph(scope, offers, scopes) for name, scope in scopes.items()}
    for name, scope in scopes.items():
        check_curve(scope, graphs[name])
    check_unused(shared, list(scopes.values()))
    check_replacements(shared, list(scopes.values()))
    for rule in ruleset.activities:
        if not any(scope.defines(rule.name) for scope in scopes.values()) and not ruleset.broken:
            problems.append(
                Problem(
                    "unknown-name",
                    f"unknown name {quoted(rule.name)}",
                    "Name an input, a step or an output.",
                    rule.location,
                )
            )
    outputs = {name for graph in graphs.values() for name in graph.outputs}
    for name in sorted(ruleset.basis.keys() - outputs) if not problems else ():
        message = f"basis names {quoted(name)}, which is no output"
        problems.append(Problem("unknown-name", message, suggest(name, outputs), ruleset.location))
    for example in ruleset.examples:
        check_method(
            scopes.get(example.method),
            example.method,
            shared,
            example.location,
        )
    return graphs


def _offer(scope: MethodScope) -> Offer:
    method = scope.method
    declared: dict[str, tuple[OutputRule, Title]] = {}
    for output in method.outputs:
        for name, step in _expand(scope, output).items():
            if name in declared or (step and name in method.steps):
                _report_twice(scope, name, output, declared.get(name, (output,))[0])
                continue
            if step:
                scope.definitions[name] = step
            declared[name] = output, (step.rule.title or step.title) if step else {}
    if len(declared) > limits.OUTPUTS:
        message = f"the method {method.name} has over {limits.OUTPUTS:,} outputs"
        scope.report("limit", message, "Split it.", method.location)
        declared = {}
    outputs = {name: _output(scope, name, *declared[name]) for name in declared}
    checks = tuple(compile_check(scope, check, method.source) for check in method.checks)
    checks = tuple(sorted(checks, key=lambda check: bool(plugin_calls(check.when.expr))))
    return Offer({name: output for name, output in outputs.items() if output}, checks)


def _report_twice(scope: MethodScope, name: str, *outputs: OutputRule) -> None:
    """Where a pack's new row makes the second output, that is the place to look."""
    tables = filter(
        None, (scope.ruleset.tables.get(one) for output in outputs for one in output.tables)
    )
    for table in tables:
        for key, row in table.rows.items():
            if key[-1] == name and not any(key in one.cells for one in table.columns.values()):
                message = (
                    f"the new row {name} of {table.name} is already an output of "
                    f"{scope.method.name}"
                )
                cure = f"Change the row that gives it now, or replace the step {name}."
                return scope.report("duplicate-name", message, cure, row.location)
    message = f"the method {scope.method.name} defines {name} twice"
    return scope.report("duplicate-name", message, "Remove or rename one.", outputs[0].location)


def _expand(scope: MethodScope, output: OutputRule) -> dict[str, StepSource | None]:
    """The outputs that one entry stands for; None where it only names something."""
    if output.rule is None:
        return {output.name: None}
    if output.each is None:
        return {output.name: StepSource(output.rule, output.name, scope.method.source)}
    steps: dict[str, StepSource | None] = {}
    tables = scope.ruleset.tables
    for name in output.tables:
        if (table := tables.get(name)) is None:
            scope.lacks_outputs = True
            if name not in scope.ruleset.broken:
                cure = suggest(name, tables, "Tables")
                scope.report("unknown-name", f"unknown table {quoted(name)}", cure, output.location)
            continue
        for row in dict.fromkeys(key[-1] for key in table.rows):
            label = output.name.replace(f"{{{output.each}}}", row)
            title = {
                language: output.rule.title.get(language, "{}")
                .replace(f"{{{output.each}}}", text)
                .replace("{}", text)
                for language, text in tables[table.keys[-1]].rows[row,].title.items()
            }
            bound = {output.each: Typed(Const(row), "class", table=table)}
            source = scope.method.source or table.source
            steps.setdefault(label, StepSource(output.rule, label, source, bound, title))
    return steps


def _output(scope: MethodScope, name: str, rule: OutputRule, title: Title) -> GraphOutput | None:
    if name in _COLUMNS_OF_RESULTS or name.endswith(("_notation", "_reason")):
        message = f"an output cannot be called {name}, which is a column of every table of results"
        scope.report("reserved-name", message, "Rename it.", rule.location)
        return None
    if not scope.defines(name) and scope.lacks_outputs:
        return None
    if not scope.defines(name):
        message = f"the output {quoted(name)} is not a step or an input"
        scope.report("unknown-name", message, suggest(name, scope.names()), rule.location)
        return None
    typed, definition = scope.value(name, rule.location), scope.definitions[name]
    if typed is INVALID:
        return None
    if not isinstance(typed.expr, Step | Input) or typed.unit is None:
        message = f"the output {name} must be a step or an input that is a number"
        scope.report("wrong-type", message, "Give it a formula of its own.", rule.location)
        return None
    if isinstance(definition, StepSource):
        title = definition.title or definition.rule.title
    elif definition:
        title = definition.title
    is_mass = typed.unit.converts_to(parse_unit(MASS_UNIT))
    unit = MASS_UNIT if is_mass else str(typed.unit)
    scale = conversion(str(typed.unit), unit)
    additive = is_mass if rule.additive is None else rule.additive
    return GraphOutput(typed.expr, unit, scale if scale.number != 1 else None, title, additive)


def _chosen(scope: MethodScope, offers: dict[str, Offer]) -> Offer:
    for choice in scope.method.choices:
        if choice.method not in scope.ruleset.methods:
            check_method(None, choice.method, scope.shared, choice.location)
        elif choice.method not in offers:
            message = f"{choice.method} is itself a choice among methods"
            scope.report("wrong-type", message, "List its methods here instead.", choice.location)
        else:  # a condition may ask for what only the chosen method takes
            scope.definitions = scope.ruleset.methods[choice.method].inputs | scope.definitions
    offer = choose(scope, offers)
    own = tuple(compile_check(scope, check, scope.method.source) for check in scope.method.checks)
    return Offer(offer.outputs, offer.checks + own)


def _graph(scope: MethodScope, offers: dict[str, Offer], scopes: dict[str, MethodScope]) -> Graph:
    ruleset, method, offer = scope.ruleset, scope.method, offers[scope.method.name]
    outputs = offer.outputs | _unquantified(scope, offer)
    roots: list[Expr] = [check.when.expr for check in offer.checks]
    parts = reachable(roots + [output.node for output in outputs.values()])
    nodes = tuple(part for part in parts if isinstance(part, Step | Input))
    used = {part.name for part in parts if isinstance(part, Input | Given)}
    chosen = [scopes[choice.method] for choice in method.choices if choice.method in scopes]
    inner: list[Expr] = []  # what its plugins evaluate
    for computed in filter(None, (one.method.computed for one in (scope, *chosen))):
        for name in computed.uses:
            check_method(scopes.get(name), name, scope.shared, computed.location)
            inner += [one.node for one in offers[name].outputs.values()] if name in offers else []
    kept = {name for name, rule in method.inputs.items() if rule.context and rule.optional}
    inputs = _inputs([*chosen, scope], used | ruleset.declared_columns | kept)
    spelt = {
        fold_name(one)
        for rule in inputs.values()
        for one in (rule.name, *rule.aliases, *rule.title.values())
    }
    inputs |= {
        name: rule
        for name, rule in CARRIED.items()
        if not (scope.defines(name) or name in outputs or fold_name(name) in spelt)
    }
    needed = (name for name, rule in inputs.items() if not (rule.optional or rule.default))
    return Graph(
        f"{ruleset.name}/{method.name}",
        method.title,
        method.description,
        ruleset,
        inputs,
        frozenset(() if method.choices else needed),
        frozenset(used),
        outputs,
        offer.checks
        + _doubtful_conditions(offer.checks, nodes)
        + warnings_of_unread_changes(ruleset, method.name, parts + reachable(inner)),
        nodes,
        _labels(nodes, set(inputs)),
        frozenset((part.table.name, part.column) for part in parts if isinstance(part, Read)),
        frozenset(part.operator for part in parts if isinstance(part, External)),
        tuple(_activities(scope, offer)),
        {
            name: f"as {what}" + f" ({note})" * bool(note)
            for name, (what, note) in ruleset.basis.items()
            if name in offer.outputs
        },
    )


def _doubtful_conditions(
    checks: tuple[Check, ...], nodes: tuple[Step | Input, ...]
) -> tuple[Check, ...]:
    """A wrong condition does its harm where it is false too, so every row is warned."""
    cases = [case for node in nodes if isinstance(node, Step) for case in node.cases]
    formulas = [check.when for check in (*checks, *(one for case in cases for one in case.checks))]
    formulas += [
        one for case in cases for one in (case.when, case.then) if isinstance(one, Formula)
    ]
    doubts = dict.fromkeys(doubt for formula in formulas for doubt in formula.doubts)
    return tuple(map(always, doubts))


def _activities(scope: MethodScope, offer: Offer) -> Iterator[Activity]:
    for rule in scope.ruleset.activities:
        if output := offer.outputs.get(rule.name):
            typed = Typed(
                scaled(output.node, output.scale), "number", parse_unit(output.unit or "1")
            )
        elif scope.defines(rule.name):
            typed = scope.value(rule.name, rule.location)
        else:
            continue
        if typed.fits(unit := parse_unit(rule.unit)):
            yield Activity(rule.name, rule.title, rule.unit, typed.in_unit(unit))
        elif typed is not INVALID:
            message = f"{rule.name} is {typed.described()}, which cannot be given in {rule.unit}"
            scope.report("unit-mismatch", message, "Correct the unit.", rule.location)


def _inputs(scopes: list[MethodScope], used: set[str]) -> dict[str, InputRule]:
    """The inputs that these methods read, in the order written, with the row's context last."""
    found: dict[str, InputRule] = {}
    for scope in scopes:
        for name, rule in scope.definitions.items():
            if isinstance(rule, InputRule) and (name in used or name in EVERY_METHOD):
                other = found.get(name, rule)
                if (other.unit, other.row_of, other.bounds) != (
                    rule.unit,
                    rule.row_of,
                    rule.bounds,
                ):
                    message = f"the methods of {scopes[-1].method.name} declare {name} differently"
                    scope.report(
                        "duplicate-name", message, "Make it a shared input.", rule.location
                    )
                found[name] = rule
    return dict(
        sorted(found.items(), key=lambda item: item[0] in EVERY_METHOD and item[0] not in used)
    )


def _unquantified(scope: MethodScope, offer: Offer) -> dict[str, GraphOutput]:
    outputs = {}
    for group in scope.ruleset.unquantified:
        cases = (Case(None, group.notation, group.notation.reason, group.source),)
        name = said("listed as {key}", key=group.notation.key)
        step = Step(name, MASS_UNIT, cases, group.location, scope.method.name)
        for name in group.outputs:
            if name in outputs:
                message = f"{name} is listed as unquantified twice"
                scope.report("duplicate-name", message, "Remove one.", group.location)
            if name not in offer.outputs:
                outputs[name] = GraphOutput(step, MASS_UNIT, None, {}, additive=True)
    return outputs


def _labels(nodes: tuple[Step | Input, ...], inputs: set[str]) -> dict[Step, str]:
    """A step goes by its name, or by method/name where a later step or an input has that."""
    defaults = {node.default for node in nodes if isinstance(node, Input)}
    labels: dict[Step, str] = {}
    taken: set[str] = set()
    for step in reversed([node for node in nodes if isinstance(node, Step)]):
        label = step.name
        if label in taken or (label in inputs and step not in defaults):
            label = f"{step.method}/{step.name}"
        while label in taken:
            label += "'"
        taken.add(label)
        labels[step] = label
    return labels
