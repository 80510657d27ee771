format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.47, years: {to: 2010}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.48, years: {from: 2010}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbon, formula: 0.5 * biomass_burnt}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, step: carbon, methods: [fuel-model], formula: 0.4 * biomass_burnt}
