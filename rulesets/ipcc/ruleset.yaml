# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: ipcc
title: {en: Greenhouse gases from fire, ru: Парниковые газы от пожаров и сжигания}
description: Gases from forest, savanna and crop fires, for the Common Reporting Tables 4(IV) and 3.F.
replaceable: true
include: [tables.yaml]

uses:
  emep-3f: [residue_burnt]

sources:
  ipcc: 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 4
  ar4: IPCC Fourth Assessment Report (2007), as national submissions apply it
  ar5: IPCC Fifth Assessment Report (2013), as national submissions apply it
  italy: Italy's 2025 submission to the UNFCCC, Table 3.F
  faostat: FAOSTAT, Burning of crop residues

basis:
  NOx: {as: NO}
  CO2: {as: CO2, note: not reported for grassland and crops; for forest it may be in the stock tables}
  CO2e: {as: CO2 equivalent, note: of CH4 and N2O alone}

inputs:
  biomass_burnt:
    title: {en: Dry biomass burnt, ru: Сгоревшая сухая биомасса}
    unit: t
    hints: [biomass, biomasse, biomasa, биомасса]
    aliases: [biomass burned, burnt biomass, burned biomass]
  vegetation:
    title: {en: Vegetation, ru: Растительность}
    row_of: vegetations
    optional: true
    aliases: [vegetation type, тип растительности]
  gwp:
    title: {en: Warming potentials, ru: Потенциалы глобального потепления}
    row_of: potentials
    default: {value: AR5, note: Reporting requires these., source: ar5}

methods:
  fire:
    title: {en: Fires in forest and grassland, ru: Пожары в лесах и на лугах}
    description: Table 2.4 gives the fuel that burns. Table 2.6 is applied only to a fuel mass of your own.
    source: ipcc eq. 2.27
    codes: {crt: 4(IV)}
    inputs:
      land_category:
        title: {en: Land-use category, ru: Категория землепользования}
        description: It places the fire in Table 4(IV), and changes no figure.
        row_of: land_categories
        optional: true
        context: true
      controlled:
        title: {en: Controlled burning, ru: Контролируемое сжигание}
        description: False for a wildfire.
        type: boolean
        optional: true
        context: true
      converted:
        title: {en: Land converted to this category, ru: "Земли, переустроенные в эту категорию"}
        description: If it is not given, the land counts as remaining in its category.
        type: boolean
        optional: true
        context: true
      co2_in_stocks:
        title: {en: CO2 is counted in the stock tables, ru: CO2 учтён в таблицах запасов}
        type: boolean
        default: false
      area:
        title: {en: Area of the fire, ru: Площадь пожара}
        description: It stands for area_burnt, so that a file for emep-11b serves here too.
      area_burnt:
        description: The area that burnt.
        default: {formula: area, source: ipcc eq. 2.27}
      combustion_factor:
        default: {formula: vegetation.combustion_factor, source: ipcc Table 2.6}
      biomass_burnt:
        default:
          source: ipcc eq. 2.27
          cases:
            - when: given(fuel_mass)
              because: The mass of fuel is given.
              formula: area_burnt * fuel_mass * combustion_factor
            - because: Table 2.4 is the mass of fuel times the combustion factor already.
              formula: area_burnt * vegetation.consumed
      fire_type:
        title: {en: Type of fire, ru: Тип пожара}
        row_of: fire_types
        default:
          source: ipcc Table 2.5
          cases:
            - {when: not given(vegetation), because: nothing says which factors apply, refuse: Give fire_type or vegetation.}
            - when: >-
                vegetation in ('primary_tropical_general', 'primary_tropical_open',
                'primary_tropical_moist', 'primary_tropical_dry', 'primary_tropical',
                'secondary_tropical_young', 'secondary_tropical_intermediate',
                'secondary_tropical_advanced', 'secondary_tropical', 'tertiary_tropical')
              because: It is tropical forest.
              formula: "'tropical_forest'"
            - when: >-
                vegetation in ('boreal_wildfire', 'boreal_crown', 'boreal_surface', 'boreal_slash',
                'boreal_clearing', 'boreal', 'eucalypt_wildfire', 'eucalypt_prescribed',
                'eucalypt_slash', 'eucalypt_clearing', 'eucalypt', 'temperate_wildfire',
                'temperate_slash', 'temperate_clearing', 'temperate')
              because: It is forest outside the tropics.
              formula: "'extratropical_forest'"
            - when: >-
                vegetation in ('woodland_early_savanna', 'woodland_early_parkland', 'woodland_early',
                'woodland_early_other', 'woodland_late_savanna', 'woodland_late_parkland',
                'woodland_late_tropical', 'woodland_late_other', 'woodland_late',
                'grassland_early_tropical', 'grassland_early_general', 'grassland_early',
                'grassland_late_tropical', 'grassland_late_general', 'grassland_late_pasture',
                'grassland_late_savanna', 'grassland_late')
              because: It is savanna or grassland.
              formula: "'savanna_grassland'"
            - when: >-
                vegetation in ('wheat_residues', 'maize_residues', 'rice_residues',
                'sugarcane_residues', 'other_residues')
              because: It is the residue of a crop.
              formula: "'agricultural_residues'"
            - {because: Table 2.5 has no row that plainly matches this vegetation, refuse: Give fire_type.}
    outputs:
      - biomass_burnt
      - {each: gas, in: factors, formula: "biomass_burnt * factors[fire_type, gas].factor", unit: kg}
      - name: CO2_reported
        title: {en: CO2 for Table 4(IV), ru: CO2 для таблицы 4(IV)}
        unit: kg
        source: ipcc section 2.4
        cases:
          - when: fire_type in ('savanna_grassland', 'agricultural_residues')
            because: CO2 from grassland and crop residues grows back.
            notation: NA
          - {when: co2_in_stocks, because: It is counted in Tables 4.A to 4.F., notation: IE}
          - {because: It is not said to be in the stock tables., formula: CO2}
      - &equivalent
        name: CO2e
        title: {en: CH4 and N2O as CO2 equivalent, ru: CH4 и N2O в эквиваленте CO2}
        formula: CH4 * gwp.CH4 + N2O * gwp.N2O
        unit: kg
        note: CO2 is left out. It grows back in grassland and crops, and a forest's is often in the stock tables.

  crop-residues:
    title: {en: Field burning of crop residues, ru: Сжигание растительных остатков на полях}
    description: The residue is found as in emep-3f, from the same inputs, or else from Table 2.4.
    source: ipcc eq. 2.27
    codes: {crt: 3.F}
    inputs:
      crop:
        optional: true
        context: true
      default_fuel:
        title: {en: Take the fuel from Table 2.4, ru: Взять топливо из таблицы 2.4}
        description: This is FAOSTAT's route. The 2019 Refinement drops these rows.
        type: boolean
        default: false
      vegetation:
        description: A row of residues in Table 2.4. Giving one also chooses that route.
        default:
          source: ipcc Table 2.4
          cases:
            - {when: crop == 'wheat', because: It is wheat., formula: "'wheat_residues'"}
            - {when: crop == 'maize', because: It is maize., formula: "'maize_residues'"}
            - {when: crop == 'rice', because: It is rice., formula: "'rice_residues'"}
            - {because: Table 2.4 has no row for this crop, refuse: "Give vegetation, or leave default_fuel out."}
      biomass_burnt:
        default:
          source: ipcc eq. 2.27
          cases:
            - when: default_fuel or given(vegetation)
              because: Table 2.4 is chosen, and is the mass of fuel times the combustion factor already.
              formula: area_burnt * vegetation.consumed
            - {because: It is the residue of emep-3f., formula: residue_burnt}
    outputs:
      - biomass_burnt
      - {each: gas, in: factors, formula: "biomass_burnt * factors['agricultural_residues', gas].factor", unit: kg}
      - *equivalent

activity:
  - {of: area_burnt, title: Area burned, unit: ha}
  - {of: biomass_burnt, title: Biomass burned, unit: kt}

examples:
  - title: Italy's wheat in 2023
    method: crop-residues
    given: {area_burnt: 186756.3 ha, fuel_mass: 0.7113115103757953 t/ha, combustion_factor: 0.9}
    expect: {biomass_burnt: 119.55772 kt, CH4: 0.32280583 kt, N2O: 0.0083690401 kt}
    within: 0.00001 %
    warns: []
    source: italy
  - title: A tenth of the wheat, with the fuel of Table 2.4
    method: crop-residues
    given: {area: 9256591 ha, crop: wheat, share_burnt: 0.1, default_fuel: true}
    expect: {biomass_burnt: 3702636.4 t, CH4: {value: 9.9971 kt, within: 0.00005}}
    warns: []
    source: faostat
  - title: Table 2.6 is not applied on top of Table 2.4
    method: fire
    given: {area_burnt: 100 ha, vegetation: boreal_crown}
    expect: {biomass_burnt: 2510 t, CH4: 11797 kg, N2O: 652.6 kg, CO2e: 503255 kg}
    warns: []
    source: ipcc eq. 2.27, worked from its tables
  - title: A fuel mass of one's own, and the older potentials
    method: fire
    given: {area_burnt: 100 ha, vegetation: boreal_crown, fuel_mass: 50 t/ha, gwp: AR4}
    expect: {biomass_burnt: 2150 t, CO2e: 419207 kg}
    source: ipcc eq. 2.27, worked from its tables
