# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: fire-flux

sources:
  andreae: >-
    M. O. Andreae (2019), Emission of trace gases and aerosols from biomass burning, as tabulated
    in J. Kaiser's GFAS_emissions (MIT licence)

tables:
  smoke_species:
    title: {en: Species of smoke, ru: Вещества в дыме}
    rows:
      CO2: {title: {en: Carbon dioxide, ru: Диоксид углерода}}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      CH4: {title: {en: Methane, ru: Метан}}
      N2O: {title: {en: Nitrous oxide, ru: Закись азота}}
      NO: {title: {en: Nitrogen oxides as NO, ru: Оксиды азота в пересчёте на NO}}
      SO2: {title: {en: Sulphur dioxide, ru: Диоксид серы}}
      NH3: {title: {en: Ammonia, ru: Аммиак}}
      PM2.5: {title: {en: Particles under 2.5 µm, ru: "ТЧ2,5"}}
      TPM: {title: {en: All particles, ru: Все частицы}}
      BC: {title: {en: Black or elemental carbon, ru: Чёрный или элементарный углерод}}
      OC: {title: {en: Organic carbon, ru: Органический углерод}}
      Acetaldehyde: {title: {en: Acetaldehyde, ru: Ацетальдегид}}
      Acetone: {title: {en: Acetone, ru: Ацетон}}
      Benzene: {title: {en: Benzene, ru: Бензол}}
      Butanes: {title: {en: Butanes, ru: Бутаны}}
      Butenes: {title: {en: Butenes, ru: Бутены}}
      C: {title: {en: All carbon, ru: Весь углерод}}
      C2H4: {title: {en: Ethene, ru: Этилен}}
      C2H6: {title: {en: Ethane, ru: Этан}}
      C3H6: {title: {en: Propene, ru: Пропилен}}
      C3H8: {title: {en: Propane, ru: Пропан}}
      DMS: {title: {en: Dimethyl sulphide, ru: Диметилсульфид}}
      Ethanol: {title: {en: Ethanol, ru: Этанол}}
      Formaldehyde: {title: {en: Formaldehyde, ru: Формальдегид}}
      H2: {title: {en: Hydrogen, ru: Водород}}
      Heptanes: {title: {en: Heptanes, ru: Гептаны}}
      Hexanes: {title: {en: Hexanes, ru: Гексаны}}
      Hexene: {title: {en: Hexene, ru: Гексен}}
      Higher_Alkanes: {title: {en: Higher alkanes, ru: Высшие алканы}}
      Higher_Alkenes: {title: {en: Higher alkenes, ru: Высшие алкены}}
      Isoprene: {title: {en: Isoprene, ru: Изопрен}}
      Methanol: {title: {en: Methanol, ru: Метанол}}
      NMHC_sum: {title: {en: All non-methane hydrocarbons, ru: Сумма неметановых углеводородов}}
      Octenes: {title: {en: Octenes, ru: Октены}}
      Pentane: {title: {en: Pentane, ru: Пентан}}
      Pentenes: {title: {en: Pentenes, ru: Пентены}}
      TC: {title: {en: All carbon in particles, ru: Весь углерод в частицах}}
      Terpenes: {title: {en: Terpenes, ru: Терпены}}
      Toluene: {title: {en: Toluene, ru: Толуол}}
      Toluene_lump: {title: {en: Toluene and its like, ru: Толуол и подобные}}
      Xylenes: {title: {en: Xylenes, ru: Ксилолы}}

  smoke_factors:
    title: {en: Mean factors per dry mass burnt, ru: Средние коэффициенты на единицу сухой массы}
    source: andreae
    keys: [fire_types, smoke_species]
    columns: {factor: g/kg}
    sections:
      boreal_forest:
        rows:
          CO2: {factor: 1530}
          CO: {factor: 121.3500755}
          CH4: {factor: 5.540704089}
          N2O: {factor: 0.237424071}
          NO: {factor: 1.177131317}
          SO2: {factor: 0.75}
          NH3: {factor: 2.46}
          PM2.5: {factor: 18.73222229}
          TPM: {factor: 15.3}
          BC: {factor: 0.431687594}
          OC: {factor: 5.890441377}
          Acetaldehyde: {factor: 0.814066718}
          Acetone: {factor: 1.59428772}
          Benzene: {factor: 0.569628501}
          Butanes: {factor: 0.162787357}
          Butenes: {factor: 0.263333883}
          C: {factor: 479.7575595}
          C2H4: {factor: 1.539428092}
          C2H6: {factor: 0.970566338}
          C3H6: {factor: 0.6736853}
          C3H8: {factor: 0.294950582}
          DMS: {factor: 0.0023}
          Ethanol: {factor: 0.058179012}
          Formaldehyde: {factor: 1.74605768}
          H2: {factor: 1.635720107}
          Heptanes: {factor: 0.020900038}
          Hexanes: {factor: 0.067020599}
          Hexene: {factor: 0.108656951}
          Higher_Alkanes: {factor: 0.300985575}
          Higher_Alkenes: {factor: 0.45041475}
          Isoprene: {factor: 0.074}
          Methanol: {factor: 2.331869033}
          NMHC_sum: {factor: 5.332004995}
          Octenes: {factor: 0.020999582}
          Pentane: {factor: 0.050277582}
          Pentenes: {factor: 0.057424334}
          TC: {factor: 9.797798741}
          Terpenes: {factor: 1.53}
          Toluene: {factor: 0.352684322}
          Toluene_lump: {factor: 1.027974357}
          Xylenes: {factor: 0.105661535}
      temperate_forest:
        rows:
          CO2: {factor: 1570}
          CO: {factor: 112.6800074}
          CH4: {factor: 5.217965813}
          N2O: {factor: 0.253333333}
          NO: {factor: 3.017904742}
          SO2: {factor: 0.6998}
          NH3: {factor: 0.975744312}
          PM2.5: {factor: 18.47695118}
          TPM: {factor: 18.35909091}
          BC: {factor: 0.552156826}
          OC: {factor: 10.87133976}
          Acetaldehyde: {factor: 1.211481292}
          Acetone: {factor: 0.762195275}
          Benzene: {factor: 0.417416348}
          Butanes: {factor: 0.110788418}
          Butenes: {factor: 0.28279638}
          C: {factor: 491.8102209}
          C2H4: {factor: 1.112643996}
          C2H6: {factor: 0.694364563}
          C3H6: {factor: 0.5989593}
          C3H8: {factor: 0.275571216}
          DMS: {factor: 0.014366667}
          Ethanol: {factor: 0.075514286}
          Formaldehyde: {factor: 2.043901764}
          H2: {factor: 2.0925}
          Heptanes: {factor: 0.028601559}
          Hexanes: {factor: 0.05784692}
          Hexene: {factor: 0.084423026}
          Higher_Alkanes: {factor: 0.230801237}
          Higher_Alkenes: {factor: 0.493229589}
          Isoprene: {factor: 0.095079989}
          Methanol: {factor: 2.18553962}
          NMHC_sum: {factor: 4.350039973}
          Octenes: {factor: 0.035868754}
          Pentane: {factor: 0.033564341}
          Pentenes: {factor: 0.090141428}
          TC: {factor: 8.37}
          Terpenes: {factor: 1.168304444}
          Toluene: {factor: 0.273158883}
          Toluene_lump: {factor: 0.849390082}
          Xylenes: {factor: 0.158814851}
      tropical_forest:
        rows:
          CO2: {factor: 1620}
          CO: {factor: 104.2552904}
          CH4: {factor: 6.453526559}
          N2O: {factor: 0.2}
          NO: {factor: 2.812642165}
          SO2: {factor: 0.768969573}
          NH3: {factor: 1.33387431}
          PM2.5: {factor: 8.322222222}
          TPM: {factor: 10.930875}
          BC: {factor: 0.505723564}
          OC: {factor: 4.448307827}
          Acetaldehyde: {factor: 2.26}
          Acetone: {factor: 0.63}
          Benzene: {factor: 0.37753662}
          Butanes: {factor: 0.055511865}
          Butenes: {factor: 0.245587566}
          C: {factor: 496.2931969}
          C2H4: {factor: 1.106153642}
          C2H6: {factor: 0.882239015}
          C3H6: {factor: 0.862581449}
          C3H8: {factor: 0.533960745}
          DMS: {factor: 0.0022}
          Ethanol: {factor: 0.067227601}
          Formaldehyde: {factor: 2.4}
          H2: {factor: 3.090152538}
          Heptanes: {factor: 0.023515733}
          Hexanes: {factor: 0.079111199}
          Hexene: {factor: 0.064913412}
          Higher_Alkanes: {factor: 0.172505666}
          Higher_Alkenes: {factor: 0.406104367}
          Isoprene: {factor: 0.217931723}
          Methanol: {factor: 2.79602433}
          NMHC_sum: {factor: 4.879130457}
          Octenes: {factor: 0.012365194}
          Pentane: {factor: 0.014366869}
          Pentenes: {factor: 0.083238195}
          TC: {factor: 5.504875}
          Terpenes: {factor: 0.15}
          Toluene: {factor: 0.233634932}
          Toluene_lump: {factor: 0.69765385}
          Xylenes: {factor: 0.086482298}
      savanna_grassland:
        rows:
          CO2: {factor: 1660}
          CO: {factor: 69.1769493}
          CH4: {factor: 2.719816582}
          N2O: {factor: 0.170951611}
          NO: {factor: 2.485850185}
          SO2: {factor: 0.465177831}
          NH3: {factor: 0.894736541}
          PM2.5: {factor: 6.704101068}
          TPM: {factor: 8.720106061}
          BC: {factor: 0.532212691}
          OC: {factor: 3.040848361}
          Acetaldehyde: {factor: 0.843903003}
          Acetone: {factor: 0.469052848}
          Benzene: {factor: 0.326562983}
          Butanes: {factor: 0.028165315}
          Butenes: {factor: 0.159534942}
          C: {factor: 487.9874602}
          C2H4: {factor: 0.832048447}
          C2H6: {factor: 0.416673287}
          C3H6: {factor: 0.462288244}
          C3H8: {factor: 0.133960661}
          DMS: {factor: 0.00835}
          Ethanol: {factor: 0.03615}
          Formaldehyde: {factor: 1.227850699}
          H2: {factor: 0.973858803}
          Heptanes: {factor: 0.015837545}
          Hexanes: {factor: 0.03715493}
          Hexene: {factor: 0.04293598}
          Higher_Alkanes: {factor: 0.087712011}
          Higher_Alkenes: {factor: 0.260199838}
          Isoprene: {factor: 0.100516485}
          Methanol: {factor: 1.347506397}
          NMHC_sum: {factor: 2.896578962}
          Octenes: {factor: 0.021256322}
          Pentane: {factor: 0.006554221}
          Pentenes: {factor: 0.036472594}
          TC: {factor: 3.15954}
          Terpenes: {factor: 0.103830161}
          Toluene: {factor: 0.190692546}
          Toluene_lump: {factor: 0.603179989}
          Xylenes: {factor: 0.08592446}
      agricultural_residues:
        rows:
          CO2: {factor: 1430}
          CO: {factor: 76.26651785}
          CH4: {factor: 5.737731923}
          N2O: {factor: 0.0924}
          NO: {factor: 2.397624767}
          SO2: {factor: 0.8}
          NH3: {factor: 0.986343409}
          PM2.5: {factor: 8.152777778}
          TPM: {factor: 12.94571429}
          BC: {factor: 0.423819957}
          OC: {factor: 4.864922992}
          Acetaldehyde: {factor: 1.782}
          Acetone: {factor: 0.7098}
          Benzene: {factor: 0.266753844}
          Butanes: {factor: 0.05955418}
          Butenes: {factor: 0.224958333}
          C: {factor: 432.2776924}
          C2H4: {factor: 0.995116751}
          C2H6: {factor: 0.786677502}
          C3H6: {factor: 0.471888218}
          C3H8: {factor: 0.167398633}
          DMS: {factor: 0.0465}
          Ethanol: {factor: 0.049179423}
          Formaldehyde: {factor: 1.80625}
          H2: {factor: 2.645}
          Heptanes: {factor: 0.031}
          Hexanes: {factor: 0.099}
          Hexene: {factor: 0.010644319}
          Higher_Alkanes: {factor: 0.231199906}
          Higher_Alkenes: {factor: 0.276358915}
          Isoprene: {factor: 0.174857143}
          Methanol: {factor: 3.270454545}
          NMHC_sum: {factor: 3.643419976}
          Octenes: {factor: 0.00240517}
          Pentane: {factor: 0.041645726}
          Pentenes: {factor: 0.038351094}
          TC: {factor: 5.288742949}
          Terpenes: {factor: 0.0265}
          Toluene: {factor: 0.168186413}
          Toluene_lump: {factor: 0.539922908}
          Xylenes: {factor: 0.104982651}
      peat:
        rows:
          CO2: {factor: 1590}
          CO: {factor: 260}
          CH4: {factor: 9.05}
          N2O: {factor: 0.218712036}
          NO: {factor: 1.23704}
          SO2: {factor: 4.26}
          NH3: {factor: 4.153333333}
          PM2.5: {factor: 18.86666667}
          TPM: {factor: 27.48114019}
          BC: {factor: 0.1006}
          OC: {factor: 14.2}
          Acetaldehyde: {factor: 1.1635}
          Acetone: {factor: 0.9055}
          Benzene: {factor: 0.867}
          Butanes: {factor: 0.411}
          Butenes: {factor: 0.914}
          C: {factor: 566.1530351}
          C2H4: {factor: 1.473666667}
          C2H6: {factor: 1.845}
          C3H6: {factor: 1.14}
          C3H8: {factor: 0.99}
          DMS: {factor: 0.0454}
          Ethanol: {factor: 0.167657451}
          Formaldehyde: {factor: 1.072333333}
          H2: {factor: 1.22}
          Heptanes: {factor: 0.112}
          Hexanes: {factor: 0.197}
          Hexene: {factor: 0.140731301}
          Higher_Alkanes: {factor: 0.963}
          Higher_Alkenes: {factor: 1.291731301}
          Isoprene: {factor: 0.518}
          Methanol: {factor: 2.543333333}
          NMHC_sum: {factor: 9.758397968}
          Octenes: {factor: 0.065}
          Pentane: {factor: 0.243}
          Pentenes: {factor: 0.172}
          TC: {factor: 14.3006}
          Terpenes: {factor: 0.082}
          Toluene: {factor: 0.445}
          Toluene_lump: {factor: 1.537}
          Xylenes: {factor: 0.225}
