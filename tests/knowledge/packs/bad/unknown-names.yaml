format: 1
pack: faulty
changes:
  - {ruleset: emep-11, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biome, row: boreal, set: {biomass: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: borael, set: {biomass: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: biomes, row: boreal, set: {biomas: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: tier2_gases, row: boreal, set: {factor: 20}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fractoin, set: 0.5}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbn, formula: biomass_burnt}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbon, methods: [tier1], formula: biomass_burnt}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: CO, methods: [tier9], formula: biomass_burnt}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, prefer: {method: tier4, in: auto}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, prefer: {method: tier2, in: tier1}}
