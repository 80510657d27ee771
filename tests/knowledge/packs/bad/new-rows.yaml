format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, add_row: taiga, set: {biomass: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, add_row: peat, aliases: [steppe], set: {biomass: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: tier2_gases, add_row: "desert, CO", set: {factor: 20}}
