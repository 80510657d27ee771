# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: fire-flux
title: {en: Hourly fire emissions for a transport model, ru: Почасовые выбросы пожаров для модели переноса}
description: The emission block that feeds COSMO-Ru7-ART. Transport and chemistry stay with the model.

sources:
  paper: >-
    G. V. Surkova, D. V. Blinov, A. A. Kirsanov, A. P. Revokatova and G. S. Rivin, Simulation of
    air pollution distribution from forest fires using the chemical-transport model COSMO-Ru7-ART
  ipcc: 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 4
  qfed: Andreae and Merlet (2001), as tabulated in NASA's Quick Fire Emissions Dataset

basis:
  NO: {as: NO, note: "all nitrogen oxides, as in Table 2.5 of the IPCC; the NFR takes them as NO2"}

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
    source: ipcc Table 2.5
    note: The paper takes its factors from a review without printing them.
    keys: [fire_types, species_list]
    columns: {factor: g/kg}
    sections:
      extratropical_forest:
        rows:
          CO2: {factor: {value: 1569, sd: 131}}
          CO: {factor: {value: 107, sd: 37}}
          CH4: {factor: {value: 4.7, sd: 1.9}}
          N2O: {factor: 0.26}
          NO: {factor: {value: 3.0, sd: 1.4}}
          SO2: {factor: 1.0, source: qfed}
      tropical_forest:
        rows:
          CO2: {factor: {value: 1580, sd: 90}}
          CO: {factor: {value: 104, sd: 20}}
          CH4: {factor: {value: 6.8, sd: 2.0}}
          N2O: {factor: 0.2}
          NO: {factor: {value: 1.6, sd: 0.7}}
          SO2: {factor: {value: 0.57, sd: 0.23}, source: qfed}
      savanna_grassland:
        rows:
          CO2: {factor: {value: 1613, sd: 95}}
          CO: {factor: {value: 65, sd: 20}}
          CH4: {factor: {value: 2.3, sd: 0.9}}
          N2O: {factor: {value: 0.21, sd: 0.10}}
          NO: {factor: {value: 3.9, sd: 2.4}}
          SO2: {factor: {value: 0.35, sd: 0.16}, source: qfed}
      agricultural_residues:
        rows:
          CO2: {factor: {value: 1515, sd: 177}}
          CO: {factor: {value: 92, sd: 84}}
          CH4: {factor: 2.7}
          N2O: {factor: 0.07}
          NO: {factor: {value: 2.5, sd: 1.0}}
          SO2: {factor: {notation: NE, reason: No factor is taken for agricultural residues.}, source: qfed}

methods:
  hourly:
    title: {en: "Masses, hourly rates and fluxes", ru: "Массы, почасовые выбросы и потоки"}
    description: The rate is constant while the fire lasts. A fire with several types of fuel is several rows.
    source: paper, the emission block
    steps:
      burnt_per_area:
        title: {en: Biomass burnt per area, ru: Сгоревшая биомасса на единицу площади}
        formula: fuel_load * burnt_fraction
        unit: kg/m2
    outputs:
      - name: biomass_burnt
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
      - when: given(end) and not given(duration)
        code: duration-assumed
        warn: The rates and fluxes use the default duration, and not the time from start to end.
        cure: Give the duration.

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
