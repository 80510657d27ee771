# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: ipcc

tables:
  fire_types:
    title: {en: Types of fire, ru: Типы пожаров}
    rows:
      extratropical_forest: {title: {en: Extratropical forest, ru: Внетропический лес}, aliases: [extra tropical forest]}
      tropical_forest: {title: {en: Tropical forest, ru: Тропический лес}}
      savanna_grassland: {title: {en: Savanna and grassland, ru: Саванна и луга}, aliases: [savanna, grassland, саванна, луг]}
      agricultural_residues: {title: {en: Agricultural residues, ru: Сельскохозяйственные остатки}}
      biofuel: {title: {en: Biofuel burning, ru: Сжигание биотоплива}}

  land_categories:
    title: {en: Land-use categories, ru: Категории землепользования}
    rows:
      forest: {title: {en: Forest land, ru: Лесные площади}}
      cropland: {title: {en: Cropland, ru: Возделываемые земли}}
      grassland: {title: {en: Grassland, ru: Пастбища}}
      wetlands: {title: {en: Wetlands, ru: Водно-болотные угодья}, aliases: [wetland]}
      settlements: {title: {en: Settlements, ru: Поселения}}
      other_land: {title: {en: Other land, ru: Прочие земли}}

  gases:
    title: {en: Gases, ru: Газы}
    rows:
      CO2: {title: {en: Carbon dioxide, ru: Диоксид углерода}}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      CH4: {title: {en: Methane, ru: Метан}}
      N2O: {title: {en: Nitrous oxide, ru: Закись азота}}
      NOx: {title: {en: Nitrogen oxides as NO, ru: Оксиды азота в пересчёте на NO}}

  factors:
    tier: 1
    title: {en: Factors per dry mass burnt, ru: Коэффициенты на единицу сухой массы}
    source: ipcc Table 2.5
    keys: [fire_types, gases]
    columns: {factor: g/kg}
    sections:
      extratropical_forest:
        rows:
          CO2: {factor: {value: 1569, sd: 131}}
          CO: {factor: {value: 107, sd: 37}}
          CH4: {factor: {value: 4.7, sd: 1.9}}
          N2O: {factor: {value: 0.26, sd: 0.07}}
          NOx: {factor: {value: 3.0, sd: 1.4}}
      tropical_forest:
        rows:
          CO2: {factor: {value: 1580, sd: 90}}
          CO: {factor: {value: 104, sd: 20}}
          CH4: {factor: {value: 6.8, sd: 2.0}}
          N2O: {factor: 0.20}
          NOx: {factor: {value: 1.6, sd: 0.7}}
      savanna_grassland:
        rows:
          CO2: {factor: {value: 1613, sd: 95}}
          CO: {factor: {value: 65, sd: 20}}
          CH4: {factor: {value: 2.3, sd: 0.9}}
          N2O: {factor: {value: 0.21, sd: 0.10}}
          NOx: {factor: {value: 3.9, sd: 2.4}}
      agricultural_residues:
        rows:
          CO2: {factor: {value: 1515, sd: 177}}
          CO: {factor: {value: 92, sd: 84}}
          CH4: {factor: 2.7}
          N2O: {factor: 0.07}
          NOx: {factor: {value: 2.5, sd: 1.0}}
      biofuel:
        rows:
          CO2: {factor: {value: 1550, sd: 95}}
          CO: {factor: {value: 78, sd: 31}}
          CH4: {factor: {value: 6.1, sd: 2.2}}
          N2O: {factor: 0.06}
          NOx: {factor: {value: 1.1, sd: 0.6}}

  potentials:
    title: {en: Warming potentials over 100 years, ru: Потенциалы глобального потепления за 100 лет}
    columns:
      CH4: {unit: "1", title: {en: Warming potential of CH4, ru: ПГП CH4}}
      N2O: {unit: "1", title: {en: Warming potential of N2O, ru: ПГП N2O}}
    rows:
      AR4: {title: {en: Fourth Assessment Report, ru: Четвёртый оценочный доклад}, CH4: 25, N2O: 298, source: ar4}
      AR5: {title: {en: Fifth Assessment Report, ru: Пятый оценочный доклад}, CH4: 28, N2O: 265, source: ar5}

  vegetations:
    title: {en: Fuel burnt by vegetation, ru: Сгорающее топливо по типам растительности}
    columns:
      consumed:
        title: {en: Dry fuel consumed (MB·Cf), ru: Сгоревшее сухое топливо (MB·Cf)}
        unit: t/ha
        source: ipcc Table 2.4
        note: The spread is the printed standard error.
      combustion_factor:
        title: {en: Combustion factor (Cf), ru: Коэффициент сгорания (Cf)}
        unit: "1"
        max: 1
        source: ipcc Table 2.6
    rows:
      primary_tropical_general:
        title: {en: Primary tropical forest, ru: "Первичный тропический лес: без уточнения"}
        consumed: {value: 83.9, sd: 25.8}
        combustion_factor: {value: 0.32, sd: 0.12}
      primary_tropical_open:
        title: {en: Primary open tropical forest, ru: "Первичный тропический лес: редкостойный"}
        consumed: {value: 163.6, sd: 52.1}
        combustion_factor: {value: 0.45, sd: 0.09}
      primary_tropical_moist:
        title: {en: Primary tropical moist forest, ru: "Первичный тропический лес: влажный"}
        consumed: {value: 160.4, sd: 11.8}
        combustion_factor: {value: 0.50, sd: 0.03}
      primary_tropical_dry:
        title: {en: Primary tropical dry forest, ru: "Первичный тропический лес: сухой"}
        consumed: &dash {notation: NE, reason: The table prints a dash for this vegetation.}
        combustion_factor: *dash
      primary_tropical:
        title: {en: All primary tropical forests, ru: "Первичный тропический лес: в целом"}
        consumed: {value: 119.6, sd: 50.7}
        combustion_factor: {value: 0.36, sd: 0.13}
      secondary_tropical_young:
        title: {en: Young secondary tropical forest (3-5 yrs), ru: "Вторичный тропический лес: молодой (3–5 лет)"}
        consumed: 8.1
        combustion_factor: 0.46
      secondary_tropical_intermediate:
        title: {en: Intermediate secondary tropical forest (6-10 yrs), ru: "Вторичный тропический лес: средний (6–10 лет)"}
        consumed: {value: 41.1, sd: 27.4}
        combustion_factor: {value: 0.67, sd: 0.21}
      secondary_tropical_advanced:
        title: {en: Advanced secondary tropical forest (14-17 yrs), ru: "Вторичный тропический лес: старший (14–17 лет)"}
        consumed: {value: 46.4, sd: 8.0}
        combustion_factor: {value: 0.50, sd: 0.10}
      secondary_tropical:
        title: {en: All secondary tropical forests, ru: "Вторичный тропический лес: в целом"}
        consumed: {value: 42.2, sd: 23.6}
        combustion_factor: {value: 0.55, sd: 0.06}
      tertiary_tropical:
        title: {en: All Tertiary tropical forest, ru: "Третичный тропический лес: в целом"}
        consumed: 54.1
        combustion_factor: 0.59
      boreal_wildfire:
        title: {en: "Boreal forest: Wildfire (general)", ru: "Бореальный лес: стихийный пожар"}
        consumed: {value: 52.8, sd: 48.4}
        combustion_factor: {value: 0.40, sd: 0.06}
      boreal_crown:
        title: {en: "Boreal forest: Crown fire", ru: "Бореальный лес: верховой пожар"}
        consumed: {value: 25.1, sd: 7.9}
        combustion_factor: {value: 0.43, sd: 0.21, erratum: {printed: 0..21 as the deviation in 2006, note: It is 0.21.}}
      boreal_surface:
        title: {en: "Boreal forest: Surface fire", ru: "Бореальный лес: низовой пожар"}
        consumed: {value: 21.6, sd: 25.1}
        combustion_factor: {value: 0.15, sd: 0.08}
      boreal_slash:
        title: {en: "Boreal forest: Post logging slash burn", ru: "Бореальный лес: сжигание порубочных остатков"}
        consumed: {value: 69.6, sd: 44.8}
        combustion_factor: {value: 0.33, sd: 0.13}
      boreal_clearing:
        title: {en: "Boreal forest: Land clearing fire", ru: "Бореальный лес: расчистка земель"}
        consumed: {value: 87.5, sd: 35.0}
        combustion_factor: 0.59
      boreal:
        title: {en: All boreal forest, ru: "Бореальный лес: в целом"}
        consumed: {value: 41.0, sd: 36.5}
        combustion_factor: {value: 0.34, sd: 0.17}
      eucalypt_wildfire:
        title: {en: "Eucalypt forests: Wildfire", ru: "Эвкалиптовый лес: стихийный пожар"}
        consumed: {value: 53.0, sd: 53.6}
        combustion_factor: *dash
      eucalypt_prescribed:
        title: {en: "Eucalypt forests: Prescribed fire - (surface)", ru: "Эвкалиптовый лес: контролируемый низовой пал"}
        consumed: {value: 16.0, sd: 13.7}
        combustion_factor: {value: 0.61, sd: 0.11}
      eucalypt_slash:
        title: {en: "Eucalypt forests: Post logging slash burn", ru: "Эвкалиптовый лес: сжигание порубочных остатков"}
        consumed: {value: 168.4, sd: 168.8}
        combustion_factor: {value: 0.68, sd: 0.14}
      eucalypt_clearing:
        title: {en: "Eucalypt forests: Felled, wood removed, and burned (land-clearing fire)", ru: "Эвкалиптовый лес: расчистка земель"}
        consumed: 132.6
        combustion_factor: 0.49
      eucalypt:
        title: {en: All Eucalypt forests, ru: "Эвкалиптовый лес: в целом"}
        consumed: {value: 69.4, sd: 100.8}
        combustion_factor: {value: 0.63, sd: 0.13}
      temperate_wildfire:
        title: {en: "Other temperate forests: Wildfire", ru: "Прочие леса умеренного пояса: стихийный пожар"}
        consumed: {value: 19.8, sd: 6.3}
        combustion_factor: &absent {notation: NE, reason: The table has no row for this vegetation.}
      temperate_slash:
        title: {en: "Other temperate forests: Post logging slash burn", ru: "Прочие леса умеренного пояса: сжигание порубочных остатков"}
        consumed: {value: 77.5, sd: 65.0}
        combustion_factor: {value: 0.62, sd: 0.12}
      temperate_clearing:
        title: {en: "Other temperate forests: Felled and burned (land-clearing fire)", ru: "Прочие леса умеренного пояса: расчистка земель"}
        consumed: {value: 48.4, sd: 62.7}
        combustion_factor: 0.51
      temperate:
        title: {en: "All \"other\" temperate forests", ru: "Прочие леса умеренного пояса: в целом"}
        consumed: {value: 50.4, sd: 53.7}
        combustion_factor: {value: 0.45, sd: 0.16}
      shrubland_general:
        title: {en: "Shrublands: Shrubland (general)", ru: "Кустарники: без уточнения"}
        consumed: {value: 26.7, sd: 4.2}
        combustion_factor: 0.95
      shrubland_calluna:
        title: {en: "Shrublands: Calluna heath", ru: "Кустарники: вересковая пустошь"}
        consumed: {value: 11.5, sd: 4.3}
        combustion_factor: {value: 0.71, sd: 0.30}
      shrubland_sagebrush:
        title: {en: "Shrublands: Sagebrush", ru: "Кустарники: полынь"}
        consumed: {value: 5.7, sd: 3.8}
        combustion_factor: *absent
      shrubland_fynbos:
        title: {en: "Shrublands: Fynbos", ru: "Кустарники: финбош"}
        consumed: {value: 12.9, sd: 0.1}
        combustion_factor: {value: 0.61, sd: 0.16}
      shrubland:
        title: {en: All Shrublands, ru: "Кустарники: в целом"}
        consumed: {value: 14.3, sd: 9.0}
        combustion_factor: {value: 0.72, sd: 0.25}
      woodland_early_savanna:
        title: {en: "Savanna woodlands (early dry season burns): Savanna woodland", ru: "Саванное редколесье, начало сухого сезона: редколесье"}
        consumed: 2.5
        combustion_factor: 0.22
      woodland_early_parkland:
        title: {en: "Savanna woodlands (early dry season burns): Savanna parkland", ru: "Саванное редколесье, начало сухого сезона: парковая саванна"}
        consumed: 2.7
        combustion_factor: 0.73
      woodland_early:
        title: {en: All savanna woodlands (early dry season burns), ru: "Саванное редколесье, начало сухого сезона: в целом"}
        consumed: {value: 2.6, sd: 0.1}
        combustion_factor: {value: 0.40, sd: 0.22}
      woodland_early_other:
        title: {en: "Savanna woodlands (early dry season burns): Other savanna woodlands", ru: "Саванное редколесье, начало сухого сезона: прочие"}
        consumed: *absent
        combustion_factor: {value: 0.37, sd: 0.19}
      woodland_late_savanna:
        title: {en: "Savanna woodlands (mid/late dry season burns): Savanna woodland", ru: "Саванное редколесье, середина и конец сухого сезона: редколесье"}
        consumed: 3.3
        combustion_factor: 0.72
      woodland_late_parkland:
        title: {en: "Savanna woodlands (mid/late dry season burns): Savanna parkland", ru: "Саванное редколесье, середина и конец сухого сезона: парковая саванна"}
        consumed: {value: 4.0, sd: 1.1}
        combustion_factor: {value: 0.82, sd: 0.07}
      woodland_late_tropical:
        title: {en: "Savanna woodlands (mid/late dry season burns): Tropical savanna", ru: "Саванное редколесье, середина и конец сухого сезона: тропическая саванна"}
        consumed: {value: 6, sd: 1.8}
        combustion_factor: {value: 0.73, sd: 0.04}
      woodland_late_other:
        title: {en: "Savanna woodlands (mid/late dry season burns): Other savanna woodlands", ru: "Саванное редколесье, середина и конец сухого сезона: прочие"}
        consumed: {value: 5.3, sd: 1.7}
        combustion_factor: {value: 0.68, sd: 0.19}
      woodland_late:
        title: {en: All savanna woodlands (mid/late dry season burns), ru: "Саванное редколесье, середина и конец сухого сезона: в целом"}
        consumed: {value: 4.6, sd: 1.5}
        combustion_factor: {value: 0.74, sd: 0.14}
      grassland_early_tropical:
        title: {en: "Savanna Grasslands/Pastures (early dry season burns): Tropical/sub-tropical grassland", ru: "Саванные луга и пастбища, начало сухого сезона: тропические и субтропические луга"}
        consumed: 2.1
        combustion_factor: 0.74
      grassland_early_general:
        title: {en: "Savanna Grasslands/Pastures (early dry season burns): Grassland", ru: "Саванные луга и пастбища, начало сухого сезона: луга"}
        consumed: *dash
        combustion_factor: *dash
      grassland_early:
        title: {en: All savanna grasslands (early dry season burns), ru: "Саванные луга и пастбища, начало сухого сезона: в целом"}
        consumed: 2.1
        combustion_factor: 0.74
      grassland_late_tropical:
        title: {en: "Savanna Grasslands/Pastures (mid/late dry season burns): Tropical/sub-tropical grassland", ru: "Саванные луга и пастбища, середина и конец сухого сезона: тропические и субтропические луга"}
        consumed: {value: 5.2, sd: 1.7}
        combustion_factor: {value: 0.92, sd: 0.11}
      grassland_late_general:
        title: {en: "Savanna Grasslands/Pastures (mid/late dry season burns): Grassland", ru: "Саванные луга и пастбища, середина и конец сухого сезона: луга"}
        consumed: {value: 4.1, sd: 3.1}
        combustion_factor: *absent
      grassland_late_pasture:
        title: {en: "Savanna Grasslands/Pastures (mid/late dry season burns): Tropical pasture", ru: "Саванные луга и пастбища, середина и конец сухого сезона: тропические пастбища"}
        consumed: {value: 23.7, sd: 11.8}
        combustion_factor: {value: 0.35, sd: 0.21}
      grassland_late_savanna:
        title: {en: "Savanna Grasslands/Pastures (mid/late dry season burns): Savanna", ru: "Саванные луга и пастбища, середина и конец сухого сезона: саванна"}
        consumed: {value: 7.0, sd: 2.7}
        combustion_factor: {value: 0.86, sd: 0.12}
      grassland_late:
        title: {en: All savanna grasslands (mid/late dry season burns), ru: "Саванные луга и пастбища, середина и конец сухого сезона: в целом"}
        consumed: {value: 10.0, sd: 10.1}
        combustion_factor: {value: 0.77, sd: 0.26}
      peatland:
        title: {en: Peatland, ru: Торфяники}
        consumed: {value: 41, sd: 1.4}
        combustion_factor: 0.50
      tundra:
        title: {en: Tundra, ru: Тундра}
        consumed: 10
        combustion_factor: *absent
      tropical_wetland:
        title: {en: Tropical Wetlands, ru: Тропические болота}
        consumed: *absent
        combustion_factor: 0.70
      wheat_residues:
        title: {en: Wheat residues, ru: Остатки пшеницы}
        consumed: {value: 4.0, note: Only in the edition of 2006.}
        combustion_factor: 0.90
      maize_residues:
        title: {en: Maize residues, ru: Остатки кукурузы}
        consumed: {value: 10.0, note: Only in the edition of 2006.}
        combustion_factor: 0.80
      rice_residues:
        title: {en: Rice residues, ru: Остатки риса}
        consumed: {value: 5.5, note: Only in the edition of 2006.}
        combustion_factor: 0.80
      sugarcane_residues:
        title: {en: Sugarcane, ru: Остатки сахарного тростника}
        consumed: {value: 6.5, note: Only in the edition of 2006.}
        combustion_factor: 0.80
      other_residues:
        title: {en: Other Crops, ru: Остатки прочих культур}
        consumed: *absent
        combustion_factor: {value: 0.85, note: Only in the edition of 2019.}
