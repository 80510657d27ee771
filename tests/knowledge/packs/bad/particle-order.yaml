format: 1
pack: faulty
changes:
  - {ruleset: emep-11b, source: Illustrative, reason: Illustrative, table: tier1_particles, row: PM2.5, set: {factor: 12}}
