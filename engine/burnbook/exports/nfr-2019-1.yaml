# The places, codes and names of Annex I in the UNECE reporting template NFR 2019-1.
title: "ANNEX 1: National sector emissions: Main pollutants, particulate matter, heavy metals and persistent organic pollutants"
version: NFR 2019-1
heading_row: 12  # the units are in the next
total_row: 141
memo_row: 156
notes: D
leading: [CO, NOx, PM2.5, NMVOC, NH3, SOx]  # the outputs that a chapter shows first

bands:
  "B10:D12": NFR sectors to be reported
  "E10:H11": Main pollutants
  "I10:L11": Particulate matter
  "M10:M11": Other
  "N10:P11": Priority heavy metals
  "Q10:V11": Additional heavy metals
  "W10:AD10": POPs
  "X11:AB11": PAHs
  "AF10:AL11": Activity data

# An output that is named `like` one of these gets a warning, and is not taken for it.
pollutants:
  E: {output: NOx, unit: kt, heading: "NOx (as NO2)", basis: NO2, like: [NO2]}
  F: {output: NMVOC, unit: kt, heading: "NMVOC", like: [NMVOCs, VOC, NMHC]}
  G: {output: SOx, unit: kt, heading: "SOx (as SO2)", basis: SO2, like: [SO2]}
  H: {output: NH3, unit: kt, heading: "NH3", like: [ammonia]}
  I: {output: PM2.5, unit: kt, heading: "PM2.5"}
  J: {output: PM10, unit: kt, heading: "PM10"}
  K: {output: TSP, unit: kt, heading: "TSP", like: [TPM, PM]}
  L: {output: BC, unit: kt, heading: "BC", like: [bc, black carbon]}
  M: {output: CO, unit: kt, heading: "CO", like: [co, carbon monoxide]}
  N: {output: Pb, unit: t, heading: "Pb", like: [pb, PB, lead]}
  O: {output: Cd, unit: t, heading: "Cd", like: [cd, CD, cadmium]}
  P: {output: Hg, unit: t, heading: "Hg", like: [hg, HG, mercury]}
  Q: {output: As, unit: t, heading: "As"}
  R: {output: Cr, unit: t, heading: "Cr"}
  S: {output: Cu, unit: t, heading: "Cu"}
  T: {output: Ni, unit: t, heading: "Ni"}
  U: {output: Se, unit: t, heading: "Se"}
  V: {output: Zn, unit: t, heading: "Zn"}
  W: {output: PCDD/F, unit: g, heading: "PCDD/ PCDF (dioxins/ furans)", printed_unit: g I-TEQ, basis: I-TEQ,
      like: [PCDD/PCDF, PCDD, dioxins]}
  X: {output: BaP, unit: t, heading: "benzo(a) pyrene"}
  Y: {output: BbF, unit: t, heading: "benzo(b) fluoranthene"}
  Z: {output: BkF, unit: t, heading: "benzo(k) fluoranthene"}
  AA: {output: IcdP, unit: t, heading: "Indeno (1,2,3-cd) pyrene"}
  AB: {output: PAH4, unit: t, heading: "Total 1-4", like: [PAH, PAHs], sum_of: [BaP, BbF, BkF, IcdP]}
  AC: {output: HCB, unit: kg, heading: "HCB"}
  AD: {output: PCBs, unit: kg, heading: "PCBs", like: [PCB]}

fuels: {AF: Liquid Fuels, AG: Solid Fuels, AH: Gaseous Fuels, AI: Biomass, AJ: Other Fuels}
fuel_unit: TJ NCV
activity: {AK: Other activity (specified), AL: Other Activity Units}

# Each is its GNFR sector, its code and its name.
rows:
  14: ["A_PublicPower", "1A1a", "Public electricity and heat production"]
  15: ["B_Industry", "1A1b", "Petroleum refining"]
  16: ["B_Industry", "1A1c", "Manufacture of solid fuels and other energy industries"]
  17: ["B_Industry", "1A2a", "Stationary combustion in manufacturing industries and construction: Iron and steel"]
  18: ["B_Industry", "1A2b", "Stationary combustion in manufacturing industries and construction: Non-ferrous metals"]
  19: ["B_Industry", "1A2c", "Stationary combustion in manufacturing industries and construction: Chemicals"]
  20: ["B_Industry", "1A2d", "Stationary combustion in manufacturing industries and construction: Pulp, Paper and Print"]
  21: ["B_Industry", "1A2e", "Stationary combustion in manufacturing industries and construction: Food processing, beverages and tobacco"]
  22: ["B_Industry", "1A2f", "Stationary combustion in manufacturing industries and construction: Non-metallic minerals"]
  23: ["I_Offroad", "1A2gvii", "Mobile combustion in manufacturing industries and construction (please specify in the IIR)"]
  24: ["B_Industry", "1A2gviii", "Stationary combustion in manufacturing industries and construction: Other (please specify in the IIR)"]
  25: ["H_Aviation", "1A3ai(i)", "International aviation LTO (civil)"]
  26: ["H_Aviation", "1A3aii(i)", "Domestic aviation LTO (civil)"]
  27: ["F_RoadTransport", "1A3bi", "Road transport: Passenger cars"]
  28: ["F_RoadTransport", "1A3bii", "Road transport: Light duty vehicles"]
  29: ["F_RoadTransport", "1A3biii", "Road transport: Heavy duty vehicles and buses"]
  30: ["F_RoadTransport", "1A3biv", "Road transport: Mopeds & motorcycles"]
  31: ["F_RoadTransport", "1A3bv", "Road transport: Gasoline evaporation"]
  32: ["F_RoadTransport", "1A3bvi", "Road transport: Automobile tyre and brake wear"]
  33: ["F_RoadTransport", "1A3bvii", "Road transport: Automobile road abrasion"]
  34: ["I_Offroad", "1A3c", "Railways"]
  35: ["G_Shipping", "1A3di(ii)", "International inland waterways"]
  36: ["G_Shipping", "1A3dii", "National navigation (shipping)"]
  37: ["I_Offroad", "1A3ei", "Pipeline transport"]
  38: ["I_Offroad", "1A3eii", "Other (please specify in the IIR)"]
  39: ["C_OtherStationaryComb", "1A4ai", "Commercial/Institutional: Stationary"]
  40: ["I_Offroad", "1A4aii", "Commercial/Institutional: Mobile"]
  41: ["C_OtherStationaryComb", "1A4bi", "Residential: Stationary"]
  42: ["I_Offroad", "1A4bii", "Residential: Household and gardening (mobile)"]
  43: ["C_OtherStationaryComb", "1A4ci", "Agriculture/Forestry/Fishing: Stationary"]
  44: ["I_Offroad", "1A4cii", "Agriculture/Forestry/Fishing: Off-road vehicles and other machinery"]
  45: ["I_Offroad", "1A4ciii", "Agriculture/Forestry/Fishing: National fishing"]
  46: ["C_OtherStationaryComb", "1A5a", "Other stationary (including military)"]
  47: ["I_Offroad", "1A5b", "Other, Mobile (including military, land based and recreational boats)"]
  48: ["D_Fugitive", "1B1a", "Fugitive emission from solid fuels: Coal mining and handling"]
  49: ["D_Fugitive", "1B1b", "Fugitive emission from solid fuels: Solid fuel transformation"]
  50: ["D_Fugitive", "1B1c", "Other fugitive emissions from solid fuels"]
  51: ["D_Fugitive", "1B2ai", "Fugitive emissions oil: Exploration, production, transport"]
  52: ["D_Fugitive", "1B2aiv", "Fugitive emissions oil: Refining and storage"]
  53: ["D_Fugitive", "1B2av", "Distribution of oil products"]
  54: ["D_Fugitive", "1B2b", "Fugitive emissions from natural gas (exploration, production, processing, transmission, storage, distribution and other)"]
  55: ["D_Fugitive", "1B2c", "Venting and flaring (oil, gas, combined oil and gas)"]
  56: ["D_Fugitive", "1B2d", "Other fugitive emissions from energy production"]
  57: ["B_Industry", "2A1", "Cement production"]
  58: ["B_Industry", "2A2", "Lime production"]
  59: ["B_Industry", "2A3", "Glass production"]
  60: ["B_Industry", "2A5a", "Quarrying and mining of minerals other than coal"]
  61: ["B_Industry", "2A5b", "Construction and demolition"]
  62: ["B_Industry", "2A5c", "Storage, handling and transport of mineral products"]
  63: ["B_Industry", "2A6", "Other mineral products (please specify in the IIR)"]
  64: ["B_Industry", "2B1", "Ammonia production"]
  65: ["B_Industry", "2B2", "Nitric acid production"]
  66: ["B_Industry", "2B3", "Adipic acid production"]
  67: ["B_Industry", "2B5", "Carbide production"]
  68: ["B_Industry", "2B6", "Titanium dioxide production"]
  69: ["B_Industry", "2B7", "Soda ash production"]
  70: ["B_Industry", "2B10a", "Chemical industry: Other (please specify in the IIR)"]
  71: ["B_Industry", "2B10b", "Storage, handling and transport of chemical products (please specify in the IIR)"]
  72: ["B_Industry", "2C1", "Iron and steel production"]
  73: ["B_Industry", "2C2", "Ferroalloys production"]
  74: ["B_Industry", "2C3", "Aluminium production"]
  75: ["B_Industry", "2C4", "Magnesium production"]
  76: ["B_Industry", "2C5", "Lead production"]
  77: ["B_Industry", "2C6", "Zinc production"]
  78: ["B_Industry", "2C7a", "Copper production"]
  79: ["B_Industry", "2C7b", "Nickel production"]
  80: ["B_Industry", "2C7c", "Other metal production (please specify in the IIR)"]
  81: ["B_Industry", "2C7d", "Storage, handling and transport of metal products (please specify in the IIR)"]
  82: ["E_Solvents", "2D3a", "Domestic solvent use including fungicides"]
  83: ["B_Industry", "2D3b", "Road paving with asphalt"]
  84: ["B_Industry", "2D3c", "Asphalt roofing"]
  85: ["E_Solvents", "2D3d", "Coating applications"]
  86: ["E_Solvents", "2D3e", "Degreasing"]
  87: ["E_Solvents", "2D3f", "Dry cleaning"]
  88: ["E_Solvents", "2D3g", "Chemical products"]
  89: ["E_Solvents", "2D3h", "Printing"]
  90: ["E_Solvents", "2D3i", "Other solvent use (please specify in the IIR)"]
  91: ["E_Solvents", "2G", "Other product use (please specify in the IIR)"]
  92: ["B_Industry", "2H1", "Pulp and paper industry"]
  93: ["B_Industry", "2H2", "Food and beverages industry"]
  94: ["B_Industry", "2H3", "Other industrial processes (please specify in the IIR)"]
  95: ["B_Industry", "2I", "Wood processing"]
  96: ["B_Industry", "2J", "Production of POPs"]
  97: ["B_Industry", "2K", "Consumption of POPs and heavy metals (e.g. electrical and scientific equipment)"]
  98: ["B_Industry", "2L", "Other production, consumption, storage, transportation or handling of bulk products (please specify in the IIR)"]
  99: ["K_AgriLivestock", "3B1a", "Manure management - Dairy cattle"]
  100: ["K_AgriLivestock", "3B1b", "Manure management - Non-dairy cattle"]
  101: ["K_AgriLivestock", "3B2", "Manure management - Sheep"]
  102: ["K_AgriLivestock", "3B3", "Manure management - Swine"]
  103: ["K_AgriLivestock", "3B4a", "Manure management - Buffalo"]
  104: ["K_AgriLivestock", "3B4d", "Manure management - Goats"]
  105: ["K_AgriLivestock", "3B4e", "Manure management - Horses"]
  106: ["K_AgriLivestock", "3B4f", "Manure management - Mules and asses"]
  107: ["K_AgriLivestock", "3B4gi", "Manure management - Laying hens"]
  108: ["K_AgriLivestock", "3B4gii", "Manure management - Broilers"]
  109: ["K_AgriLivestock", "3B4giii", "Manure management - Turkeys"]
  110: ["K_AgriLivestock", "3B4giv", "Manure management - Other poultry"]
  111: ["K_AgriLivestock", "3B4h", "Manure management - Other animals (please specify in the IIR)"]
  112: ["L_AgriOther", "3Da1", "Inorganic N-fertilizers (includes also urea application)"]
  113: ["L_AgriOther", "3Da2a", "Animal manure applied to soils"]
  114: ["L_AgriOther", "3Da2b", "Sewage sludge applied to soils"]
  115: ["L_AgriOther", "3Da2c", "Other organic fertilisers applied to soils (including compost)"]
  116: ["L_AgriOther", "3Da3", "Urine and dung deposited by grazing animals"]
  117: ["L_AgriOther", "3Da4", "Crop residues applied to soils"]
  118: ["L_AgriOther", "3Db", "Indirect emissions from managed soils"]
  119: ["L_AgriOther", "3Dc", "Farm-level agricultural operations including storage, handling and transport of agricultural products"]
  120: ["L_AgriOther", "3Dd", "Off-farm storage, handling and transport of bulk agricultural products"]
  121: ["L_AgriOther", "3De", "Cultivated crops"]
  122: ["L_AgriOther", "3Df", "Use of pesticides"]
  123: ["L_AgriOther", "3F", "Field burning of agricultural residues"]
  124: ["L_AgriOther", "3I", "Agriculture other (please specify in the IIR)"]
  125: ["J_Waste", "5A", "Biological treatment of waste - Solid waste disposal on land"]
  126: ["J_Waste", "5B1", "Biological treatment of waste - Composting"]
  127: ["J_Waste", "5B2", "Biological treatment of waste - Anaerobic digestion at biogas facilities"]
  128: ["J_Waste", "5C1a", "Municipal waste incineration"]
  129: ["J_Waste", "5C1bi", "Industrial waste incineration"]
  130: ["J_Waste", "5C1bii", "Hazardous waste incineration"]
  131: ["J_Waste", "5C1biii", "Clinical waste incineration"]
  132: ["J_Waste", "5C1biv", "Sewage sludge incineration"]
  133: ["J_Waste", "5C1bv", "Cremation"]
  134: ["J_Waste", "5C1bvi", "Other waste incineration (please specify in the IIR)"]
  135: ["J_Waste", "5C2", "Open burning of waste"]
  136: ["J_Waste", "5D1", "Domestic wastewater handling"]
  137: ["J_Waste", "5D2", "Industrial wastewater handling"]
  138: ["J_Waste", "5D3", "Other wastewater handling"]
  139: ["J_Waste", "5E", "Other waste (please specify in the IIR)"]
  140: ["M_Other", "6A", "Other (included in national total for entire territory) (please specify in the IIR)"]
  141: ["", "NATIONAL TOTAL", "National total (based on fuel sold)"]
  157: ["O_AviCruise", "1A3ai(ii)", "International aviation cruise (civil)"]
  158: ["O_AviCruise", "1A3aii(ii)", "Domestic aviation cruise (civil)"]
  159: ["P_IntShipping", "1A3di(i)", "International maritime navigation"]
  160: ["z_Memo", "1A5c", "Multilateral operations"]
  161: ["z_Memo", "6B", "Other not included in national total of the entire territory (please specify in the IIR)"]
  162: ["N_Natural", "11A", "Volcanoes"]
  163: ["N_Natural", "11B", "Forest fires"]
  164: ["N_Natural", "11C", "Other natural emissions (please specify in the IIR)"]
