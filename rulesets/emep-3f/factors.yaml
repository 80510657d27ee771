# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-3f

tables:
  tier1_factors:
    tier: 1
    title: {en: Tier 1 factors per dry mass burnt, ru: Коэффициенты Уровня 1 на единицу сухой массы}
    source: guidebook Table 3-1
    keys: [pollutants]
    columns: {factor: kg/kg}
    rows:
      NOx: {factor: {value: 0.0023, interval: [0.0018, 0.0029], drawn_together: wheat NOx}, reference: Jenkins et al. (1996a)}
      CO: {factor: {value: 0.0667, interval: [0.0381, 0.0953], drawn_together: wheat CO}, reference: Jenkins et al. (1996a)}
      NMVOC: {factor: {value: 0.0005, interval: [0.0002, 0.0008], drawn_together: wheat NMVOC}, reference: Jenkins et al. (1996a)}
      SOx: {factor: {value: 0.0005, interval: [0.0003, 0.0007], drawn_together: wheat SOx}, reference: Jenkins et al. (1996a)}
      NH3: {factor: {value: 0.0024, interval: [0.0012, 0.0036], drawn_together: NH3}, reference: Lee and Atkins (1994)}
      TSP: {factor: {value: 0.0058, interval: [0.0045, 0.0071], drawn_together: wheat TSP}, reference: Jenkins et al. (1996a)}
      PM10: {factor: {value: 0.0057, interval: [0.0044, 0.0071], drawn_together: wheat PM10}, reference: Jenkins et al. (1996a)}
      PM2.5: {factor: {value: 0.0054, interval: [0.0042, 0.0067], drawn_together: wheat PM2.5}, reference: Jenkins et al. (1996a)}
      BC: {factor: {value: 500 mg/kg, interval: [150, 1000], drawn_together: wheat BC}, reference: Turn et al. (1997)}
      Pb: {factor: {value: 0.11 mg/kg, interval: [0.055, 0.22], drawn_together: wheat Pb}, reference: Turn et al. (1997)}
      Cd: {factor: {value: 0.88 mg/kg, interval: [0.44, 1.76], drawn_together: wheat Cd}, reference: Turn et al. (1997)}
      Hg: {factor: {value: 0.14 mg/kg, interval: [0.07, 0.28], drawn_together: wheat Hg}, reference: Turn et al. (1997)}
      As: {factor: {value: 0.0064 mg/kg, interval: [0.0032, 0.0128], drawn_together: wheat As}, reference: Turn et al. (1997)}
      Cr: {factor: {value: 0.08 mg/kg, interval: [0.04, 0.16], drawn_together: wheat Cr}, reference: Turn et al. (1997)}
      Cu: {factor: {value: 0.073 mg/kg, interval: [0.0365, 0.146], drawn_together: wheat Cu}, reference: Turn et al. (1997)}
      Ni: {factor: {value: 0.052 mg/kg, interval: [0.026, 0.104], drawn_together: wheat Ni}, reference: Turn et al. (1997)}
      Se: {factor: {value: 0.02 mg/kg, interval: [0.01, 0.04], drawn_together: wheat Se}, reference: Turn et al. (1997)}
      Zn: {factor: {value: 0.56 mg/kg, interval: [0.28, 1.12], drawn_together: wheat Zn}, reference: Turn et al. (1997)}
      PCDD/F: {factor: 0.5 µg/t, reference: UNEP (2008), note: As I-TEQ. No interval is printed.}
      BaP: {factor: {value: 0.393 mg/kg, interval: [0.222, 0.785], drawn_together: wheat BaP}, reference: Jenkins et al. (1996b)}
      BbF: {factor: {value: 1.097 mg/kg, interval: [0.548, 2.194], drawn_together: wheat BbF}, reference: Jenkins et al. (1996b)}
      BkF: {factor: {value: 0.468 mg/kg, interval: [0.234, 0.936], drawn_together: wheat BkF}, reference: Jenkins et al. (1996b)}
      IcdP: {factor: {value: 0.336 mg/kg, interval: [0.168, 0.672], drawn_together: wheat IcdP}, reference: Jenkins et al. (1996b)}

  tier2_factors:
    tier: 2
    title: {en: Tier 2 factors per dry mass burnt, ru: Коэффициенты Уровня 2 на единицу сухой массы}
    keys: [crops, pollutants]
    columns: {factor: kg/kg}
    sections:
      wheat:
        source: guidebook Table 3-3
        rows:
          NOx: {factor: {value: 0.0023, interval: [0.0018, 0.0029], drawn_together: wheat NOx}, reference: Jenkins et al. (1996a)}
          CO: {factor: {value: 0.0667, interval: [0.0381, 0.0953], drawn_together: wheat CO}, reference: Jenkins et al. (1996a)}
          NMVOC: {factor: {value: 0.0005, interval: [0.0002, 0.0008], drawn_together: wheat NMVOC}, reference: Jenkins et al. (1996a)}
          SOx: {factor: {value: 0.0005, interval: [0.0003, 0.0007], drawn_together: wheat SOx}, reference: Jenkins et al. (1996a)}
          NH3: {factor: {value: 0.0024, interval: [0.0012, 0.0036], drawn_together: NH3}, reference: Lee and Atkins (1994)}
          TSP: {factor: {value: 0.0058, interval: [0.0045, 0.0071], drawn_together: wheat TSP}, reference: Jenkins et al. (1996a)}
          PM10: {factor: {value: 0.0057, interval: [0.0044, 0.0071], drawn_together: wheat PM10}, reference: Jenkins et al. (1996a)}
          PM2.5: {factor: {value: 0.0054, interval: [0.0042, 0.0067], drawn_together: wheat PM2.5}, reference: Jenkins et al. (1996a)}
          BC: {factor: {value: 500 mg/kg, interval: [150, 1000], drawn_together: wheat BC}, reference: Turn et al. (1997)}
          Pb: {factor: {value: 0.11 mg/kg, interval: [0.055, 0.22], drawn_together: wheat Pb}, reference: Turn et al. (1997)}
          Cd: {factor: {value: 0.88 mg/kg, interval: [0.44, 1.76], drawn_together: wheat Cd}, reference: Turn et al. (1997)}
          Hg: {factor: {value: 0.14 mg/kg, interval: [0.07, 0.28], drawn_together: wheat Hg}, reference: Turn et al. (1997)}
          As: {factor: {value: 0.0064 mg/kg, interval: [0.0032, 0.0128], drawn_together: wheat As}, reference: Turn et al. (1997)}
          Cr: {factor: {value: 0.08 mg/kg, interval: [0.04, 0.16], drawn_together: wheat Cr}, reference: Turn et al. (1997)}
          Cu: {factor: {value: 0.073 mg/kg, interval: [0.0365, 0.146], drawn_together: wheat Cu}, reference: Turn et al. (1997)}
          Ni: {factor: {value: 0.052 mg/kg, interval: [0.026, 0.104], drawn_together: wheat Ni}, reference: Turn et al. (1997)}
          Se: {factor: {value: 0.02 mg/kg, interval: [0.01, 0.04], drawn_together: wheat Se}, reference: Turn et al. (1997)}
          Zn: {factor: {value: 0.56 mg/kg, interval: [0.28, 1.12], drawn_together: wheat Zn}, reference: Turn et al. (1997)}
          PCDD/F: {factor: {notation: NE, reason: Table 3-3 lists it as not estimated.}}
          BaP: {factor: {value: 0.393 mg/kg, interval: [0.222, 0.785], drawn_together: wheat BaP}, reference: Jenkins et al. (1996b)}
          BbF: {factor: {value: 1.097 mg/kg, interval: [0.548, 2.194], drawn_together: wheat BbF}, reference: Jenkins et al. (1996b)}
          BkF: {factor: {value: 0.468 mg/kg, interval: [0.234, 0.936], drawn_together: wheat BkF}, reference: Jenkins et al. (1996b)}
          IcdP: {factor: {value: 0.336 mg/kg, interval: [0.168, 0.672], drawn_together: wheat IcdP}, reference: Jenkins et al. (1996b)}
      barley:
        source: guidebook Table 3-4
        rows:
          NOx: {factor: {value: 0.0027, interval: [0.0026, 0.0029]}, reference: Jenkins et al. (1996a)}
          CO: {factor: {value: 0.0987, interval: [0.0952, 0.1022]}, reference: Jenkins et al. (1996a)}
          NMVOC: {factor: {value: 0.0117, interval: [0.007, 0.0163]}, reference: Jenkins et al. (1996a)}
          SOx: {factor: {value: 0.0001, interval: [0.0001, 0.0001]}, reference: Jenkins et al. (1996a)}
          NH3: {factor: {value: 0.0024, interval: [0.0012, 0.0036], drawn_together: NH3}, reference: Lee and Atkins (1994)}
          TSP: {factor: {value: 0.0078, interval: [0.0067, 0.0088]}, reference: Jenkins et al. (1996a)}
          PM10: {factor: {value: 0.0077, interval: [0.0067, 0.0087]}, reference: Jenkins et al. (1996a)}
          PM2.5: {factor: {value: 0.0074, interval: [0.0064, 0.0085]}, reference: Jenkins et al. (1996a)}
          BC: {factor: {value: 1200 mg/kg, interval: [400, 2400]}, reference: Turn et al. (1997)}
          Pb: {factor: {value: 0.0036 mg/kg, interval: [0.0018, 0.0072]}, reference: Turn et al. (1997)}
          Cd: {factor: {value: 0.24 mg/kg, interval: [0.12, 0.48]}, reference: Turn et al. (1997)}
          Hg: {factor: {value: 0.096 mg/kg, interval: [0.048, 0.192]}, reference: Turn et al. (1997)}
          As: {factor: {notation: NE, reason: Table 3-4 lists it as not estimated.}}
          Cr:
            reference: Turn et al. (1997)
            factor:
              value: 0.14 mg/kg
              interval: [0.07, 0.28]
              erratum:
                printed: 0.0018 to 0.0072 as the interval
                note: The intervals from Cr to Zn have slipped by a row. Half to twice the value is used, as for the other metals.
          Cu:
            reference: Turn et al. (1997)
            factor:
              value: 0.0036 mg/kg
              interval: [0.0018, 0.0072]
              erratum:
                printed: 0.0036, with 0.0055 to 0.022 as the interval
                note: The value is the same as that of Pb, and is kept. Its interval has slipped by a row, so half to twice the value is used.
                doubtful: true
          Ni:
            reference: Turn et al. (1997)
            factor:
              value: 0.011 mg/kg
              interval: [0.0055, 0.022]
              erratum:
                printed: 0.0195 to 0.078 as the interval
                note: The intervals from Cr to Zn have slipped by a row. Half to twice the value is used, as for the other metals.
          Se:
            reference: Turn et al. (1997)
            factor:
              value: 0.039 mg/kg
              interval: [0.0195, 0.078]
              erratum:
                printed: 0.245 to 0.98 as the interval
                note: The intervals from Cr to Zn have slipped by a row. Half to twice the value is used, as for the other metals.
          Zn:
            reference: Jenkins et al. (1996b)
            factor:
              value: 0.49 mg/kg
              interval: [0.245, 0.98]
              erratum:
                printed: 49.4 to 197.6 as the interval
                note: The intervals from Cr to Zn have slipped by a row. Half to twice the value is used, as for the other metals.
          PCDD/F: {factor: {notation: NE, reason: Table 3-4 lists it as not estimated.}}
          BaP: {factor: {value: 0.771 mg/kg, interval: [0.385, 1.541]}, reference: Jenkins et al. (1996b)}
          BbF: {factor: {value: 2.398 mg/kg, interval: [1.199, 4.795]}, reference: Jenkins et al. (1996b)}
          BkF: {factor: {value: 0.601 mg/kg, interval: [0.300, 1.123]}, reference: Jenkins et al. (1996b)}
          IcdP: {factor: {value: 0.298 mg/kg, interval: [0.149, 0.780]}, reference: Jenkins et al. (1996a)}
      maize:
        source: guidebook Table 3-5
        rows:
          NOx: {factor: {value: 0.0018, interval: [0.0018, 0.0019]}, reference: Jenkins et al. (1996)}
          CO: {factor: {value: 0.0388, interval: [0.0374, 0.0401]}, reference: Jenkins et al. (1996)}
          NMVOC: {factor: {value: 0.0045, interval: [0.0044, 0.0048]}, reference: Jenkins et al. (1996)}
          SOx: {factor: {value: 0.0002, interval: [0.0002, 0.0002]}, reference: Jenkins et al. (1996)}
          NH3: {factor: {value: 0.0024, interval: [0.0012, 0.0036], drawn_together: NH3}, reference: Lee and Atkins (1994)}
          TSP: {factor: {value: 0.0063, interval: [0.0048, 0.0078]}, reference: Jenkins et al. (1996)}
          PM10: {factor: {value: 0.0062, interval: [0.0047, 0.0077]}, reference: Jenkins et al. (1996)}
          PM2.5: {factor: {value: 0.006, interval: [0.0045, 0.0074]}, reference: Jenkins et al. (1996)}
          BC: {factor: {value: 750 mg/kg, interval: [250, 1500]}, reference: Turn et al. (1997)}
          Pb: {factor: {value: 0.007 mg/kg, interval: [0.0035, 0.014]}, reference: Turn et al. (1997)}
          Cd: {factor: {value: 0.036 mg/kg, interval: [0.018, 0.072]}, reference: Turn et al. (1997)}
          Hg:
            reference: Turn et al. (1997)
            factor:
              value: 0.028 mg/kg
              interval: [0.014, 0.56]
              erratum:
                printed: 0.56 as the upper bound
                note: Twice the value, the rule of the other metals, gives 0.056. The printed bound is kept.
                doubtful: true
          As: {factor: {value: 0.013 mg/kg, interval: [0.0065, 0.026]}, reference: Turn et al. (1997)}
          Cr: {factor: {value: 0.100 mg/kg, interval: [0.05, 0.2]}, reference: Turn et al. (1997)}
          Cu: {factor: {value: 0.054 mg/kg, interval: [0.027, 0.108]}, reference: Turn et al. (1997)}
          Ni: {factor: {value: 0.036 mg/kg, interval: [0.018, 0.072]}, reference: Turn et al. (1997)}
          Se: {factor: {value: 0.028 mg/kg, interval: [0.014, 0.056]}, reference: Turn et al. (1997)}
          Zn: {factor: {value: 0.840 mg/kg, interval: [0.42, 1.68]}, reference: Turn et al. (1997)}
          PCDD/F: {factor: {notation: NE, reason: Table 3-5 lists it as not estimated.}}
          BaP: {factor: {value: 7.162 mg/kg, interval: [3.581, 14.325]}, reference: Jenkins et al. (1996b)}
          BbF: {factor: {value: 3.495 mg/kg, interval: [1.747, 6.989]}, reference: Jenkins et al. (1996b)}
          BkF: {factor: {value: 2.138 mg/kg, interval: [1.069, 4.275]}, reference: Jenkins et al. (1996b)}
          IcdP: {factor: {value: 2.415 mg/kg, interval: [1.208, 4.831]}, reference: Jenkins et al. (1996b)}
      rice:
        source: guidebook Table 3-6
        rows:
          NOx: {factor: {value: 0.0024, interval: [0.0018, 0.0028]}, reference: Jenkins et al. (1996)}
          CO: {factor: {value: 0.0589, interval: [0.0314, 0.0987]}, reference: Jenkins et al. (1996)}
          NMVOC: {factor: {value: 0.0063, interval: [0.0034, 0.0117]}, reference: Jenkins et al. (1996)}
          SOx: {factor: {value: 0.0003, interval: [0.0001, 0.0006]}, reference: Jenkins et al. (1996)}
          NH3: {factor: {value: 0.0024, interval: [0.0012, 0.0036], drawn_together: NH3}, reference: Lee and Atkins (1994)}
          TSP: {factor: {value: 0.0058, interval: [0.0035, 0.0078]}, reference: Jenkins et al. (1996)}
          PM10: {factor: {value: 0.0058, interval: [0.0035, 0.0077]}, reference: Jenkins et al. (1996)}
          PM2.5: {factor: {value: 0.0055, interval: [0.0031, 0.0074]}, reference: Jenkins et al. (1996)}
          BC: {factor: {value: 500 mg/kg, interval: [150, 1000], drawn_together: wheat BC}, reference: Turn et al. (1997)}
          Pb: {factor: {value: 0.072 mg/kg, interval: [0.036, 0.144]}, reference: Turn et al. (1997)}
          Cd: {factor: {value: 0.16 mg/kg, interval: [0.08, 0.32]}, reference: Turn et al. (1997)}
          Hg: {factor: {value: 0.033 mg/kg, interval: [0.0165, 0.066]}, reference: Turn et al. (1997)}
          As:
            reference: Turn et al. (1997)
            factor:
              value: 0.091 mg/kg
              interval: [0.0455, 0.182]
              erratum:
                printed: 0.091, with 0.00455 to 0.0182 as the interval
                note: The interval is centred on 0.0091, so the value may be ten times too large. It is kept, with half to twice the value as its interval.
                doubtful: true
          Cr: {factor: {value: 0.10 mg/kg, interval: [0.05, 0.2]}, reference: Turn et al. (1997)}
          Cu: {factor: {value: 0.088 mg/kg, interval: [0.044, 0.176]}, reference: Turn et al. (1997)}
          Ni: {factor: {value: 0.045 mg/kg, interval: [0.0225, 0.09]}, reference: Turn et al. (1997)}
          Se: {factor: {value: 0.048 mg/kg, interval: [0.024, 0.096]}, reference: Turn et al. (1997)}
          Zn: {factor: {value: 0.92 mg/kg, interval: [0.46, 1.84]}, reference: Turn et al. (1997)}
          PCDD/F: {factor: {notation: NE, reason: Table 3-6 lists it as not estimated.}}
          BaP: {factor: {value: 0.072 mg/kg, interval: [0.026, 0.144]}, reference: Jenkins et al. (1996b)}
          BbF: {factor: {value: 0.120 mg/kg, interval: [0.060, 0.239]}, reference: Jenkins et al. (1996b)}
          BkF: {factor: {value: 0.088 mg/kg, interval: [0.044, 0.176]}, reference: Jenkins et al. (1996b)}
          IcdP: {factor: {value: 0.055 mg/kg, interval: [0.028, 0.110]}, reference: Jenkins et al. (1996b)}
