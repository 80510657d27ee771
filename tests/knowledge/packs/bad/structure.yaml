format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, set: {biomass: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: boreal, set: 20}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: boreal, set: {biomass: 20}, interval: [10, 30]}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbon}
