# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: ggo

inputs:
  emission_rate: {title: {en: Emission rate (M), ru: Мощность выброса (M)}, unit: g/s}
  height: {title: {en: Height of the source (H), ru: Высота источника (H)}, unit: m, aliases: [высота]}
  diameter: {title: {en: Diameter of the mouth (D), ru: Диаметр устья (D)}, unit: m, aliases: [диаметр]}
  exit_speed: {title: {en: Exit speed (w0), ru: Скорость выхода (w0)}, unit: m/s}
  overheat: {title: {en: Excess over the air's temperature (ΔT), ru: Перегрев (ΔT)}, unit: K, min: null, aliases: [перегрев]}
  region: {title: {en: Region, ru: Регион}, description: Gives the stratification., row_of: regions, optional: true}
  stratification:
    title: {en: Stratification (A), ru: Коэффициент стратификации (A)}
    unit: "1"
    above: 0
    default:
      source: ond86, the coefficient A
      cases:
        - {when: given(region), because: The region is given., formula: region.stratification}
        - {because: neither it nor the region is given, refuse: Give stratification or region.}
  particles: {title: {en: What is emitted, ru: Вид примеси}, description: Gives the settling., row_of: particle_kinds, default: fine}
  settling:
    title: {en: Settling (F), ru: Коэффициент оседания (F)}
    unit: "1"
    min: 1
    max: 3
    default: {formula: particles.settling, source: "ond86, the coefficient F"}
  terrain:
    title: {en: Terrain (η), ru: Коэффициент рельефа (η)}
    unit: "1"
    above: 0
    default: {value: 1, note: Flat ground., source: "ond86, the coefficient η"}
  distance:
    title: {en: Distance downwind (x), ru: Расстояние по ветру (x)}
    unit: m
    min: null
    aliases: [расстояние]
    default: {notation: NE, reason: No distance is given., source: ond86}
  offset:
    title: {en: Distance across the wind (y), ru: Расстояние поперёк ветра (y)}
    unit: m
    min: null
    default: {value: 0, note: On the axis of the plume., source: ond86}
  wind_speed:
    title: {en: Wind speed (u), ru: Скорость ветра (u)}
    unit: m/s
    above: 0
    default: {formula: um, source: "ond86, the dangerous wind"}
  max_wind_speed:
    title: {en: Strongest wind of the site, ru: Наибольшая скорость ветра}
    unit: m/s
    above: 0
    max: 50
    default: {value: 6, source: An assumption of Burnbook; give the site's own}
  background:
    title: {en: Background concentration, ru: Фоновая концентрация}
    unit: mg/m3
    aliases: [фон]
    default: {value: 0, source: ond86}
  substance: {title: {en: Substance, ru: Вещество}, description: Gives the limit., row_of: substances, optional: true}
  limit:
    title: {en: Limit on the concentration, ru: ПДК}
    unit: mg/m3
    above: 0
    default:
      source: limits
      cases:
        - {when: given(substance), because: The substance is given., formula: substance.limit}
        - {because: Neither a limit nor a substance is given., notation: NE}

constants:
  least_wind: {title: Weakest wind that the norm covers, value: 0.5 m/s, above: 0, source: ond86}
  pi: {value: 3.141592653589793, source: The ratio of a circle's circumference to its diameter}

tables:
  regions:
    title: {en: Stratification by region, ru: Коэффициент A по регионам}
    source: ond86, the coefficient A
    columns: {stratification: {unit: "1", above: 0}}
    rows:
      central:
        title: {en: "The Moscow, Tula, Ryazan, Vladimir, Kaluga and Ivanovo regions", ru: Центральные области}
        aliases: [Moscow, Tula, Ryazan, Vladimir, Kaluga, Ivanovo,
                  Московская, Тульская, Рязанская, Владимирская, Калужская, Ивановская, Московская область]
        stratification: 140
      north_of_52:
        title: {en: The rest of European Russia and the Urals north of 52° N, ru: Европейская часть и Урал севернее 52° с. ш.}
        stratification: 160
      from_50_to_52:
        title: {en: European Russia and the Urals from 50° to 52° N, ru: Европейская часть и Урал от 50° до 52° с. ш.}
        stratification: 180
      south_and_asia:
        title: {en: "South of 50° N, the Lower Volga and Asian Russia", ru: "Южнее 50° с. ш., Нижнее Поволжье и азиатская часть"}
        aliases: [south of 50, Lower Volga, Asian Russia, Нижнее Поволжье]
        stratification: 200
      transbaikal:
        title: {en: Buryatia and Zabaykalsky Krai, ru: Бурятия и Забайкальский край}
        aliases: [Buryatia, Zabaykalsky Krai, Бурятия, Забайкальский край]
        stratification: 250

  particle_kinds:
    title: {en: Settling by kind of emission, ru: Коэффициент F по виду примеси}
    source: ond86, the coefficient F
    columns: {settling: {unit: "1", min: 1, max: 3}}
    rows:
      fine: {title: {en: Gas or fine aerosol, ru: Газ или мелкодисперсный аэрозоль}, aliases: [gas, газ], settling: 1}
      well_cleaned_dust: {title: {en: Dust cleaned by 90 % or more, ru: Пыль при очистке от 90 %}, settling: 2}
      cleaned_dust: {title: {en: Dust cleaned by 75 to 90 %, ru: Пыль при очистке от 75 до 90 %}, settling: 2.5}
      dust: {title: {en: Dust cleaned less or not at all, ru: Пыль при меньшей очистке или без неё}, settling: 3}

  substances:
    title: {en: One-off limits, ru: Максимальные разовые ПДК}
    source: limits
    columns: {limit: {unit: mg/m3, above: 0}}
    rows:
      suspended_matter: {title: {en: Suspended matter, ru: Взвешенные вещества}, aliases: [TSP], limit: 0.5}
      PM10: {title: {en: Particles under 10 µm, ru: ТЧ10}, limit: 0.3}
      PM2.5: {title: {en: Particles under 2.5 µm, ru: "ТЧ2,5"}, limit: 0.16}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}, limit: 5}

methods:
  dispersion:
    title: {en: Ground concentration from one source (OND-86), ru: Приземная концентрация от одного источника (ОНД-86)}
    description: >-
      The hot branch and s1 are confirmed by the norm's printed examples; the cold and weak
      branches, r, p and s2 only by agreement between implementations and by continuity.
    source: ond86
    steps:
      H: {title: Height that counts, formula: "max(height, 2 [m])", unit: m}
      V1: {title: Outflow, formula: pi * diameter ^ 2 * exit_speed / 4, unit: m3/s}
      f:
        formula: 1000 * exit_speed ^ 2 * diameter / (H ^ 2 * overheat)
        in_units: {exit_speed: m/s, diameter: m, H: m, overheat: K}
      vm:
        formula: 0.65 * cbrt(V1 * overheat / H)
        in_units: {V1: m3/s, overheat: K, H: m}
        unit: m/s
      v_cold: {title: v′, formula: 1.3 * exit_speed * diameter / H, unit: m/s}
      fe: {formula: 800 * v_cold ^ 3, in_units: {v_cold: m/s}}
      hot: {title: Whether the source is hot, formula: overheat >= 0.5 K and f < 100}
      v:
        unit: m/s
        cases:
          - {when: hot, because: The source is hot., formula: vm}
          - {because: The source is cold., formula: v_cold}
      weak: {title: Whether the plume hardly rises, formula: "v < 0.5 [m/s]"}
      strong: {title: Whether the plume rises strongly, formula: "v > 2 [m/s]"}
      g: {formula: "min(f, fe)"}
      m: {formula: 1 / (0.67 + 0.1 * sqrt(g) + 0.34 * cbrt(g))}
      n:
        in_units: {v: m/s}
        cases:
          - {when: "v >= 2 [m/s]", because: v is 2 m/s or more., formula: 1}
          - {because: v is from 0.5 to 2 m/s., formula: 0.532 * v ^ 2 - 2.13 * v + 3.13}
      Cm:
        title: {en: Greatest concentration (Cm), ru: Максимальная концентрация (Cm)}
        unit: mg/m3
        in_units: {emission_rate: g/s, H: m, V1: m3/s, overheat: K, diameter: m}
        cases:
          - when: hot and weak
            because: A hot source with a weak plume.
            formula: stratification * emission_rate * settling * 2.86 * m * terrain / H ^ (7/3)
          - when: hot
            because: A hot source.
            formula: stratification * emission_rate * settling * m * n * terrain / (H ^ 2 * cbrt(V1 * overheat))
          - when: weak
            because: A cold source with a weak plume.
            formula: stratification * emission_rate * settling * 0.9 * terrain / H ^ (7/3)
          - because: A cold source.
            formula: stratification * emission_rate * settling * n * terrain * diameter / (8 * V1 * H ^ (4/3))
      d:
        in_units: {v: m/s}
        cases:
          - {when: hot and weak, because: A hot source with a weak plume., formula: 2.48 * (1 + 0.28 * cbrt(fe))}
          - {when: hot and strong, because: A hot source with a strong plume., formula: 7 * sqrt(v) * (1 + 0.28 * cbrt(f))}
          - {when: hot, because: A hot source., formula: 4.95 * v * (1 + 0.28 * cbrt(f))}
          - {when: weak, because: A cold source with a weak plume., formula: 5.7}
          - {when: strong, because: A cold source with a strong plume., formula: 16 * sqrt(v)}
          - {because: A cold source., formula: 11.4 * v}
      xm:
        title: {en: Distance of the greatest concentration (xm), ru: Расстояние до максимума (xm)}
        formula: (5 - settling) * d * H / 4
        unit: m
      um:
        title: {en: Dangerous wind speed (um), ru: Опасная скорость ветра (um)}
        unit: m/s
        cases:
          - {when: weak, because: A weak plume., formula: "0.5 [m/s]"}
          - {when: not strong, because: v is from 0.5 to 2 m/s., formula: v}
          - {when: hot, because: A hot source with a strong plume., formula: v * (1 + 0.12 * sqrt(f))}
          - {because: A cold source with a strong plume., formula: 2.2 * v}
      q: {formula: wind_speed / um}
      r:
        cases:
          - {when: q <= 1, because: The wind is no stronger than the dangerous one., formula: 0.67 * q + 1.67 * q ^ 2 - 1.34 * q ^ 3}
          - {because: The wind is stronger than the dangerous one., formula: 3 * q / (2 * q ^ 2 - q + 2)}
      p:
        note: Some programs have the third power for the fifth, which makes p jump at q = 0.25.
        cases:
          - {when: q <= 0.25, because: The wind is far weaker than the dangerous one., formula: 3}
          - {when: q <= 1, because: The wind is no stronger than the dangerous one., formula: 8.43 * (1 - q) ^ 5 + 1}
          - {because: The wind is stronger than the dangerous one., formula: 0.32 * q + 0.68}
      t: {formula: distance / (p * xm)}
      s1_high:
        title: s1 of a source of 10 m or more
        cases:
          - {when: t <= 1, because: Before the maximum., formula: 3 * t ^ 4 - 8 * t ^ 3 + 6 * t ^ 2}
          - {when: t <= 8, because: Beyond the maximum., formula: 1.13 / (0.13 * t ^ 2 + 1)}
          - {when: settling <= 1.5, because: "Far away, for what hardly settles.", formula: t / (3.58 * t ^ 2 - 35.2 * t + 120)}
          - {because: "Far away, for dust that settles.", formula: 1 / (0.1 * t ^ 2 + 2.47 * t - 17.8)}
      s1:
        title: Fall along the wind
        in_units: {H: m}
        cases:
          - when: H < 10 [m] and t < 1
            because: A low source, before the maximum.
            formula: 0.125 * (10 - H) + 0.125 * (H - 2) * s1_high
          - {because: The source is high or the maximum is passed., formula: s1_high}
      k:
        formula: min(wind_speed, 5) * (offset / distance) ^ 2
        in_units: {wind_speed: m/s, offset: m, distance: m}
      s2: {title: Fall across the wind, formula: (1 + 5 * k + 12.8 * k ^ 2 + 17 * k ^ 3 + 45.1 * k ^ 4) ^ -2}
    curve: {output: concentration, across: distance, peak: max_distance, limit: limit, background: background}
    outputs:
      - {name: max_concentration, title: {en: Greatest concentration, ru: Максимальная концентрация}, formula: Cm, unit: mg/m3}
      - {name: max_distance, title: {en: Its distance, ru: Расстояние до максимума}, formula: xm, unit: m}
      - {name: dangerous_wind, title: {en: Its wind speed, ru: Опасная скорость ветра}, formula: um, unit: m/s}
      - name: concentration
        title: {en: Concentration from the source, ru: Концентрация от источника}
        unit: mg/m3
        cases:
          - {when: distance <= 0, because: The point is not downwind., formula: 0}
          - {because: The point is downwind., formula: Cm * r * s1 * s2}
      - name: share_of_limit
        title: {en: Share of the limit with the background, ru: Доля ПДК с учётом фона}
        formula: (concentration + background) / limit
    checks:
      - when: given(wind_speed) and wind_speed < least_wind
        code: wind-outside-norm
        warn: The wind is weaker than the norm covers, so its formulas may not hold.
        cure: Give a wind of least_wind or more.
        source: ond86
      - when: given(wind_speed) and wind_speed > max_wind_speed
        code: wind-outside-norm
        warn: The wind is stronger than the site's upper speed, past which the norm is not applied.
        cure: If the site has such winds, give max_wind_speed.
        source: ond86
