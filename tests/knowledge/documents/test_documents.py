from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import burnbook
from burnbook import limits
from burnbook.knowledge.documents.yaml_files import read_document, to_yaml
from tests.helpers import HEAD, codes, method_from, problems_of, schemas

BODY = "inputs: {a: {unit: kg, title: Масса}}\nmethods: {main: {outputs: [a]}}\n"


def test_scalars_follow_yaml_1_2(write):
    path = write("a.yaml", "NO: NO\nsmall: 1e-3\ncode: 0301\non: yes\ntime: 12:30\nflag: true\n")
    expected = {
        "NO": "NO",
        "small": 0.001,
        "code": "0301",
        "on": "yes",
        "time": "12:30",
        "flag": True,
    }
    assert read_document(path, []) == expected


def test_written_yaml_reads_back_the_same(write):
    data = {
        "a": ["1e3", "NO", "null", "007", 1e-7, 5, True, None, "a: b", "%", "Δάση"],
        "b": {"c": "1"},
    }
    assert read_document(write("a.yaml", to_yaml(data)), []) == data


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_ruleset_as_windows_saves_it(write, encoding, line_end):
    path = write("a.yaml", (HEAD + BODY).replace("\n", line_end).encode(encoding))
    assert burnbook.load(rulesets=[path]).method("test/main").evaluate({"масса": 2})["a"].value == 2


def bomb():
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x, x]"]
    lines += [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    return "\n".join(lines).encode()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"#" * (limits.YAML_BYTES + 1), "limit"),
        (b"a: " + b"[" * 100_000, "limit"),
        (bomb(), "limit"),
        (b"a: &a 1\nb: [" + b"*a, " * (limits.YAML_ALIASES + 1) + b"]", "limit"),
        (b"a: &a [*a]", "yaml-syntax"),
        (b"a: !!python/object/apply:os.getcwd []", "yaml-syntax"),
        (b"a: 1\n---\nb: 2", "yaml-syntax"),
        (b"a:\n\tb: 1", "yaml-syntax"),
        (b"a: \x01", "yaml-syntax"),
        (b"", "yaml-syntax"),
        ("a: Масса".encode("cp1251"), "encoding"),
        (b"format: 2\nanything: new", "format"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused(write, content, code):
    assert codes(problems_of(burnbook.load, rulesets=[write("a.yaml", content)])) == [code]


@pytest.mark.parametrize("order", [1, -1])
def test_a_long_chain_of_steps_meets_a_stated_limit_and_not_the_stack(order):
    def chain(length):
        steps = [f"  s{n}: {{formula: s{n - 1} + 1}}\n" for n in range(1, length)][::order]
        body = f'inputs: {{s0: {{unit: "1"}}}}\nsteps:\n{"".join(steps)}'
        return method_from(f"{body}methods: {{main: {{outputs: [s{length - 1}]}}}}")

    result = chain(60).evaluate({"s0": 1})
    assert result["s59"].value == 60
    assert "s0 = 1  (given)" in str(result.trace)
    assert set(codes(problems_of(chain, 2000))) == {"limit"}


def test_a_missing_file_is_named():
    (problem,) = problems_of(burnbook.load, rulesets=[Path("absent.yaml")])
    assert str(problem).startswith("absent.yaml: cannot be read")


@pytest.mark.parametrize("name", schemas())
def test_schemas_are_valid_and_closed(name):
    def parts(schema):
        if isinstance(schema, dict):
            yield schema
        for part in schema.values() if isinstance(schema, dict) else schema:
            if isinstance(part, dict | list):
                yield from parts(part)

    schema = schemas()[name]
    Draft202012Validator.check_schema(schema)
    assert all("additionalProperties" in part for part in parts(schema) if "properties" in part)
