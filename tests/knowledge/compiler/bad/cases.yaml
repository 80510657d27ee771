format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  x: {unit: "1", default: 0.5}
  y: {unit: "1", max: 1, default: {value: 2, source: paper}}
steps:
  open:
    cases:
      - {when: x > 1, formula: 1, because: large}
  unreachable:
    cases:
      - {formula: 1, because: always}
      - {formula: 0, because: never}
  unexplained:
    cases:
      - {formula: 1}
  not_a_condition:
    cases:
      - {when: x, formula: 1, because: so}
      - {formula: 0.37 * x, because: otherwise}
methods:
  main: {outputs: [open, open, opne]}
  auto:
    choose:
      - {method: mian, because: so}
examples:
  - {method: other, given: {}, expect: {open: 1}}
