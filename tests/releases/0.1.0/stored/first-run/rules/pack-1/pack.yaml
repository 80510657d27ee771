format: 1
pack: stored
changes:
  - {ruleset: stored, constant: factor, set: 2.5, years: 2021, source: Illustrative, reason: Illustrative.}
