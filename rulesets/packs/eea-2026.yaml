# yaml-language-server: $schema=../../schemas/pack.schema.json
format: 1
pack: eea-2026
title: {en: Black carbon from forest fires, ru: Чёрный углерод от лесных пожаров}
description: The EEA's database equals the tables of 2009, and adds black carbon. It names no edition.
changes:
  - ruleset: emep-11b
    add:
      constants:
        black_carbon_share:
          title: {en: Black carbon in PM2.5, ru: "Доля чёрного углерода в ТЧ2,5"}
          value: 9 %
          interval: [2, 18]
          max: 100
          reference: US EPA (2010)
      examples:
        - method: tier1
          given: {area: 1 ha, biomass_burnt: 100 t}
          expect: {PM2.5: 900 kg, BC: 81 kg}
    source: &database EEA emission factor database, February 2026
    reason: &why The NFR asks for black carbon, which the chapter of 2009 lacks.
  - ruleset: emep-11b
    methods: [tier1, tier2, tier2-carbon, fuel-model, tier3]
    output:
      name: BC
      title: {en: Black carbon, ru: Чёрный углерод}
      formula: black_carbon_share * `PM2.5`
      unit: kg
    source: *database
    reason: *why
