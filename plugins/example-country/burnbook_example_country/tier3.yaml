# yaml-language-server: $schema=../../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-3f

sources:
  example: An illustrative national study, made up for the example plugin

constants:
  share_per_pass: {value: 0.5, above: 0.05, max: 1, source: example table 1}
  share_left_unlit: {value: 0.2, above: 0.01, max: 1, source: example table 1}
  dry_co_factor: {value: 50 g/kg, interval: [35, 70], source: example table 2}

methods:
  tier3-example:
    title: "Tier 3: fields lit in several passes (illustrative)"
    source: example section 2
    inputs:
      residue: {unit: t, title: Dry residue on the field}
      moisture: {unit: "1", max: 1, title: Moisture, default: {value: 0, source: example section 2}}
    computed:
      from: [residue, share_per_pass, share_left_unlit]
      values:
        residue_burnt: {unit: t, title: Dry residue burnt}
    outputs:
      - residue_burnt
      - {name: CO, formula: residue_burnt * dry_co_factor * (1 + tanh(moisture)), unit: kg}

examples:
  - {method: tier3-example, given: {residue: 80 t}, expect: {residue_burnt: 70 t, CO: 3500 kg}}
