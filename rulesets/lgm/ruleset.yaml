# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: lgm
title: {en: Combustion stoichiometry of forest fuels, ru: Стехиометрия горения лесных горючих материалов}
description: The air that a forest fuel needs, and what it turns into, from its elements.
include: [tables.yaml, examples.yaml]

sources:
  paper: >-
    Estimation of volume emissions at combustion of some types of forest fuel (in Russian), which
    follows the method of S. V. Belov
  balance: Burnbook's own completion of the paper's mass balance, for which it prints no formula

inputs:
  fuel_burnt:
    title: {en: Dry fuel burnt, ru: Масса сгоревшего сухого материала}
    unit: kg
    aliases: [fuel burned, mass, масса]
  fuel:
    title: {en: Forest fuel, ru: Лесной горючий материал}
    description: Needed unless the whole composition is given.
    row_of: fuels
    optional: true
    aliases: [лгм, материал]
  carbon: {title: {en: Carbon, ru: Углерод}, unit: "%", max: 100, default: {formula: fuel.carbon, source: paper Table 1}}
  hydrogen: {title: {en: Hydrogen, ru: Водород}, unit: "%", max: 100, default: {formula: fuel.hydrogen, source: paper Table 1}}
  oxygen: {title: {en: Oxygen, ru: Кислород}, unit: "%", max: 100, default: {formula: fuel.oxygen, source: paper Table 1}}
  nitrogen: {title: {en: Nitrogen, ru: Азот}, unit: "%", max: 100, default: {formula: fuel.nitrogen, source: paper Table 1}}
  underburn:
    title: {en: Share of the carbon left unburnt (NB), ru: Недожог (NB)}
    unit: "1"
    max: 1
    aliases: [недожог]
    default: {formula: measured_underburn, source: "paper, the calculation for moss"}
  moisture:
    title: {en: Water per dry mass, ru: Влагосодержание}
    unit: "1"
    default: {value: 0, source: "paper, which computes for dry fuel"}
  intensity:
    title: {en: Intensity of the fire, ru: Интенсивность пожара}
    row_of: intensities
    aliases: [интенсивность]

constants:
  measured_underburn:
    title: {en: Underburn (NB), ru: Недожог (NB)}
    value: 0.2
    max: 1
    source: &calculation paper, the calculation for moss
    note: The paper quotes 0.1 to 0.2 as usual.
  oxygen_in_air: {title: Oxygen in air, value: 0.2285, above: 0, max: 1, source: *calculation, note: &humid By mass at 60 % humidity.}
  nitrogen_in_air: {title: Nitrogen in air, value: 0.7528, max: 1, source: *calculation, note: *humid}
  argon_in_air: {title: Argon in air, value: 0.0129, max: 1, source: *calculation, note: *humid}
  water_in_air: {title: Water in air, value: 0.0053, max: 1, source: *calculation, note: *humid}
  co2_in_air: {title: CO2 in air, value: 0.00046, max: 1, source: *calculation, note: *humid}

steps:
  K:
    title: {en: Oxygen per mass of fuel, ru: Кислородный коэффициент}
    formula: 8/3 * carbon + 8 * hydrogen - oxygen
    source: *calculation
  B:
    title: {en: Air per mass of fuel, ru: Воздух на единицу массы}
    formula: K / oxygen_in_air
    source: *calculation
  co2_yield:
    title: {en: CO2 per mass of fuel, ru: CO2 на единицу массы}
    formula: (carbon + 8/3 * carbon) * (1 - underburn) + co2_in_air * B
    source: *calculation

methods:
  stoichiometry:
    title: {en: Air demand and products of combustion, ru: Потребность в воздухе и продукты сгорания}
    description: For a fuel of the paper's table, or a laboratory's own composition.
    source: *calculation
    steps:
      elements: {title: Share of the four elements, formula: carbon + hydrogen + oxygen + nitrogen, source: paper Table 1}
      aerosol_ratio:
        title: Organic to inorganic carbon in the aerosol
        source: paper Table 3
        cases:
          - {when: given(fuel), because: The fuel is named., formula: fuel.aerosol_ratio}
          - {because: The ratio of organic to inorganic carbon is known only for a named fuel., notation: NE}
      mass_in: {title: Mass of fuel and air, formula: fuel_burnt * (1 + moisture) + air_demand, unit: kg, source: balance}
      unused_oxygen: {title: Oxygen left unused, formula: fuel_burnt * 8/3 * carbon * underburn, unit: kg, source: balance}
      mass_out: {title: Mass of the products, formula: CO2 + N2 + Ar + dispersed_carbon + H2O + ash + unused_oxygen, unit: kg, source: balance}
    outputs:
      - {name: oxygen_demand, title: {en: Oxygen needed, ru: Потребность в кислороде}, formula: fuel_burnt * K, unit: kg}
      - {name: air_demand, title: {en: Air needed, ru: Потребность в воздухе}, formula: fuel_burnt * B, unit: kg}
      - {name: CO2, title: {en: Carbon dioxide, ru: Диоксид углерода}, formula: fuel_burnt * co2_yield, unit: kg}
      - {name: N2, title: {en: Nitrogen, ru: Азот}, formula: fuel_burnt * (nitrogen_in_air * B + nitrogen), unit: kg}
      - {name: Ar, title: {en: Argon, ru: Аргон}, formula: fuel_burnt * argon_in_air * B, unit: kg}
      - name: dispersed_carbon
        title: {en: Dispersed carbon, ru: Дисперсный углерод}
        formula: fuel_burnt * carbon * underburn
        unit: kg
      - name: organic_carbon
        title: {en: Organic carbon, ru: Органический углерод}
        formula: dispersed_carbon * aerosol_ratio / (aerosol_ratio + 1)
        unit: kg
        source: paper Table 3
      - name: inorganic_carbon
        title: {en: Inorganic carbon, ru: Неорганический углерод}
        formula: dispersed_carbon / (aerosol_ratio + 1)
        unit: kg
        source: paper Table 3
      - name: H2O
        title: {en: Water vapour, ru: Водяной пар}
        formula: fuel_burnt * (9 * hydrogen + moisture + water_in_air * B)
        unit: kg
        source: balance
      - {name: ash, title: {en: Ash, ru: Зола}, formula: "fuel_burnt * max(1 - elements, 0)", unit: kg, source: balance}
    checks:
      - when: elements > 1
        code: composition
        refuse: carbon, hydrogen, oxygen and nitrogen add up to more than 100 %
        cure: Give each in per cent of the dry mass.
      - &fractions
        when: carbon <= 1 %
        code: fractions-as-per-cent
        warn: The fuel has no more than 1 % of carbon, so its composition looks like fractions read as per cent.
        cure: Give 50 for a half, or state the unit.
        source: balance
      - when: K < 0
        code: composition
        refuse: this composition holds more oxygen than its burning needs, so it is no fuel
        cure: Give each element in per cent of the dry mass.
      - when: abs(mass_out - mass_in) > 0.01 % * mass_in
        code: mass-balance
        refuse: fuel, moisture and air differ from the products and the unused oxygen by more than 0.01 %
        cure: Check that the changed constants and formulas agree with one another.
        source: balance

  fire:
    title: {en: Gases of a ground fire in pine forest, ru: Газы низового пожара в сосняке}
    description: >-
      Within one intensity, each gas of the paper's two experimental fires is a fixed multiple of
      the stoichiometric CO2. The multiples are taken from the moss alone.
    source: paper Table 5
    inputs:
      fuel: {optional: false, description: One of the paper's fuels.}
    steps:
      carbon: {formula: fuel.carbon, unit: "%", source: paper Table 1}
      hydrogen: {formula: fuel.hydrogen, unit: "%", source: paper Table 1}
      oxygen: {formula: fuel.oxygen, unit: "%", source: paper Table 1}
      underburn: {formula: measured_underburn, source: *calculation}
      stoichiometric_co2: {title: Stoichiometric CO2, formula: fuel_burnt * co2_yield, unit: kg, source: *calculation}
      moss_air:
        title: Air per mass of moss
        formula: >-
          (8/3 * fuels['schreber_moss'].carbon + 8 * fuels['schreber_moss'].hydrogen
          - fuels['schreber_moss'].oxygen) / oxygen_in_air
        source: *calculation
      moss_co2:
        title: Stoichiometric CO2 of the moss that burnt in the experiment
        formula: >-
          intensity.moss_burnt
          * ((1 + 8/3) * fuels['schreber_moss'].carbon * (1 - underburn) + co2_in_air * moss_air)
        unit: kg
        source: *calculation
      carbon_in_gases:
        title: Carbon in the gases
        formula: >-
          12/28 * CO + 12/44 * CO2 + 12/16 * CH4 + 24/28 * C2H4 + 24/26 * C2H2 + 24/30 * C2H6
          + 36/42 * C3H6 + 36/44 * C3H8
        unit: kg
        source: balance, with the atomic masses 12, 1 and 16 that the paper's 8/3 and 8 imply
    outputs:
      - each: gas
        in: moss_gases
        formula: stoichiometric_co2 * moss_gases[intensity, gas].emitted / moss_co2
        unit: kg
    checks:
      - *fractions
      - when: carbon_in_gases > fuel_burnt * carbon * (1 - underburn)
        code: carbon-balance
        warn: "The carbon balance does not close: as in the paper's Table 5, the gases hold more carbon than burnt."
        source: balance

errata:
  - where: paper, the calculation for moss
    printed: 7.092 kg of products and 0.047 kg of ash per kg
    note: Neither can be reproduced from Table 1.
  - where: paper Table 5
    printed: 218, 167 and 9,731 kg of dispersed carbon, Ar and N2 for the lichen of the low-intensity fire
    note: >-
      These three columns are swapped between the two fires, and the paper's conclusion about
      dispersed carbon rests on the swap. They are not used.
  - where: paper Table 5
    printed: the water of each fire
    note: It depends on moisture contents that the paper does not print, so it is not used.
  - where: paper Table 5
    printed: gases that hold about 101 % (low intensity) and 91 % (high) of the fuel's carbon
    note: Only 80 % of the carbon burnt. The gases are kept as printed, with a warning.
