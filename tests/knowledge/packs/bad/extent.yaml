format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, years: {from: 2015, to: 2010}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, years: {since: 2010, to: 15}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, where: {region: north}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, where: {biome: desert}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, where: {area: 5}}
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, constant: carbon_fraction, set: 0.5, methods: [tier2-carbon]}
