format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  area: {unit: ha}
  load: {unit: ton/ha}
  height: {unit: m}
steps:
  mass: {formula: area * 2 kg/m2, unit: kg/h, source: paper}
  undeclared: {formula: area * height}
  empirical: {formula: height * area, in_units: {hieght: m, area: kg}, unit: m}
methods:
  main: {outputs: [mass]}
