changes:
- reason: Measured stock is below the guidebook default.
  row: mediterranean
  ruleset: emep-11b
  set: {biomass: 90 t/ha}
  source: National forest inventory 2012, table 4 (illustrative)
  table: biomes
  years: {from: 2010}
format: 1
pack: national
title: National factors (illustrative)
