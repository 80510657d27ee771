# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: lgm

examples:
  - title: Sedge
    method: stoichiometry
    given: {fuel: sedge, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Tables 2 and 3
    expect:
      oxygen_demand: 1.32 kg
      air_demand: 5.80 kg
      CO2: 1.41 kg
      dispersed_carbon: 0.10 kg
      Ar: 0.08 kg
      N2: 4.38 kg
      organic_carbon: 0.08 kg
      inorganic_carbon: 0.02 kg
  - title: Birch leaves
    method: stoichiometry
    given: {fuel: birch_leaves, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Tables 2 and 3
    expect:
      oxygen_demand: 1.39 kg
      air_demand: 6.10 kg
      CO2: 1.45 kg
      dispersed_carbon: 0.10 kg
      Ar: 0.08 kg
      N2: 4.61 kg
      organic_carbon: 0.09 kg
      inorganic_carbon: {value: 0.005 kg, within: 0.001}
  - title: Schreber's moss
    method: stoichiometry
    given: {fuel: schreber_moss, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Tables 2 and 3
    expect:
      oxygen_demand: {value: 1.401 kg, within: 0.0005, printed: 1.43 kg, because: The print would follow from 36.69 % of oxygen.}
      air_demand: {value: 6.131 kg, within: 0.0005, printed: 6.26 kg, because: The print would follow from 36.69 % of oxygen.}
      CO2: 1.47 kg
      dispersed_carbon: 0.10 kg
      Ar: 0.08 kg
      N2: {value: 4.630 kg, within: 0.0005, printed: 4.73 kg, because: The print would follow from 36.69 % of oxygen.}
      organic_carbon: 0.08 kg
      inorganic_carbon: 0.02 kg
  - title: Cowberry
    method: stoichiometry
    given: {fuel: cowberry, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Table 2
    expect:
      oxygen_demand: 1.53 kg
      air_demand: {value: 6.679 kg, within: 0.0005, printed: 6.66 kg, because: Its oxygen demand of 1.526 kg gives that.}
      CO2: 1.55 kg
      dispersed_carbon: 0.11 kg
      Ar: 0.09 kg
      N2: 5.03 kg
      organic_carbon: NE
  - title: Old pine needles
    method: stoichiometry
    given: {fuel: pine_needles_old, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Tables 2 and 3
    expect:
      oxygen_demand: 1.54 kg
      air_demand: 6.75 kg
      CO2: 1.56 kg
      dispersed_carbon: 0.11 kg
      Ar: 0.09 kg
      N2: 5.10 kg
      organic_carbon: 0.09 kg
      inorganic_carbon: 0.01 kg
  - title: Young pine needles
    method: stoichiometry
    given: {fuel: pine_needles_young, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Tables 2 and 3
    expect:
      oxygen_demand: 1.54 kg
      air_demand: 6.76 kg
      CO2: 1.56 kg
      dispersed_carbon: 0.11 kg
      Ar: 0.09 kg
      N2: 5.10 kg
      organic_carbon: 0.08 kg
      inorganic_carbon: 0.03 kg
  - title: Lichen
    method: stoichiometry
    given: {fuel: lichen, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Table 2
    expect:
      oxygen_demand: 1.23 kg
      air_demand: 5.39 kg
      CO2: 1.33 kg
      dispersed_carbon: 0.09 kg
      Ar: 0.07 kg
      N2: 4.06 kg
      organic_carbon: NE
  - title: Ledum
    method: stoichiometry
    given: {fuel: ledum, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Table 2
    expect:
      oxygen_demand: {value: 1.654 kg, within: 0.0005, printed: 1.60 kg, because: The print would follow from 6.1 % of hydrogen.}
      air_demand: {value: 7.239 kg, within: 0.0005, printed: 6.99 kg, because: The print would follow from 6.1 % of hydrogen.}
      CO2: 1.61 kg
      dispersed_carbon: 0.11 kg
      Ar: 0.09 kg
      N2: {value: 5.459 kg, within: 0.0005, printed: 5.27 kg, because: The print would follow from 6.1 % of hydrogen.}
      organic_carbon: NE
  - title: Forest litter
    method: stoichiometry
    given: {fuel: litter, fuel_burnt: 1 kg}
    within: 0.01
    source: paper Table 2
    expect:
      oxygen_demand: 1.40 kg
      air_demand: 6.13 kg
      CO2: 1.46 kg
      dispersed_carbon: 0.10 kg
      Ar: 0.08 kg
      N2: 4.62 kg
      organic_carbon: NE

  - title: Lichen
    method: stoichiometry
    given: {fuel: lichen, fuel_burnt: 3022 kg}
    within: 2
    source: paper Table 4
    expect: {oxygen_demand: 3725 kg, air_demand: 16301 kg}
  - title: Lichen
    method: stoichiometry
    given: {fuel: lichen, fuel_burnt: 2396 kg}
    within: 2
    source: paper Table 4
    expect: {oxygen_demand: 2954 kg, air_demand: 12925 kg}
  - title: Moss at low intensity
    method: stoichiometry
    given: {fuel: schreber_moss, fuel_burnt: 11853 kg}
    within: 0.5
    source: paper Table 4
    expect:
      oxygen_demand: {value: 16606 kg, printed: 16962 kg, because: The print inherits the 1.43 of Table 2.}
      air_demand: {value: 72672 kg, printed: 74230 kg, because: The print inherits the 6.26 of Table 2.}
  - title: Moss at high intensity
    method: stoichiometry
    given: {fuel: schreber_moss, fuel_burnt: 12591 kg}
    within: 0.5
    source: paper Table 4
    expect:
      oxygen_demand: {value: 17640 kg, printed: 18017 kg, because: The print inherits the 1.43 of Table 2.}
      air_demand: {value: 77197 kg, printed: 78850 kg, because: The print inherits the 6.26 of Table 2.}

  # The lichen rows had no part in the multiples, so they test them.
  - title: Lichen at low intensity
    method: fire
    given: {fuel: lichen, fuel_burnt: 3022 kg, intensity: low}
    within: 1
    warns: [carbon-balance]
    source: paper Table 5
    expect: {CO: 1014 kg, CO2: 3177 kg, CH4: 83 kg, C2H4: 12 kg, C2H2: 2 kg, C2H6: 6 kg, C3H6: 4 kg, C3H8: 3 kg}
  - title: Lichen at high intensity
    method: fire
    given: {fuel: lichen, fuel_burnt: 2396 kg, intensity: high}
    within: 1
    warns: [carbon-balance]
    source: paper Table 5
    expect: {CO: 709 kg, CO2: 2325 kg, CH4: 52 kg, C2H4: 6 kg, C2H2: {value: 0.5 kg, within: 0.1}, C2H6: 4 kg, C3H6: 3 kg, C3H8: 1 kg}
