format: 1
ruleset: stored
title: A stored ruleset (illustrative)
inputs: {area: {unit: ha}}
constants:
  factor: {value: 3 t/ha, interval: [1, 9], source: Illustrative}
methods:
  main: {outputs: [{name: CO, formula: area * factor, unit: kg}]}
