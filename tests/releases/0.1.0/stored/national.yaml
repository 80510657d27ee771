format: 1
pack: national
title: National factors (illustrative)
changes:
  - ruleset: emep-11b
    table: biomes
    row: mediterranean
    set: {biomass: 90 t/ha}
    years: {from: 2010}
    source: National forest inventory 2012, table 4 (illustrative)
    reason: Measured stock is below the guidebook default.
