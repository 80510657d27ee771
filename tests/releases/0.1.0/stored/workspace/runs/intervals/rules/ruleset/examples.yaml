# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-11b

examples:
  - title: Without the burnt mass, Tier 1 gives no particles
    method: tier1
    given: {area: 100 ha}
    expect: {CO: 300000 kg, NOx: 10000 kg, PM2.5: NE, Pb: NE, PCBs: NA}
    source: guidebook Table 3-1
  - method: tier1
    given: {area: 100 ha, biomass_burnt: 500 t}
    expect: {PM2.5: 4500 kg}
    source: guidebook Table 3-1
  - method: tier2
    given: {area: 100 ha, biome: boreal}
    expect: {CO: 390000 kg, PM2.5: 33750 kg}
    source: guidebook Tables 3-2 and 3-4
  - method: tier2-carbon
    given: {area: 1 ha, biome: boreal}
    expect: {carbon: 16875 kg, CO: 3881.25 kg, CH4: 253.125 kg, N2O: 6.75 kg}
    source: guidebook eq. 2, with Tables 3-2 and 3-3
  - method: fuel-model
    given: {area: 10 ha, fuel_model: F, burning_efficiency: 0.5}
    expect: {biomass_burnt: 185000 kg, CO: 19147.5 kg}
    source: guidebook Tables 2-1 and 3-3
  - method: tier3
    given: {biomass_burnt: 100 t, fuel: hardwood_slash}
    expect: {PM2.5: 1100 kg, PM10: 1200 kg, TSP: 1800 kg}
    source: guidebook Table 3-9
  - title: A range with no central value is not estimated
    method: tier3
    given: {biomass_burnt: 100 t, fuel: palmetto}
    expect: {PM10: NE}
    source: guidebook Table 3-9

  - title: Tier 3 for the particles, and Tier 2 for the gases
    method: auto
    given: {area: 100 ha, biome: boreal, biomass_burnt: 100 t, fuel: hardwood_slash, key_category: true}
    expect: {PM2.5: 1100 kg, CO: 390000 kg}
    warns: []
    source: guidebook Tables 3-4 and 3-9
  - title: A key category that falls to Tier 1
    method: auto
    given: {area: 100 ha, key_category: true}
    expect: {CO: 300000 kg, PM2.5: NE, CH4: NE}
    warns: [key-category-tier1]
    source: guidebook section 3.1 and Table 3-1

  - title: Serbia's reported emissions for 2011
    method: tier2
    given: {area: 2036 ha, biome: boreal}
    expect: {NOx: 0.28504 kt, CO: 7.9404 kt, NMVOC: 0.7126 kt, SOx: 0.054972 kt, NH3: 0.06108 kt}
    source: webdab 2011
  - title: Serbia's reported emissions for 2012
    method: tier2
    given: {area: 7460 ha, biome: boreal}
    expect: {NOx: 1.0444 kt, CO: 29.094 kt, NMVOC: 2.611 kt, SOx: 0.20142 kt, NH3: 0.2238 kt}
    source: webdab 2012

  # One hectare through the carbon gives each printed Tier 2 factor, to half a unit of its last
  # significant digit.
  - method: tier2-carbon
    given: {area: 1 ha, biome: boreal}
    expect:
      NOx: {value: 140 kg, within: 5}
      CO: {value: 3900 kg, within: 50}
      NMVOC: {value: 350 kg, within: 5}
      SOx: {value: 27 kg, within: 0.5}
      NH3: {value: 30 kg, within: 0.5}
    source: guidebook Table 3-4
  - method: tier2-carbon
    given: {area: 1 ha, biome: temperate}
    expect:
      NOx: {value: 190 kg, within: 5}
      CO: {value: 5400 kg, within: 50}
      NMVOC: {value: 500 kg, within: 5}
      SOx: {value: 38 kg, within: 0.5}
      NH3: {value: 43 kg, within: 0.5}
    source: guidebook Table 3-5
  - method: tier2-carbon
    given: {area: 1 ha, biome: mediterranean}
    expect:
      NOx: {value: 100 kg, within: 5}
      CO: {value: 2900 kg, within: 50}
      NMVOC: {value: 270 kg, within: 5}
      SOx: {value: 20 kg, within: 0.5}
      NH3: {value: 23 kg, within: 0.5}
    source: guidebook Table 3-6
  - method: tier2-carbon
    given: {area: 1 ha, biome: shrubland}
    expect:
      NOx: {value: 86 kg, within: 0.5}
      CO: {value: 2500 kg, within: 50}
      NMVOC: {value: 230 kg, within: 5}
      SOx: {value: 17 kg, within: 0.5}
      NH3: {value: 19 kg, within: 0.5}
    source: guidebook Table 3-7
  - method: tier2-carbon
    given: {area: 1 ha, biome: grassland}
    expect:
      NOx: {value: 13 kg, within: 0.5}
      CO: {value: 373 kg, within: 0.5}
      NMVOC: {value: 34 kg, within: 0.5}
      SOx: {value: 3 kg, within: 0.5}
      NH3: {value: 3 kg, within: 0.5}
    source: guidebook Table 3-8
