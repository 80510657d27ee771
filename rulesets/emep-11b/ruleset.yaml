# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: emep-11b
title: {en: Forest and other vegetation fires, ru: Лесные и другие растительные пожары}
description: >-
  Emissions from open fires in forest, shrubland and grassland. They are reported as a memo
  item, outside the national total.
codes: {nfr: 11B, snap: "1103", gnfr: N_Natural}
include: [classes.yaml, factors.yaml, examples.yaml]

sources:
  guidebook: >-
    EMEP/EEA air pollutant emission inventory guidebook 2009, chapter 11.B, Forest fires
    (Russian edition)
  webdab: Serbia's CLRTAP submission for NFR 11B, in the EMEP/CEIP WebDab database (CC BY 4.0)

inputs:
  area:
    title: {en: Burnt area, ru: Сгоревшая площадь}
    unit: ha
    hints:
      [area, surface, superficie, fläche, powierzchnia, plocha, alan, έκταση, площадь, площа,
       suprafața, size, burnt, burned, burn, fire, fires, affected, brûlée, brûlées, parcourue,
       incendiée, quemada, afectada, ardida, queimada, bruciata, percorsa, verbrannte, brandfläche,
       spalona, pożarów, požáru, yanan, καμένη, пройденная, сгоревшая]
    aliases:
      [burned area, area burned, area burnt, fire area, площадь, площадь пожара, площадь пожаров,
       сожженная площадь, пройденная огнем площадь, "площадь, пройденная огнем"]
  biome:
    title: {en: Biome, ru: Биом}
    row_of: biomes
    aliases: [vegetation, vegetation type, forest type, тип растительности, тип леса]
  biomass_burnt:
    title: {en: Biomass burnt, ru: Сгоревшая биомасса}
    description: The dry mass of wood and other vegetation that burnt.
    unit: t
    hints: [biomass, biomasse, biomasa, биомасса]
    aliases: [biomass burned, burnt biomass, burned biomass, wood burnt, wood burned, сожженная биомасса]
  fuel_model:
    title: {en: NFDRS fuel model, ru: Модель топлива NFDRS}
    row_of: fuel_models
    aliases: [nfdrs, модель топлива]
  burning_efficiency:
    title: {en: Burning efficiency, ru: Эффективность сгорания}
    description: The share of the fuel load that burnt. The chapter gives no default.
    unit: "1"
    max: 1
    aliases: [combustion efficiency, полнота сгорания]
  fuel:
    title: {en: Fire and fuel configuration, ru: Конфигурация пожара и топлива}
    row_of: fuels
    aliases: [fuel type, топливо, тип топлива]
  phase:
    title: {en: Phase of the fire, ru: Фаза пожара}
    row_of: phases
    aliases: [fire phase, фаза]
    default: {value: fire, note: The row for the whole fire., source: guidebook Table 3-9}
  key_category:
    title: {en: Key category, ru: Ключевая категория}
    description: Whether these fires are a key category of the inventory.
    type: boolean
    context: true
    default: false

constants:
  carbon_fraction:
    title: {en: Carbon in dry fuel, ru: Доля углерода в топливе}
    value: 0.45
    max: 1
    source: guidebook eq. 2

steps:
  biome_biomass_burnt:
    title: {en: Biomass burnt by the biome's defaults (A·B·α·β), ru: Сгоревшая биомасса по биому (A·B·α·β)}
    formula: area * biome.biomass * biome.above_ground * biome.burning_efficiency
    unit: kg
    source: guidebook eq. 2

methods:
  tier1:
    title: {en: "Tier 1: default factors", ru: "Уровень 1: коэффициенты по умолчанию"}
    description: Gases from the burnt area alone; particles only where the burnt mass is given.
    source: guidebook eq. 1
    inputs:
      biomass_burnt:
        default:
          notation: NE
          reason: >-
            The particle factors are per kg of wood burnt, and biomass_burnt is not given.
          source: guidebook Table 3-1
    outputs:
      - {each: gas, in: tier1_gases, formula: area * gas.factor, unit: kg}
      - {each: particle, in: tier1_particles, formula: biomass_burnt * particle.factor, unit: kg}
      - biomass_burnt

  tier2:
    title: {en: "Tier 2: printed factors by biome", ru: "Уровень 2: коэффициенты по биомам"}
    description: The rounded factors of Tables 3-4 to 3-8, which are what countries report.
    source: guidebook section 3.3.2
    inputs: &biomass_by_biome
      biomass_burnt:
        default: {formula: biome_biomass_burnt, source: guidebook section 3.3.4 and eq. 2}
    outputs:
      - each: gas
        in: tier2_gases
        formula: area * tier2_gases[biome, gas].factor
        unit: kg
      - &particles_by_biome
        each: particle
        in: tier2_particles
        formula: biomass_burnt * tier2_particles[biome, particle].factor
        unit: kg
        source: guidebook section 3.3.4
      - biomass_burnt

  tier2-carbon:
    title: {en: "Tier 2: through the carbon burnt", ru: "Уровень 2: через массу углерода"}
    description: >-
      The unrounded calculation behind the Tier 2 factors, which adds CH4 and N2O. A given
      biomass_burnt changes the particles only.
    source: guidebook section 3.3.1
    inputs: *biomass_by_biome
    steps:
      carbon:
        title: &carbon {en: Carbon burnt, ru: Сгоревший углерод}
        formula: carbon_fraction * biome_biomass_burnt
        unit: kg
        source: guidebook eq. 2
    outputs:
      - carbon
      - &gases_from_carbon {each: gas, in: carbon_ratios, formula: carbon * gas.ratio, unit: kg,
                            source: guidebook section 3.3.1}
      - *particles_by_biome
      - biomass_burnt

  fuel-model:
    title: {en: Fuel loads of the NFDRS models, ru: Запас топлива по моделям NFDRS}
    description: For burnt areas whose vegetation is mapped to a fuel model.
    source: guidebook section 2.2
    steps:
      biomass_burnt:
        title: {en: Biomass burnt, ru: Сгоревшая биомасса}
        formula: area * fuel_model.total * burning_efficiency
        unit: kg
      carbon:
        title: *carbon
        formula: carbon_fraction * biomass_burnt
        unit: kg
    outputs:
      - biomass_burnt
      - carbon
      - *gases_from_carbon
      - each: particle
        in: tier1_particles
        formula: biomass_burnt * particle.factor
        unit: kg
        source: guidebook section 3.3.2
        note: The particle factors are the same in Table 3-1 and for every biome.

  tier3:
    title: {en: "Tier 3: particles by fuel and phase", ru: "Уровень 3: частицы по топливу и фазе"}
    description: Particles from the burnt mass, with the rated factors of US EPA (1996).
    source: guidebook section 3.4
    outputs:
      - {name: PM2.5, title: {en: Particles under 2.5 µm, ru: "ТЧ2,5"}, unit: kg,
         formula: "biomass_burnt * tier3_particles[fuel, phase].`PM2.5`"}
      - {name: PM10, title: {en: Particles under 10 µm, ru: ТЧ10}, unit: kg,
         formula: "biomass_burnt * tier3_particles[fuel, phase].PM10"}
      - {name: TSP, title: {en: Total suspended particles, ru: ОКВЧ}, unit: kg,
         formula: "biomass_burnt * tier3_particles[fuel, phase].TSP"}
      - biomass_burnt

  auto:
    title: {en: The most detailed method that each row supports, ru: Наиболее подробный метод для каждой строки}
    source: guidebook section 3.1
    choose:
      - method: tier3
        when: given(biomass_burnt) and given(fuel)
        because: The burnt mass and the fuel are known.
      - method: fuel-model
        when: given(area) and given(fuel_model) and given(burning_efficiency)
        because: The fuel model and the burning efficiency are known.
      - method: tier2
        when: given(area) and given(biome)
        because: The biome is known.
      - method: tier2-carbon
        when: given(area) and given(biome)
        because: The biome is known, and the printed Tier 2 tables give no such output.
      - method: tier1
        when: given(area)
        because: The row supports no more detailed method for this output.
        checks:
          - when: key_category
            code: key-category-tier1
            warn: A key category needs Tier 2 or better, but Tier 1 was used.
            cure: Give the biome.

basis:
  NOx: {as: NO2, note: as the NFR takes it; the chapter states no basis}
  SOx: {as: SO2, note: as the NFR takes it; the chapter states no basis}

activity:
  - {of: area, title: Area of forest burned, unit: ha}
  - {of: biomass_burnt, title: Biomass burned, unit: kt}

unquantified:
  - notation: NE
    outputs: [Pb, Cd, Hg, As, Cr, Cu, Ni, Se, Zn, PCDD/F, BaP, BbF, BkF, IcdP, PAH4, HCB, PCP, SCCP]
    reason: The guidebook lists it as not estimated.
    source: guidebook Tables 3-1 and 3-4 to 3-8
  - notation: NA
    outputs: [Aldrin, Chlordane, Chlordecone, Dieldrin, Endrin, Heptachlor, Heptabromo-biphenyl,
              Mirex, Toxaphene, HCH, DDT, PCBs]
    reason: The guidebook lists it as not applicable.
    source: guidebook Tables 3-1 and 3-4 to 3-8

errata:
  - where: guidebook Table 2-1
    printed: five loads and a sixth figure, with the column heads lost
    note: >-
      By inference the five are the NFDRS classes fine, small, large, live and duff, and the sixth
      is their rounded total. Only the printed total is used.
  - where: guidebook Table 3-2
    printed: «Лесной район» (forest district) as the fourth biome
    note: The row is shrubland. Its footnote says so, and it reproduces Table 3-7.
  - where: guidebook Table 3-9
    printed: «Конфигурация пожар/топливо» and «Фаза» over the last two columns
    note: They hold the share of the fuel that burns in the phase, in per cent, and the rating.
  - where: guidebook Table 3-9
    printed: «Верховой» (crown fire) and «Низовой» (ground fire) as phases
    note: They are heading and backing fire lines, which are alternatives and are not averaged.
