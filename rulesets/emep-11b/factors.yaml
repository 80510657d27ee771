# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-11b

tables:
  tier1_gases:
    tier: 1
    title: {en: Tier 1 factors per area burnt, ru: Коэффициенты Уровня 1 на единицу площади}
    source: guidebook Table 3-1
    reference: EMEP/CORINAIR guidebook (2006)
    keys: [pollutants]
    columns: {factor: kg/ha}
    rows:
      NOx: {factor: {value: 100, interval: [4, 600]}}
      CO: {factor: {value: 3000, interval: [100, 16000]}}
      NMVOC: {factor: {value: 300, interval: [10, 1500]}}
      SOx: {factor: {value: 20, interval: [1, 110]}}
      NH3: {factor: {value: 20, interval: [1, 130]}}

  tier1_particles:
    tier: 1
    title: {en: Tier 1 factors per mass of wood burnt, ru: Коэффициенты Уровня 1 на единицу массы}
    source: guidebook Table 3-1
    reference: an average of US EPA (1996)
    keys: [pollutants]
    columns: {factor: g/kg}
    rows:
      TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
      PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
      PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}

  carbon_ratios:
    title: {en: Emission per mass of carbon emitted as CO2, ru: Выбросы на единицу массы углерода в CO2}
    source: guidebook Table 3-3
    reference: Andreae (1991)
    keys: [pollutants]
    columns: {ratio: g/kg}
    rows:
      CO: {ratio: 230}
      CH4: {ratio: 15}
      NMVOC: {ratio: 21}
      NOx: {ratio: 8}
      NH3: {ratio: 1.8}
      N2O: {ratio: 0.4}
      SOx: {ratio: 1.6}

  tier2_gases:
    tier: 2
    title: {en: Tier 2 factors per area burnt, ru: Коэффициенты Уровня 2 на единицу площади}
    reference: EMEP/CORINAIR guidebook (2006)
    keys: [biomes, pollutants]
    columns: {factor: kg/ha}
    sections:
      boreal:
        source: guidebook Table 3-4
        rows:
          NOx: {factor: {value: 140, interval: [50, 400]}}
          CO: {factor: {value: 3900, interval: [1300, 12000]}}
          NMVOC: {factor: {value: 350, interval: [120, 1000]}}
          SOx: {factor: {value: 27, interval: [10, 80]}}
          NH3: {factor: {value: 30, interval: [10, 90]}}
      temperate:
        source: guidebook Table 3-5
        rows:
          NOx: {factor: {value: 190, interval: [60, 600]}}
          CO: {factor: {value: 5400, interval: [1800, 16000]}}
          NMVOC: {factor: {value: 500, interval: [170, 1500]}}
          SOx: {factor: {value: 38, interval: [10, 110]}}
          NH3: {factor: {value: 43, interval: [10, 130]}}
      mediterranean:
        source: guidebook Table 3-6
        rows:
          NOx: {factor: {value: 100, interval: [30, 300]}}
          CO: {factor: {value: 2900, interval: [1000, 9000]}}
          NMVOC: {factor: {value: 270, interval: [90, 800]}}
          SOx: {factor: {value: 20, interval: [10, 60]}}
          NH3: {factor: {value: 23, interval: [10, 70]}}
      shrubland:
        source: guidebook Table 3-7
        rows:
          NOx: {factor: {value: 86, interval: [30, 260]}}
          CO: {factor: {value: 2500, interval: [800, 7500]}}
          NMVOC: {factor: {value: 230, interval: [80, 680]}}
          SOx: {factor: {value: 17, interval: [5.67, 50]}}
          NH3: {factor: {value: 19, interval: [6.33, 60]}}
      grassland:
        source: guidebook Table 3-8
        rows:
          NOx: {factor: {value: 13, interval: [4, 40]}}
          CO: {factor: {value: 373, interval: [120, 1100]}}
          NMVOC: {factor: {value: 34, interval: [10, 100]}}
          SOx: {factor: {value: 3, interval: [1, 10]}}
          NH3: {factor: {value: 3, interval: [1, 10]}}

  tier2_particles:
    tier: 2
    title: {en: Tier 2 factors per mass of wood burnt, ru: Коэффициенты Уровня 2 на единицу массы}
    reference: an average of US EPA (1996)
    keys: [biomes, pollutants]
    columns: {factor: g/kg}
    sections:
      boreal:
        source: guidebook Table 3-4
        rows:
          TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
          PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
          PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}
      temperate:
        source: guidebook Table 3-5
        rows:
          TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
          PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
          PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}
      mediterranean:
        source: guidebook Table 3-6
        rows:
          TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
          PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
          PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}
      shrubland:
        source: guidebook Table 3-7
        rows:
          TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
          PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
          PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}
      grassland:
        source: guidebook Table 3-8
        rows:
          TSP: {factor: {value: 17, interval: [4, 100], drawn_together: TSP}}
          PM10: {factor: {value: 11, interval: [2, 80], drawn_together: PM10}}
          PM2.5: {factor: {value: 9, interval: [2, 80], drawn_together: PM2.5}}

  tier3_particles:
    tier: 3
    title: {en: Tier 3 particle factors, ru: Коэффициенты выбросов частиц Уровня 3}
    source: guidebook Table 3-9
    reference: US EPA (1996)
    keys: [fuels, phases]
    missing: Table 3-9 has no row for this fuel in this phase. Give a phase that it lists.
    columns:
      PM2.5: g/kg
      PM10: g/kg
      TSP: g/kg
      share_of_fuel:
        unit: "%"
        max: 100
        optional: true
        title: {en: Share of the fuel that burns in the phase, ru: "Доля топлива, сгорающая в фазе"}
    sections:
      hardwood_slash:
        rating: A
        rows:
          flaming: {PM2.5: 6, PM10: {value: 7, rating: C}, TSP: 13, share_of_fuel: 33}
          smouldering: {PM2.5: 13, PM10: {value: 14, rating: C}, TSP: 20, share_of_fuel: 67}
          fire: {PM2.5: 11, PM10: {value: 12, rating: C}, TSP: 18}
      short_needle_slash:
        rating: A
        rows:
          flaming: {PM2.5: 7, PM10: {value: 8, rating: D}, TSP: 12, share_of_fuel: 33}
          smouldering: {PM2.5: 14, PM10: {value: 15, rating: D}, TSP: 19, share_of_fuel: 67}
          fire: {PM2.5: 12, PM10: {value: 13, rating: D}, TSP: 17}
      long_needle_slash:
        rating: B
        rows:
          flaming: {PM2.5: 6, PM10: {value: 6, rating: D}, TSP: 9, share_of_fuel: 33}
          smouldering: {PM2.5: 16, PM10: {value: 17, rating: D}, TSP: 25, share_of_fuel: 67}
          fire: {PM2.5: 13, PM10: {value: 13, rating: D}, TSP: 20}
      piled_slash:
        rating: B
        rows:
          flaming: {PM2.5: 4, PM10: {value: 4, rating: D}, TSP: 5, share_of_fuel: 90}
          smouldering: {PM2.5: 6, PM10: {value: 7, rating: D}, TSP: 14, share_of_fuel: 10}
          fire: {PM2.5: 4, PM10: {value: 4, rating: D}, TSP: 6}
      piled_slash_mineral_soil:
        rating: D
        note: &laboratory Measured in a laboratory combustion chamber.
        rows:
          smouldering:
            PM2.5: &no_data {notation: NE, reason: Table 3-9 prints ND (no data).}
            PM10: *no_data
            TSP: 25
            share_of_fuel: *no_data
      piled_slash_organic_soil:
        rating: D
        note: *laboratory
        rows:
          smouldering: {PM2.5: *no_data, PM10: *no_data, TSP: 35, share_of_fuel: *no_data}
      juniper:
        rating: B
        rows:
          flaming: {PM2.5: 7, PM10: 8, TSP: 11, share_of_fuel: 8.2}
          smouldering: {PM2.5: 12, PM10: 13, TSP: 18, share_of_fuel: 15.6}
          fire:
            note: &short_flaming The flaming phase is too short to apportion the fuel; use this row.
            PM2.5: 9
            PM10: 10
            TSP: 14
            share_of_fuel:
              value: 12.5
              erratum:
                printed: 8.2, 15.6 and 12.5 as the shares of the three rows
                note: They do not add up to 100 and are no weights. The printed fire row is used.
      sagebrush:
        rating: B
        rows:
          flaming: {PM2.5: 15, PM10: 16, TSP: 23}
          smouldering: {PM2.5: 13, PM10: 15, TSP: 23}
          fire: {PM2.5: 13, PM10: 15, TSP: 23, note: *short_flaming}
      shrub_communities:
        rating: A
        rows:
          flaming: {PM2.5: 7, PM10: 8, TSP: 16}
          smouldering: {PM2.5: 12, PM10: 13, TSP: 23}
          fire: {PM2.5: 10, PM10: 11, TSP: 20}
      pine:
        rating: D
        rows:
          heading: {PM2.5: *no_data, PM10: 40, TSP: 50}
          backing: {PM2.5: *no_data, PM10: 20, TSP: 20}
      palmetto:
        rating: D
        note: *laboratory
        rows:
          heading: {PM2.5: *no_data, PM10: 15, TSP: 17}
          backing: {PM2.5: *no_data, PM10: 15, TSP: 15}
          fire:
            PM2.5: *no_data
            PM10: {notation: NE, reason: "Table 3-9 prints a range, 8 to 22 g/kg, with no central value."}
            TSP: *no_data
      chaparral:
        rating: C
        rows:
          heading: {PM2.5: 8, PM10: 9, TSP: 15}
      grassland:
        rating: D
        note: *laboratory
        rows:
          fire: {PM2.5: *no_data, PM10: 10, TSP: 10}
