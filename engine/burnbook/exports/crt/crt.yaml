# Tables 3.F and 4(IV) of the UNFCCC's Common Reporting Tables, as submissions of 2025 lay them out.
# A column is a figure, or one figure per another. A row's parent is the row whose code starts its own.
leading: [CO2e, CH4, N2O, CO2_reported]  # the outputs that a chapter shows first
outputs: {CO2: [CO2_reported, CO2], CH4: [CH4], N2O: [N2O]}  # the first that a method has
like: {CO2: [carbon dioxide], CH4: [methane], N2O: [nitrous oxide]}  # outputs that get a warning
unit: kt
fraction: combustion_factor  # the mass burnt per fuel
first_row: 10

tables:
  3.F:
    sheet: Table3.F
    title: [TABLE 3.F SECTORAL BACKGROUND DATA FOR AGRICULTURE, Field burning of agricultural residues]
    heading: Greenhouse gas source and sink categories
    cover: J  # the year, the version and the country, in rows 1 to 3
    nfr: 3F
    burnt: [burn, combust, сож, сгор, сжиг]  # in the name or title of a measure that it takes
    compared: [[ha], [kt]]  # with the NFR: of each list, the first measure that both have
    columns:
      C: {heading: Area burned, printed_unit: k ha/yr, is: area, unit: kha}
      D: {heading: Biomass available, printed_unit: t dm/ha, is: fuel, per: area, unit: t/ha}
      E: {heading: Combustion factor, printed_unit: "", is: mass, per: fuel, unit: "1"}
      F: {heading: Total biomass burned, printed_unit: kt dm, is: mass, unit: kt}
      G: {heading: CH4, printed_unit: "implied, kg/t dm", is: CH4, per: mass, unit: kg/t}
      H: {heading: N2O, printed_unit: "implied, kg/t dm", is: N2O, per: mass, unit: kg/t}
      I: {heading: CH4, printed_unit: kt, is: CH4, unit: kt}
      J: {heading: N2O, printed_unit: kt, is: N2O, unit: kt}
    # A class is known by its name, titles and aliases, with or without a word for its kind.
    # One that has no row of its own stands under the row that lists its name, or else the last.
    named_by: crop
    unnamed: [other]
    kinds: [winter, spring, durum, common, soft, hard, grain, озимая, яровая, озимый, яровой]
    rows:
      - {code: 3.F.1, label: Cereals, columns: FGHIJ}
      - {code: 3.F.1.a, label: Wheat, when: {crop: wheat}, aliases: [wheat, пшеница]}
      - {code: 3.F.1.b, label: Barley, when: {crop: barley}, aliases: [barley, ячмень]}
      - {code: 3.F.1.c, label: Maize, when: {crop: maize}, aliases: [maize, corn, кукуруза]}
      - {code: 3.F.1.d, label: Other (please specify), columns: FGHIJ,
         names: [oats, rye, rice, sorghum, millet, triticale, buckwheat, spelt, mixed grain, other cereals]}
      - {code: 3.F.2, label: Pulses, columns: FGHIJ}
      - {code: 3.F.2.a, label: Other (please specify), columns: FGHIJ,
         names: [peas, beans, soya, lentils, chickpeas, chick peas, lupins, vetches, pulses]}
      - {code: 3.F.3, label: Tubers and roots, columns: FGHIJ}
      - {code: 3.F.3.a, label: Other (please specify), columns: FGHIJ,
         names: [potato, potatoes, sweet potatoes, sugar beet, cassava, yams]}
      - {code: 3.F.4, label: Sugar cane, aliases: [sugar cane, sugarcane]}
      - {code: 3.F.5, label: Other (please specify), columns: FGHIJ,
         names: [rape, rapeseed, oilseed rape, sunflower, sunflowers, cotton, flax, linseed, hemp, tobacco,
                 vines, olives, orchards, vegetables]}

  4(IV):
    sheet: Table4(IV)
    title: ["TABLE 4(IV) SECTORAL BACKGROUND DATA FOR LAND USE, LAND-USE CHANGE AND FORESTRY", Biomass Burning]
    heading: Land-use category
    cover: L
    nfr: 11B
    compared: [[ha, kt]]
    activity:  # the first that every row has
      area: {description: Area burned, printed_unit: ha, unit: ha}
      mass: {description: Biomass burned, printed_unit: kg dm, unit: kg}
    columns:
      D: {heading: Description, printed_unit: "", says: description}
      E: {heading: Unit, printed_unit: ha or kg dm, says: printed_unit}
      F: {heading: Values, printed_unit: "", is: activity}
      G: {heading: CO2, printed_unit: "implied, t per unit", is: CO2, per: activity, unit: t}
      H: {heading: CH4, printed_unit: "implied, t per unit", is: CH4, per: activity, unit: t}
      I: {heading: N2O, printed_unit: "implied, t per unit", is: N2O, per: activity, unit: t}
      J: {heading: CO2, printed_unit: kt, is: CO2, unit: kt}
      K: {heading: CH4, printed_unit: kt, is: CH4, unit: kt}
      L: {heading: N2O, printed_unit: kt, is: N2O, unit: kt}
    assumed: {converted: false}
    rows:
      - {code: 4(IV), label: Total for all land-use categories, columns: JKL}
      - {code: 4(IV).A, label: Forest land}
      - {code: 4(IV).A.1, label: Forest land remaining forest land}
      - {code: 4(IV).A.1.a, label: Controlled burning, when: {land_category: forest, converted: false, controlled: true}}
      - {code: 4(IV).A.1.b, label: Wildfires, when: {land_category: forest, converted: false, controlled: false}}
      - {code: 4(IV).A.2, label: Land converted to forest land}
      - {code: 4(IV).A.2.a, label: Controlled burning, when: {land_category: forest, converted: true, controlled: true}}
      - {code: 4(IV).A.2.b, label: Wildfires, when: {land_category: forest, converted: true, controlled: false}}
      - {code: 4(IV).B, label: Cropland}
      - {code: 4(IV).B.1, label: Cropland remaining cropland}
      - {code: 4(IV).B.1.a, label: Controlled burning, when: {land_category: cropland, converted: false, controlled: true}}
      - {code: 4(IV).B.1.b, label: Wildfires, when: {land_category: cropland, converted: false, controlled: false}}
      - {code: 4(IV).B.2, label: Land converted to cropland}
      - {code: 4(IV).B.2.a, label: Controlled burning, when: {land_category: cropland, converted: true, controlled: true}}
      - {code: 4(IV).B.2.b, label: Wildfires, when: {land_category: cropland, converted: true, controlled: false}}
      - {code: 4(IV).C, label: Grassland}
      - {code: 4(IV).C.1, label: Grassland remaining grassland}
      - {code: 4(IV).C.1.a, label: Controlled burning, when: {land_category: grassland, converted: false, controlled: true}}
      - {code: 4(IV).C.1.b, label: Wildfires, when: {land_category: grassland, converted: false, controlled: false}}
      - {code: 4(IV).C.2, label: Land converted to grassland}
      - {code: 4(IV).C.2.a, label: Controlled burning, when: {land_category: grassland, converted: true, controlled: true}}
      - {code: 4(IV).C.2.b, label: Wildfires, when: {land_category: grassland, converted: true, controlled: false}}
      - {code: 4(IV).D, label: Wetlands}
      - {code: 4(IV).D.1, label: Wetlands remaining wetlands}
      - {code: 4(IV).D.1.a, label: Controlled burning, when: {land_category: wetlands, converted: false, controlled: true}}
      - {code: 4(IV).D.1.b, label: Wildfires, when: {land_category: wetlands, converted: false, controlled: false}}
      - {code: 4(IV).D.2, label: Land converted to wetlands}
      - {code: 4(IV).D.2.a, label: Controlled burning, when: {land_category: wetlands, converted: true, controlled: true}}
      - {code: 4(IV).D.2.b, label: Wildfires, when: {land_category: wetlands, converted: true, controlled: false}}
      - {code: 4(IV).E, label: Settlements}
      - {code: 4(IV).E.1, label: Settlements remaining settlements}
      - {code: 4(IV).E.1.a, label: Controlled burning, when: {land_category: settlements, converted: false, controlled: true}}
      - {code: 4(IV).E.1.b, label: Wildfires, when: {land_category: settlements, converted: false, controlled: false}}
      - {code: 4(IV).E.2, label: Land converted to settlements}
      - {code: 4(IV).E.2.a, label: Controlled burning, when: {land_category: settlements, converted: true, controlled: true}}
      - {code: 4(IV).E.2.b, label: Wildfires, when: {land_category: settlements, converted: true, controlled: false}}
      - {code: 4(IV).F, label: Other land}
      - {code: 4(IV).F.2, label: Land converted to other land}
      - {code: 4(IV).F.2.a, label: Controlled burning, when: {land_category: other_land, converted: true, controlled: true}}
      - {code: 4(IV).F.2.b, label: Wildfires, when: {land_category: other_land, converted: true, controlled: false}}
