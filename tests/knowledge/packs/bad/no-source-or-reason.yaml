format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, constant: carbon_fraction, set: 0.5, reason: Illustrative}
  - {ruleset: emep-11b, constant: carbon_fraction, set: 0.5, source: Illustrative}
