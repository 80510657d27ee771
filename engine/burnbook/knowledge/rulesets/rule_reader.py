"""Inputs, steps, methods and examples, read from documents that passed the schema."""

from dataclasses import replace
from typing import Any

from burnbook.errors import Location
from burnbook.knowledge.documents.located import Mapping, Sequence
from burnbook.knowledge.rulesets.fields import (
    FieldReader,
    as_mapping,
    read_bounds,
    read_erratum,
    read_formula,
    read_title,
)
from burnbook.knowledge.rulesets.model import (
    CaseRule,
    CheckRule,
    Choice,
    Computed,
    ComputedValue,
    Curve,
    Default,
    InputRule,
    MethodRule,
    OutputRule,
    Rule,
)
from burnbook.knowledge.rulesets.worked_examples import Example, Expectation
from burnbook.types.rules import InputKind

_KIND_KEYS = ("unit", "row_of", "type")


class RuleReader(FieldReader):
    def input(
        self, name: str, part: Mapping, location: Location, shared: InputRule | None = None
    ) -> InputRule | None:
        """A new input, or a method's own view of a `shared` one."""
        if shared is None:
            shared = self._kind_of_input(name, part, location)
        elif fixed := [key for key in (*_KIND_KEYS, "min", "above", "max") if key in part]:
            message = f"a method cannot change the {fixed[0]} of the shared input {name}"
            cure = "Give the method an input of another name, or a check."
            self.report("misplaced-key", message, cure, part.at(fixed[0]))
        if shared is None:
            return None
        default = self._default(shared, part) if "default" in part else shared.default
        return replace(
            shared,
            location=location,
            title=read_title(part) or shared.title,
            description=part.get("description", shared.description),
            aliases=(*shared.aliases, *part.get("aliases", ())),
            hints=(*shared.hints, *part.get("hints", ())),
            optional=part.get("optional", shared.optional),
            default=default,
            context=part.get("context", shared.context),
        )

    def _kind_of_input(self, name: str, part: Mapping, location: Location) -> InputRule | None:
        if sum(key in part for key in _KIND_KEYS) != 1:
            cure = 'Give a quantity its unit ("1" for a plain number), and a class its table.'
            message = f"the input {name} needs exactly one of: {', '.join(_KIND_KEYS)}"
            self.report("schema", message, cure, location)
            return None
        kind: InputKind = part.get("type", "quantity" if "unit" in part else "class")
        unit = None
        if kind in ("quantity", "integer"):
            unit = self.unit(part.get("unit", "1"), part.at("unit"))
            if unit is None:
                return None
        elif bounded := [key for key in ("min", "above", "max") if key in part]:
            message = f"the input {name} is not a number, so it has no {bounded[0]}"
            self.report("misplaced-key", message, "Remove it.", part.at(bounded[0]))
        bounds = read_bounds(part)
        return InputRule(name, kind, location, unit=unit, row_of=part.get("row_of"), bounds=bounds)

    def _default(self, owner: InputRule, holder: Mapping) -> Default:
        part = as_mapping(holder["default"], "value", holder.at("default"))
        source = self.source(part) or self.source(holder)
        rule = None
        if "value" not in part:
            rule = self.rule(owner.name, part, part.location)
            if rule and owner.row_of:
                rule.row_of, rule.source = owner.row_of, source
            elif owner.kind != "quantity":
                message = f"the default of {owner.name} must be a value: it is no quantity or class"
                self.report("wrong-type", message, "Write default: VALUE.", part.location)
                rule = None
            elif rule:
                rule.unit, rule.source = owner.unit, source
        elif owner.kind == "quantity" and not source:
            self.no_source(f"the default of {owner.name}", part.location)
        value, warn, note = (part.get(key) for key in ("value", "warn", "note"))
        return Default(part.location, value, rule, source, warn, note, read_erratum(part))

    def rule(self, name: str, part: Mapping, location: Location) -> Rule | None:
        unit = self.unit(part["unit"], part.at("unit")) if "unit" in part else None
        written: Mapping = part.get("in_units", Mapping(location))
        units = {key: self.unit(written[key], written.at(key)) for key in written}
        if ("unit" in part and unit is None) or None in units.values():
            return None
        in_units = {key: str(one) for key, one in units.items()} if "in_units" in part else None
        if "cases" in part:
            cases = self._cases(name, part["cases"], in_units)
        else:
            only = CaseRule(
                location,
                formula=read_formula(part, "formula"),
                notation=part.get("notation"),
                because=part.get("reason"),
                in_units=in_units,
            )
            cases = (only,)
        source, note = self.source(part), part.get("note")
        erratum, row_of = read_erratum(part), part.get("row_of")
        return Rule(name, read_title(part), cases, unit, location, source, note, erratum, row_of)

    def _cases(
        self, name: str, written: Sequence, in_units: dict[str, str] | None
    ) -> tuple[CaseRule, ...]:
        for case in written[:-1]:
            if "when" not in case:
                message = f"a case of {name} has no 'when', so those after it are never tried"
                self.report(
                    "unreachable-case", message, "Add 'when', or move it last.", case.location
                )
        if "when" in written[-1]:
            cure = "End with a case that has no 'when': a formula, a notation key or 'refuse'."
            message = f"{name} has no value when none of its cases holds"
            self.report("open-cases", message, cure, written[-1].location)
        return tuple(
            CaseRule(
                case.location,
                read_formula(case, "when"),
                read_formula(case, "formula"),
                **{key: case.get(key) for key in ("notation", "refuse", "because", "warn")},
                source=self.source(case),
                in_units=in_units,
            )
            for case in written
        )

    def method(self, name: str, part: Mapping, location: Location) -> MethodRule:
        method = MethodRule(name, read_title(part), location, part.get("description"))
        method.source = self.source(part)
        method.codes = {key: str(code) for key, code in part.get("codes", {}).items()}
        for key, written in part.get("inputs", {}).items():
            shared, where = self.ruleset.inputs.get(key), part["inputs"].at(key)
            if key not in self.ruleset.broken and (one := self.input(key, written, where, shared)):
                method.inputs[key] = one
            else:
                method.broken.add(key)
        for key, written in part.get("steps", {}).items():
            if rule := self.rule(key, written, part["steps"].at(key)):
                method.steps[key] = rule
            else:
                method.broken.add(key)
        for index, written in enumerate(part.get("outputs", ())):
            if output := self.output(written, part["outputs"].at(index)):
                method.outputs.append(output)
            else:
                method.broken.add(written.get("name", ""))
        method.choices = [self.choice(written) for written in part.get("choose", ())]
        method.checks = list(self.checks(part))
        if "curve" in part:
            method.curve = Curve(part.at("curve"), **part["curve"])
        if "computed" in part:
            values = []
            for key, written in part["computed"]["values"].items():
                if unit := self.unit(written["unit"], written.at("unit")):
                    values.append(
                        ComputedValue(
                            key, read_title(written), unit, written.get("missing"), written.location
                        )
                    )
                else:
                    method.broken.add(key)
            method.computed = Computed(
                tuple(part["computed"]["from"]),
                tuple(values),
                part.at("computed"),
                tuple(part["computed"].get("uses", ())),
            )
        return method

    def output(self, written: Any, location: Location) -> OutputRule | None:
        if isinstance(written, str):
            return OutputRule(written, location)
        each, tables = written.get("each"), written.get("in", ())
        name = written.get("name", f"{{{each}}}")
        if each and f"{{{each}}}" not in name:
            message = f"every row would give an output called {name}"
            self.report("duplicate-name", message, f"Put {{{each}}} in the name.", location)
            return None
        rule = self.rule(name, written, location)
        tables = (tables,) if isinstance(tables, str) else tuple(tables)
        additive = written.get("additive")
        return OutputRule(name, location, rule, each, tables, additive) if rule else None

    def choice(self, part: Mapping) -> Choice:
        when = read_formula(part, "when")
        return Choice(part["method"], when, part["because"], self.checks(part), part.location)

    def checks(self, holder: Mapping) -> tuple[CheckRule, ...]:
        return tuple(
            CheckRule(
                when,
                part.get("code", "check"),
                part.get("warn") or part["refuse"],
                "refuse" in part,
                part.get("cure", ""),
                self.source(part),
            )
            for part in holder.get("checks", ())
            if (when := read_formula(part, "when"))
        )

    def example(self, part: Mapping) -> Example:
        expectations = []
        for name, written in part["expect"].items():
            detail = as_mapping(written, "value", part["expect"].at(name))
            within = detail.get("within", part.get("within"))
            printed, because = detail.get("printed"), detail.get("because")
            expectations.append(
                Expectation(name, detail["value"], detail.location, within, printed, because)
            )
        return Example(
            part["method"],
            dict(part["given"]),
            tuple(expectations),
            part.location,
            part.get("title"),
            tuple(part["warns"]) if "warns" in part else None,
            self.source(part),
        )
