format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  kind: {row_of: kinds}
tables:
  kinds:
    source: papr Table 1
    columns: {load: kg/m2, share: {unit: "1", max: 1}}
    rows:
      a: {load: 7,5, share: 0.5}
      b: {lod: 1, share: 75}
      c: {load: 3 kg, aliases: [A1]}
      d: {load: NE, share: 1, aliases: [a1]}
  others:
    columns: {load: kg/m2}
    rows:
      a: {load: 1}
      b: {load: {value: 2, interval: [3, 1]}}
  pairs:
    source: paper
    keys: [others, others]
    columns: {factor: "1"}
    rows:
      a: {factor: 1}
      a, c: {factor: 1}
steps:
  column: {formula: "others['a'].lode", unit: kg/m2}
  row: {formula: "others['z'].load", unit: kg/m2}
  keys: {formula: "pairs['a'].factor"}
methods:
  main: {outputs: [column, row, keys]}
