format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: biome_biomass_burnt, formula: area * 2}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbon, methods: [fuel-model], formula: CO * 2}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, methods: [tier1], output: {name: CO, formula: area * 1 kg/ha, unit: kg}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, methods: [auto], output: {name: BC, formula: area * 1 kg/ha, unit: kg}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, add: {constants: {carbon_fraction: {value: 1}}}}
