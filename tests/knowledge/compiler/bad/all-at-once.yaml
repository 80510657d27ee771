format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  area: {unit: ha, title: Area, title: Area again}
  mass: {unit: kg, formula: area}
constants:
  share: {value: 0.45}
steps:
  sum: {formula: area + mass, unit: kg}
  carbon: {formula: share * aera, unit: ha}
  first: {formula: second}
  second: {formula: third}
  third: {formula: first}
methods:
  one: {outputs: [sum, carbon, second]}
  two: {outputs: [sum, third]}
