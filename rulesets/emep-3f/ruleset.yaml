# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: emep-3f
title: {en: Field burning of agricultural residues, ru: Сжигание сельскохозяйственных отходов на полях}
description: >-
  Emissions from burning crop residues where they lie. Crop products that are burnt after use on
  the farm are outside it.
codes: {nfr: 3F, snap: "1003", gnfr: L_AgriOther}
include: [classes.yaml, factors.yaml, examples.yaml]

sources:
  guidebook: >-
    EMEP/EEA air pollutant emission inventory guidebook 2016, chapter 3.F, Field burning of
    agricultural residues (Russian edition)

inputs:
  residue_burnt:
    title: {en: Dry residue burnt, ru: Сожжённые остатки (сухая масса)}
    unit: t
    hints: [residue, residues, straw, stubble, résidus, residuos, residui, stroh, остатки, солома]
    aliases: [residue burned, residues burnt, residues burned, сожженные остатки, масса остатков]
    default:
      cases:
        - when: given(fuel_mass) and (given(area) or given(area_burnt))
          because: An area and the mass of fuel on it are given.
          formula: area_burnt * fuel_mass * combustion_factor
          source: guidebook section 3.2.1, the form of IPCC (2006)
        - when: given(production)
          because: The production is given, and stands for A·Y.
          formula: production * residue_ratio * dry_matter * share_burnt * combustion_factor
          source: guidebook eq. 2 and section 3.2.3
        - when: given(area) or given(area_burnt)
          because: An area is given, with neither the production nor the mass of fuel.
          formula: area_burnt * yield * residue_ratio * dry_matter * combustion_factor
          source: guidebook eq. 2
        - because: nothing is given from which to find it
          refuse: Give residue_burnt, production, area or area_burnt.
  area:
    title: {en: Area of the crop, ru: Площадь культуры}
    description: The crop's whole area, of which share_burnt is burnt.
    unit: ha
    optional: true
    hints: [surface, superficie, fläche, anbaufläche, powierzchnia, plocha, alan, sown, cultivated]
    aliases: [area harvested, harvested area, crop area, площадь, посевная площадь, убранная площадь]
  area_burnt:
    title: {en: Area burnt, ru: Сожжённая площадь}
    description: The area that burnt. It takes the place of area × share_burnt.
    unit: ha
    hints: [burnt, burned, brûlée, quemada, queimada, bruciata, verbrannte, сожженная]
    aliases: [area burned, burnt area, burned area, сгоревшая площадь, площадь сжигания]
    default: {formula: area * share_burnt, source: guidebook sections 3.2.1 and 3.2.3}
  fuel_mass:
    title: {en: Dry fuel available (Mb), ru: Масса доступного топлива (Mb)}
    unit: t/ha
    optional: true
    aliases: [fuel load, масса топлива, запас топлива]
  production:
    title: {en: Crop production, ru: Валовой сбор}
    unit: t
    optional: true
    hints: [produced, producción, produção, produzione, produktion, erntemenge, récolte, zbiory, üretim]
    aliases: [harvest, производство, урожай]
  crop:
    title: {en: Crop, ru: Культура}
    row_of: crops
    optional: true
    aliases: [crop type, сельскохозяйственная культура]
  yield:
    title: {en: Fresh yield (Y), ru: Урожайность (Y)}
    unit: t/ha
    aliases: [crop yield, урожайность]
    default:
      source: guidebook section 3.2.3
      cases:
        - {when: listed(crop.yield), because: The crop has a default of its own., formula: crop.yield}
        - because: A crop with no default of its own takes that of wheat.
          formula: crops['wheat'].yield
  residue_ratio:
    title: {en: Residue per crop harvested (s), ru: Отношение остатков к урожаю (s)}
    unit: "1"
    aliases: [residue to crop ratio, отношение остатков к урожаю]
    default:
      source: guidebook section 3.2.3
      cases:
        - when: listed(crop.residue_ratio)
          because: The crop has a default of its own.
          formula: crop.residue_ratio
        - because: A crop with no default of its own takes that of wheat.
          formula: crops['wheat'].residue_ratio
  dry_matter:
    title: {en: Dry matter content (d), ru: Содержание сухого вещества (d)}
    unit: "1"
    max: 1
    aliases: [dry matter content, сухое вещество]
    default: {formula: default_dry_matter, source: guidebook section 3.2.3}
  share_burnt:
    title: {en: Share of the residue that is burnt (pb), ru: Доля сжигаемых остатков (pb)}
    unit: "1"
    max: 1
    aliases: [share burned, fraction burnt, fraction burned, доля сжигания, доля сжигаемых остатков]
    default:
      source: guidebook section 3.2.3
      cases:
        - when: default_share_burnt == 1
          because: The share is not known, so all of the residue counts as burnt.
          formula: default_share_burnt
          warn: share_burnt is not given, so every field is assumed to be burnt. Give the real share.
        - {because: The default share has been set for the country., formula: default_share_burnt}
  combustion_factor:
    title: {en: Combustion factor (Cf), ru: Коэффициент сгорания (Cf)}
    unit: "1"
    max: 1
    aliases: [коэффициент сгорания, коэффициент горения]
    default:
      source: guidebook section 3.2.3
      cases:
        - when: listed(crop.combustion_factor)
          because: The crop has a default of its own.
          formula: crop.combustion_factor
        - because: A crop with no default of its own takes that of wheat.
          formula: crops['wheat'].combustion_factor
  compacted:
    title: {en: Residue compacted, ru: Остатки утрамбованы}
    description: Compacted residue gives sixty times the PCDD/F.
    type: boolean
    aliases: [утрамбованы, уплотнение]
    default: false
  key_category:
    title: {en: Key category, ru: Ключевая категория}
    description: Whether field burning is a key category of the inventory.
    type: boolean
    context: true
    default: false

constants:
  default_dry_matter:
    title: {en: Dry matter content (d), ru: Содержание сухого вещества (d)}
    value: 0.85
    max: 1
    source: guidebook section 3.2.3
    reference: Anon (1997)
  default_share_burnt:
    title: {en: Share burnt where it is not known (pb), ru: "Доля сжигания, если она неизвестна (pb)"}
    value: 1
    max: 1
    source: guidebook section 3.2.3
  compacted_dioxin_factor:
    title: {en: PCDD/F from compacted residue (I-TEQ), ru: ПХДД/Ф от утрамбованных остатков (I-TEQ)}
    value: 30 µg/t
    source: guidebook Table 3-1, note
    reference: UNEP (2008)

methods:
  tier1:
    title: {en: "Tier 1: default factors", ru: "Уровень 1: коэффициенты по умолчанию"}
    description: One set of factors, those of wheat, for every crop.
    source: guidebook eq. 1
    outputs:
      - residue_burnt
      - each: pollutant
        in: tier1_factors
        unit: kg
        cases:
          - when: pollutant == 'PCDD/F' and compacted
            because: The residue is compacted.
            formula: residue_burnt * compacted_dioxin_factor
          - because: Tier 1 has one factor for every crop.
            formula: residue_burnt * pollutant.factor

  tier2:
    title: {en: "Tier 2: factors by crop", ru: "Уровень 2: коэффициенты по культурам"}
    description: Factors for wheat, barley, maize and rice; any other crop takes those of Tier 1.
    source: guidebook eq. 1 and section 3.3.2
    inputs:
      crop: {optional: false}
    outputs:
      - residue_burnt
      - each: pollutant
        in: [tier2_factors, tier1_factors]
        unit: kg
        cases:
          - when: listed(tier2_factors[crop, pollutant])
            because: The crop has a Tier 2 table.
            formula: residue_burnt * tier2_factors[crop, pollutant].factor
          - when: pollutant == 'PCDD/F' and compacted
            because: The crop has no Tier 2 table, so it takes the Tier 1 factor for compacted residue.
            formula: residue_burnt * compacted_dioxin_factor
          - because: The crop has no Tier 2 table, so it takes the Tier 1 factor.
            formula: residue_burnt * tier1_factors[pollutant].factor

  auto:
    title: {en: The most detailed tier that each row supports, ru: Наиболее подробный уровень для каждой строки}
    source: guidebook section 3.1
    choose:
      - method: tier2
        when: given(crop) and listed(tier2_factors[crop])
        because: The crop has a Tier 2 table.
      - method: tier1
        because: Tier 2 has no factor for this crop and pollutant.
        checks:
          - when: key_category
            code: key-category-tier1
            warn: A key category needs Tier 2 or better, but Tier 1 was used.
            cure: Give a crop that has a Tier 2 table, or national factors.

basis:
  NOx: {as: NO2, note: as the NFR takes it; the chapter states no basis}
  SOx: {as: SO2, note: as the NFR takes it; the chapter states no basis}
  PCDD/F: {as: I-TEQ}

activity:
  - {of: area_burnt, title: Area burned, unit: ha}
  - {of: residue_burnt, title: Dry residue burned, unit: kt}

unquantified:
  - notation: NE
    outputs: [HCB, PCBs]
    reason: The guidebook lists it as not estimated.
    source: guidebook Tables 3-1 and 3-3 to 3-6
