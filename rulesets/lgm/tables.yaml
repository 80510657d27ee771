# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: lgm

tables:
  fuels:
    title: {en: Composition of the dry fuel, ru: Химический состав сухого материала}
    source: paper Table 1
    reference: E. V. Konev
    columns:
      carbon: &element {unit: "%", max: 100}
      hydrogen: *element
      oxygen: *element
      nitrogen: *element
      aerosol_ratio:
        title: {en: Organic to inorganic carbon in the aerosol, ru: Отношение органического углерода к неорганическому}
        unit: "1"
        source: paper Table 3
        reference: the paper's own measurements
    rows:
      sedge:
        title: {en: Sedge, ru: Осочка}
        carbon: 47.9
        hydrogen: 5.51
        oxygen: 39.37
        nitrogen: 1.64
        aerosol_ratio: 4.1
      birch_leaves:
        title: {en: Birch leaves, ru: Листья берёзы}
        carbon: 49.36
        hydrogen: 6.28
        oxygen: 42.59
        nitrogen: 1.6
        aerosol_ratio: 18.2
      schreber_moss:
        title: {en: Schreber's moss, ru: Мох Шребера}
        aliases: [moss, мох]
        carbon: 50.11
        hydrogen: 5.77
        oxygen:
          value: 39.69
          erratum:
            printed: 39.69, but 1.43 kg of oxygen per kg, which 36.69 would give
            note: The composition is used as printed.
        nitrogen: 1.43
        aerosol_ratio: 4.95
      cowberry:
        title: {en: Cowberry, ru: Брусника}
        carbon: 52.7
        hydrogen: 6.1
        oxygen: 36.71
        nitrogen: 0.89
        aerosol_ratio: &no_ratio {notation: NE, reason: Table 3 has no ratio of organic to inorganic carbon for this fuel.}
      pine_needles_old:
        title: {en: Old pine needles, ru: Хвоя сосны (многолетняя)}
        carbon: 53.1
        hydrogen: 5.9
        oxygen: 34.47
        nitrogen: 1.03
        aerosol_ratio: 7.7
      pine_needles_young:
        title: {en: Young pine needles, ru: Хвоя сосны (однолетняя)}
        carbon: 53.1
        hydrogen: 5.9
        oxygen: 34.33
        nitrogen: 1.17
        aerosol_ratio: 2.6
      lichen:
        title: {en: Lichen, ru: Лишайник}
        carbon: 45.4
        hydrogen: 6.0
        oxygen: 45.8
        nitrogen: 0.3
        aerosol_ratio: *no_ratio
      ledum:
        title: {en: Ledum, ru: Багульник}
        carbon: 54.7
        hydrogen:
          value: 6.8
          erratum:
            printed: 6.8, but 1.60 kg of oxygen per kg, which 6.1 would give
            note: The composition is used as printed.
        oxygen: 34.86
        nitrogen: 0.94
        aerosol_ratio: *no_ratio
      litter:
        title: {en: Forest litter, ru: Лесная подстилка}
        aliases: [подстилка]
        carbon: 49.6
        hydrogen: 5.2
        oxygen: 33.88
        nitrogen: 0.92
        aerosol_ratio: *no_ratio

  intensities:
    title: {en: The two experimental fires, ru: Два экспериментальных пожара}
    source: paper Table 4
    columns:
      moss_burnt: {unit: kg, above: 0, title: {en: Moss burnt, ru: Сгорело мха}}
    rows:
      low: {title: {en: Low intensity, ru: Низкоинтенсивный}, aliases: [низкая], moss_burnt: 11853}
      high: {title: {en: High intensity, ru: Высокоинтенсивный}, aliases: [высокая], moss_burnt: 12591}

  gases:
    title: {en: Gases, ru: Газы}
    rows:
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      CO2: {title: {en: Carbon dioxide, ru: Диоксид углерода}}
      CH4: {title: {en: Methane, ru: Метан}}
      C2H4: {title: {en: Ethene, ru: Этилен}}
      C2H2: {title: {en: Ethyne, ru: Ацетилен}}
      C2H6: {title: {en: Ethane, ru: Этан}}
      C3H6: {title: {en: Propene, ru: Пропилен}}
      C3H8: {title: {en: Propane, ru: Пропан}}

  moss_gases:
    title: {en: Gases from the moss of the experimental fires, ru: Газы от сгорания мха в экспериментах}
    source: paper Table 5
    keys: [intensities, gases]
    columns: {emitted: kg}
    sections:
      low:
        rows:
          CO: {emitted: 4391}
          CO2: {emitted: 13757}
          CH4: {emitted: 361}
          C2H4: {emitted: 51, note: &inferred The name of this gas is inferred from a damaged heading.}
          C2H2: {emitted: 7, note: *inferred}
          C2H6: {emitted: 24, note: *inferred}
          C3H6: {emitted: 16, note: *inferred}
          C3H8: {emitted: 12, note: *inferred}
      high:
        rows:
          CO: {emitted: 4112}
          CO2: {emitted: 13487}
          CH4: {emitted: 303}
          C2H4: {emitted: 34, note: *inferred}
          C2H2: {emitted: 3, note: *inferred}
          C2H6: {emitted: 21, note: *inferred}
          C3H6: {emitted: 15, note: *inferred}
          C3H8: {emitted: 7, note: *inferred}
