# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: fire-flux
title: {en: Hourly fire emissions for a transport model, ru: Почасовые выбросы пожаров для модели переноса}
description: The emission block that feeds COSMO-Ru7-ART. Transport and chemistry stay with the model.
include: [smoke.yaml]

sources:
  paper: >-
    G. V. Surkova, D. V. Blinov, A. A. Kirsanov, A. P. Revokatova and G. S. Rivin, Simulation of
    air pollution distribution from forest fires using the chemical-transport model COSMO-Ru7-ART
  sofiev: >-
    M. Sofiev, T. Ermakova and R. Vankevich (2012), as three public implementations agree on it
  qfed: Andreae and Merlet (2001), as tabulated in NASA's Quick Fire Emissions Dataset

basis:
  NO: {as: NO, note: "all nitrogen oxides; the NFR takes them as NO2"}
  C: {as: a sum, note: do not add it to the species that it holds}
  TC: {as: a sum, note: do not add it to the species that it holds}
  TPM: {as: a sum, note: "do not add it to the species that it holds; for forests its mean is below that of PM2.5"}
  NMHC_sum: {as: a sum, note: do not add it to the species that it holds}
  Toluene_lump: {as: a sum, note: do not add it to the species that it holds}
  Higher_Alkanes: {as: a sum, note: do not add it to the species that it holds}
  Higher_Alkenes: {as: a sum, note: do not add it to the species that it holds}

inputs:
  area:
    title: {en: Burnt area, ru: Площадь пожара}
    unit: ha
    hints:
      [area, surface, superficie, fläche, powierzchnia, plocha, alan, έκταση, площадь, площа,
       suprafața, size, burnt, burned, burn, fire, fires, affected, brûlée, brûlées, parcourue,
       incendiée, quemada, afectada, ardida, queimada, bruciata, percorsa, verbrannte, brandfläche,
       spalona, pożarów, požáru, yanan, καμένη, пройденная, сгоревшая]
    aliases: [burned area, area burned, area burnt, fire area, площадь, сгоревшая площадь]
  fuel_load:
    title: {en: Dry fuel load, ru: Запас горючих материалов}
    unit: kg/m2
    aliases: [запас топлива]
    default:
      formula: default_fuel_load
      source: paper, the experiment
      warn: fuel_load is not given, so the whole biomass of a mixed forest is assumed, which is an upper bound.
  burnt_fraction:
    title: {en: Share of the fuel that burns, ru: Доля сгоревшего топлива}
    unit: "1"
    max: 1
    aliases: [burned fraction, fraction burnt, доля сгорания]
    default:
      formula: default_burnt_fraction
      source: paper, the experiment
      warn: burnt_fraction is not given, so total burn-out is assumed, which is an upper bound.
  duration:
    title: {en: Duration, ru: Продолжительность}
    unit: h
    above: 0
    default: {formula: default_duration, source: "paper, the experiment"}
  fire_type:
    title: {en: Type of fire, ru: Тип пожара}
    row_of: fire_types
    default: {value: extratropical_forest, source: "paper, the experiment"}

constants:
  default_fuel_load:
    title: {en: Biomass of mixed forest in the Moscow region, ru: Биомасса смешанного леса Подмосковья}
    value: 30 kg/m2
    source: paper, the experiment
  default_burnt_fraction:
    title: {en: Share of the fuel that burns, ru: Доля сгоревшего топлива}
    value: 1
    max: 1
    source: paper, the experiment
  default_duration:
    title: {en: Time to burn out, ru: Время выгорания}
    value: 24 h
    above: 0
    source: paper, the experiment

tables:
  fire_types:
    title: {en: Types of fire, ru: Типы пожаров}
    rows:
      extratropical_forest: {title: {en: Extratropical forest, ru: Внетропический лес}, aliases: [extra tropical forest]}
      tropical_forest: {title: {en: Tropical forest, ru: Тропический лес}}
      savanna_grassland: {title: {en: Savanna and grassland, ru: Саванна и луга}, aliases: [savanna, grassland, саванна, луг]}
      agricultural_residues: {title: {en: Agricultural residues, ru: Сельскохозяйственные остатки}}
      boreal_forest: {title: {en: Boreal forest, ru: Бореальный лес}}
      temperate_forest: {title: {en: Temperate forest, ru: Лес умеренного пояса}}
      peat: {title: {en: Peat, ru: Торф}}

  species_list:
    title: {en: Species, ru: Вещества}
    rows:
      CO2: {title: {en: Carbon dioxide, ru: Диоксид углерода}}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      CH4: {title: {en: Methane, ru: Метан}}
      N2O: {title: {en: Nitrous oxide, ru: Закись азота}}
      NO: {title: {en: Nitrogen oxides as NO, ru: Оксиды азота в пересчёте на NO}}
      SO2: {title: {en: Sulphur dioxide, ru: Диоксид серы}}

  factors:
    title: {en: Factors per dry mass burnt, ru: Коэффициенты на единицу сухой массы}
    keys: [fire_types, species_list]
    columns: {factor: g/kg}
    # The paper takes its factors from a review without printing them.
    rows_from: {ruleset: ipcc, table: factors, rename: {NOx: NO}}
    source: qfed
    rows:
      extratropical_forest, SO2: {factor: 1.0}
      tropical_forest, SO2: {factor: {value: 0.57, sd: 0.23}}
      savanna_grassland, SO2: {factor: {value: 0.35, sd: 0.16}}
      agricultural_residues, SO2: {factor: {notation: NE, reason: No factor is taken for agricultural residues.}}

methods:
  hourly:
    title: {en: "Masses, hourly rates and fluxes", ru: "Массы, почасовые выбросы и потоки"}
    description: The rate is constant while the fire lasts. A fire with several types of fuel is several rows.
    source: paper, the emission block
    steps: &per_area
      burnt_per_area:
        title: {en: Biomass burnt per area, ru: Сгоревшая биомасса на единицу площади}
        formula: fuel_load * burnt_fraction
        unit: kg/m2
    outputs:
      - &biomass
        name: biomass_burnt
        title: {en: Biomass burnt, ru: Сгоревшая биомасса}
        formula: area * burnt_per_area
        unit: kg
      - each: species
        in: factors
        formula: biomass_burnt * factors[fire_type, species].factor
        unit: kg
      - each: species
        in: factors
        name: "{species}_rate"
        title: {en: "{species}, rate", ru: "{species}, скорость выброса"}
        formula: "`{species}` / duration"
        unit: kg/h
      - each: species
        in: factors
        name: "{species}_flux"
        title: {en: "{species}, flux", ru: "{species}, поток"}
        formula: burnt_per_area * factors[fire_type, species].factor / duration
        unit: kg/m2/s
    checks:
      - when: not listed(factors[fire_type])
        code: unknown-class
        refuse: the IPCC's Table 2.5 has no row for this fire_type
        cure: For boreal or temperate forest, give extratropical_forest. The method smoke has peat.
      - &duration_assumed
        when: given(end) and not given(duration)
        code: duration-assumed
        warn: The rates and fluxes use the default duration, and not the time from start to end.
        cure: Give the duration.

  smoke:
    title: {en: "Particles and trace gases: masses, rates and fluxes", ru: "Частицы и газовые примеси: массы, выбросы и потоки"}
    description: The method hourly, with the factors of Andreae (2019) for 41 species.
    source: paper, the emission block
    inputs:
      fire_type:
        default:
          value: temperate_forest
          source: paper, the experiment
          warn: fire_type is not given, so temperate forest is assumed.
    steps: *per_area
    outputs:
      - *biomass
      - each: species
        in: smoke_factors
        formula: biomass_burnt * smoke_factors[fire_type, species].factor
        unit: kg
      - each: species
        in: smoke_factors
        name: "{species}_rate"
        title: {en: "{species}, rate", ru: "{species}, скорость выброса"}
        formula: "`{species}` / duration"
        unit: kg/h
      - each: species
        in: smoke_factors
        name: "{species}_flux"
        title: {en: "{species}, flux", ru: "{species}, поток"}
        formula: burnt_per_area * smoke_factors[fire_type, species].factor / duration
        unit: kg/m2/s
    checks:
      - when: not listed(smoke_factors[fire_type])
        code: unknown-class
        refuse: Andreae's table has no column for this fire_type
        cure: For extratropical forest, give boreal_forest or temperate_forest.
      - *duration_assumed

  plume:
    title: {en: Height of the plume, ru: Высота дымового факела}
    source: sofiev
    inputs:
      fire_power:
        title: {en: Radiative power of the fire, ru: Мощность излучения пожара}
        unit: MW
        aliases: [frp, fire radiative power]
      boundary_layer:
        title: {en: Height of the boundary layer, ru: Высота пограничного слоя}
        unit: m
      stability:
        title: {en: Stability, ru: Устойчивость}
        description: The square of the buoyancy frequency above the boundary layer.
        unit: 1/s2
    outputs:
      - name: plume_top
        title: {en: Top of the plume, ru: Верхняя граница факела}
        cases:
          - when: estimated(fire_power) and estimated(boundary_layer) and estimated(stability)
            because: All three inputs are known.
            formula: 0.24 * boundary_layer + 170 m * (fire_power / 1 MW) ^ 0.35 * exp(-0.6 * stability / 2.5e-4 [1/s2])
          - {because: An input is a notation key., notation: NE}
        unit: m

activity:
  - {of: area, title: Area burned, unit: ha}

examples:
  - title: One cell of 7 km by 7 km
    method: hourly
    given: {area: 49 km2}
    expect:
      biomass_burnt: 1.47e9 kg
      CO: 1.5729e8 kg
      CO_rate: 6553750 kg/h
      CO_flux: {value: 3.71528e-5 kg/m2/s, within: 5e-11}
      NO: 4.41e6 kg
      SO2: 1.47e6 kg
    warns: [default-used]
    source: paper, the experiment, with these factors
  - title: One tonne burnt in boreal forest
    method: smoke
    given: {area: 1 ha, fuel_load: 1 t/ha, burnt_fraction: 1, fire_type: boreal_forest}
    expect: {PM2.5: {value: 18.732 kg, within: 0.0005}}
    source: andreae
  - title: One tonne of peat
    method: smoke
    given: {area: 1 ha, fuel_load: 1 t/ha, burnt_fraction: 1, fire_type: peat}
    expect: {CO: {value: 260 kg, within: 0.5}}
    source: andreae
  - method: plume
    given: {fire_power: 1 MW, boundary_layer: 1000 m, stability: 9.8e-5}
    expect: {plume_top: {value: 374.370168 m, within: 1e-5}}
    source: sofiev
  - method: plume
    given: {fire_power: 100 MW, boundary_layer: 1500 m, stability: 9.8e-5}
    expect: {plume_top: {value: 1033.446126 m, within: 1e-5}}
    source: sofiev
  - method: plume
    given: {fire_power: 1000 MW, boundary_layer: 2000 m, stability: 1.63333333e-4}
    expect: {plume_top: {value: 1768.859225 m, within: 1e-5}}
    source: sofiev
