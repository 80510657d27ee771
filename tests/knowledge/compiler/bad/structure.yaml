format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
input:
  x: {unit: kg}
constants:
  x: {value: 1, source: paper}
  2x: {value: 1, source: paper}
  y: {value: 1, source: paper, note: one, two}
steps:
  x: {formula: 1}
  z: {unit: kg}
methods:
  main: {outputs: x}
