format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  mass: {unit: kg}
tables:
  by_row:
    source: paper
    columns: {factor: g/kg}
    rows:
      PM2.5: {factor: 0.012 kg/kg}
      PM10: {factor: {value: 11, interval: [1, 10]}}
      TSP: {factor: 17}
      Cr: {factor: {value: 9, interval: [1, 2], erratum: {printed: "1 to 2", note: Kept.}}}
  by_column:
    source: paper
    columns: {PM10: g/kg, TSP: g/kg}
    rows:
      a: {PM10: 5, TSP: 4}
      b: {PM10: {value: 5, erratum: {printed: "5", note: Kept.}}, TSP: 4}
methods:
  main:
    outputs: [{each: size, in: by_row, formula: mass * size.factor, unit: kg}]
examples:
  - {method: main, given: {mass: 1 t}, expect: {TSP: 17 kg, PM10: 12 kg, PM25: 1, Cr: NE}}
  - {method: main, given: {mass: -1}, expect: {TSP: 1}}
