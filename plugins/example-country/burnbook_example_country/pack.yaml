# yaml-language-server: $schema=../../../schemas/pack.schema.json
format: 1
pack: example-country
title: An example country's factors (illustrative)
changes:
  - ruleset: emep-3f
    constant: default_share_burnt
    set: 5 %
    source: An illustrative farm survey
    reason: Few fields are still burnt.
  - ruleset: emep-3f
    prefer: {method: tier3-example, in: auto, when: given(residue)}
    source: An illustrative national study
    reason: The residue on the field is measured.
