format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: boreal, set: {biomass: 90 t}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: temperate, set: {biomass: "7,5"}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: shrubland, set: {above_ground: 75}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: grassland, set: {biomass: {value: 3, interval: [30, 40]}}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: -0.1}
  - {ruleset: emep-3f, source: Illustrative, reason: Illustrative, table: tier1_factors, row: Cd, set: {factor: 0.5}}
