format: 1
ruleset: own
title: A fire of two layers (illustrative)
codes: {nfr: 11.B}
inputs:
  area: {unit: ha}
  litter: {unit: kg, default: {value: 0, source: Illustrative}}
constants:
  factor: {value: 3 t/ha, interval: [1, 9], source: Illustrative}
methods:
  main: {outputs: [{name: CO, formula: area * factor + litter, unit: kg}]}
