# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-3f

tables:
  crops:
    title: {en: Defaults for the residue burnt, ru: Значения по умолчанию для расчёта остатков}
    # A cell that is left out is taken from wheat.
    columns:
      residue_ratio:
        title: {en: Residue per crop harvested (s), ru: Отношение остатков к урожаю (s)}
        unit: "1"
        optional: true
        source: guidebook Table 3-2
        reference: IPCC (2000); Strehler and Stützle (1987)
      yield:
        title: {en: Fresh yield (Y), ru: Урожайность (Y)}
        unit: t/ha
        optional: true
        source: guidebook section 3.2.3
        reference: IPCC (2006)
      combustion_factor:
        title: {en: Combustion factor (Cf), ru: Коэффициент сгорания (Cf)}
        unit: "1"
        max: 1
        optional: true
        source: guidebook section 3.2.3
        reference: IPCC (2006)
    rows:
      wheat:
        title: {en: Wheat, ru: Пшеница}
        aliases: [winter wheat, spring wheat, durum wheat, озимая пшеница, яровая пшеница]
        residue_ratio: 1.3
        yield:
          value: 3.6
          erratum: &yield_unit
            printed: kg/ha as the unit of Y
            note: The default yields are in t/ha.
        combustion_factor: 0.9
      barley:
        title: {en: Barley, ru: Ячмень}
        residue_ratio: 1.2
      maize:
        title: {en: Maize, ru: Кукуруза}
        aliases: [corn, maize (corn), grain maize]
        residue_ratio: 1.0
        yield: {value: 11.8, erratum: *yield_unit}
        combustion_factor: 0.8
      oats:
        title: {en: Oats, ru: Овёс}
        aliases: [oat]
        residue_ratio: 1.3
      rye:
        title: {en: Rye, ru: Рожь}
        residue_ratio: 1.6
      rice:
        title: {en: Rice, ru: Рис}
        aliases: [paddy, paddy rice, "rice, paddy"]
        residue_ratio: 1.4
        yield: {value: 4.6, erratum: *yield_unit}
        combustion_factor: 0.8
      peas:
        title: {en: Peas, ru: Горох}
        aliases: [pea, "peas, dry"]
        residue_ratio: 1.5
      beans:
        title: {en: Beans, ru: Фасоль}
        aliases: [bean, "beans, dry"]
        residue_ratio: 2.1
      soya:
        title: {en: Soya, ru: Соя}
        aliases: [soy, soybean, soybeans, soya beans]
        residue_ratio: 2.1
      other:
        title: {en: Any other crop, ru: Прочие культуры}
        aliases: [other crops, прочие, другие]

  pollutants:
    title: {en: Pollutants, ru: Загрязнители}
    rows:
      NOx: {title: {en: Nitrogen oxides, ru: Оксиды азота}}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      NMVOC: {title: {en: Non-methane volatile organic compounds, ru: НМЛОС}}
      SOx: {title: {en: Sulphur oxides, ru: Оксиды серы}}
      NH3: {title: {en: Ammonia, ru: Аммиак}}
      TSP: {title: {en: Total suspended particles, ru: ОКВЧ}}
      PM10: {title: {en: Particles under 10 µm, ru: ТЧ10}}
      PM2.5: {title: {en: Particles under 2.5 µm, ru: "ТЧ2,5"}}
      BC: {title: {en: Black carbon, ru: Чёрный углерод}}
      Pb: {title: {en: Lead, ru: Свинец}}
      Cd: {title: {en: Cadmium, ru: Кадмий}}
      Hg: {title: {en: Mercury, ru: Ртуть}}
      As: {title: {en: Arsenic, ru: Мышьяк}}
      Cr: {title: {en: Chromium, ru: Хром}}
      Cu: {title: {en: Copper, ru: Медь}}
      Ni: {title: {en: Nickel, ru: Никель}}
      Se: {title: {en: Selenium, ru: Селен}}
      Zn: {title: {en: Zinc, ru: Цинк}}
      PCDD/F: {title: {en: Dioxins and furans (I-TEQ), ru: ПХДД/Ф (I-TEQ)}}
      BaP: {title: {en: Benzo(a)pyrene, ru: Бензо(а)пирен}}
      BbF: {title: {en: Benzo(b)fluoranthene, ru: Бензо(b)флуорантен}}
      BkF: {title: {en: Benzo(k)fluoranthene, ru: Бензо(k)флуорантен}}
      IcdP: {title: {en: "Indeno(1,2,3-cd)pyrene", ru: "Индено(1,2,3-cd)пирен"}}
