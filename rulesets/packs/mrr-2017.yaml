# yaml-language-server: $schema=../../schemas/pack.schema.json
format: 1
pack: mrr-2017
title: {en: The far field of the norm that replaced OND-86, ru: Дальняя зона по МРР-2017}
description: For screening, and not for permits. For one point source only s1 differs, past t = 8.
changes:
  - ruleset: ggo
    step: s1_high
    cases:
      - {when: t <= 1, because: Before the maximum., formula: 3 * t ^ 4 - 8 * t ^ 3 + 6 * t ^ 2}
      - {when: t <= 8, because: Beyond the maximum., formula: 1.13 / (0.13 * t ^ 2 + 1)}
      - when: t <= 100 and settling <= 1.5
        because: Far away, for what hardly settles.
        formula: t / (3.556 * t ^ 2 - 35.2 * t + 120)
      - when: t <= 100
        because: Far away, for dust that settles.
        formula: 1 / (0.1 * t ^ 2 + 2.456 * t - 17.8)
      - when: settling <= 1.5
        because: Very far away, for what hardly settles.
        formula: 144.3 * t ^ (-7/3)
      - because: Very far away, for dust that settles.
        formula: 37.76 * t ^ (-7/3)
    source: &order >-
      Order 273 of Russia's Ministry of Natural Resources (2017), as two public implementations
      agree on it; its text was not available
    reason: &why MRR-2017 replaced OND-86 in 2018.
  - ruleset: ggo
    add:
      examples:
        - title: Gas joins the near field at t = 8
          method: dispersion
          given: {emission_rate: 1, settling: 1, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 456.001}
          expect: {s1: {value: 0.12124, within: 0.00001}}
        - title: Dust joins it too
          method: dispersion
          given: {emission_rate: 1, settling: 3, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 228.0005}
          expect: {s1: {value: 0.12124, within: 0.00001}}
        - title: Gas at t = 10, 1.019 times OND-86's
          method: dispersion
          given: {emission_rate: 1, settling: 1, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 570}
          expect: {s1: {value: 0.08087, within: 0.1 %}}
        - title: Dust at t = 10, 1.008 times OND-86's
          method: dispersion
          given: {emission_rate: 1, settling: 3, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 285}
          expect: {s1: {value: 0.05965, within: 0.1 %}}
        - title: Gas at t = 300, 0.25 times OND-86's
          method: dispersion
          given: {emission_rate: 1, settling: 1, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 17100}
          expect: {s1: {value: 2.406e-4, within: 2 %}}
        - title: Dust at t = 300, 0.61 times OND-86's
          method: dispersion
          given: {emission_rate: 1, settling: 3, stratification: 200, height: 10, diameter: 0, exit_speed: 0, overheat: 0, distance: 8550}
          expect: {s1: {value: 6.27e-5, within: 1 %}}
    source: *order
    reason: *why
