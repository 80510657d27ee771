# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-11b

tables:
  biomes:
    title: {en: Biome characteristics, ru: Характеристики биомов}
    source: guidebook Table 3-2
    reference: Seiler and Crutzen (1980)
    columns:
      biomass: {unit: kg/m2, title: {en: Total biomass (B), ru: Биомасса (B)}}
      above_ground: {unit: "1", max: 1, title: {en: Share above ground (α), ru: Надземная доля (α)}}
      burning_efficiency: {unit: "1", max: 1, title: {en: Burning efficiency (β), ru: Эффективность сгорания (β)}}
    rows:
      boreal:
        title: {en: Boreal forest, ru: Северный лес}
        aliases: [taiga, бореальный, бореальный лес, тайга]
        biomass: 25
        above_ground: 0.75
        burning_efficiency: 0.2
      temperate:
        title: {en: Temperate forest, ru: Лес умеренной зоны}
        aliases: [умеренный, умеренный лес]
        biomass: 35
        above_ground: 0.75
        burning_efficiency: 0.2
      mediterranean:
        title: {en: Mediterranean forest, ru: Средиземноморский лес}
        aliases: [средиземноморский]
        reference: Spain's Corinair 1990-1993 inventory; Rodriguez Murillo (1994)
        biomass: 15
        above_ground: 0.75
        burning_efficiency: 0.25
      shrubland:
        title: {en: Shrubland, ru: Кустарники}
        aliases: [shrub, shrubs, scrub, scrubland, кустарник, "местность, покрытая кустарником"]
        biomass:
          value: 7.5
          erratum:
            printed: «Лесной район» (forest district) as the name of this row
            note: The row is shrubland. It reproduces Table 3-7.
        above_ground: 0.64
        burning_efficiency: &european_efficiency
          value: 0.5
          reference: the chapter's own judgement for Europe
          note: Seiler and Crutzen (1980) give 0.8 for tropical biomes.
      grassland:
        title: {en: Grassland or steppe, ru: Луг (степь)}
        aliases: [grass, steppe, grassland / steppe, луг, степь, трава, трава/степь]
        biomass: 2
        above_ground: 0.36
        burning_efficiency: *european_efficiency

  fuel_models:
    title: {en: Dry fuel loads of the NFDRS models, ru: Запас топлива по моделям NFDRS}
    source: guidebook Table 2-1
    reference: Burgan (1988); Barbosa et al. (2009)
    columns:
      fine: &inferred {unit: t/ha, note: The column's head is lost in print; its name is an inference.}
      small: *inferred
      large: *inferred
      live: *inferred
      duff: *inferred
      total: {unit: t/ha, title: {en: Total fuel load, ru: Общий запас топлива}}
    rows:
      C: {fine: 3.14, small: 0, large: 0, live: 3.59, duff: 4.03, total: 10.8,
          title: {en: "Forest: open conifers with perennial grasses and low shrubs", ru: "Лес: редкие хвойные с многолетними травами"}}
      D: {fine: 6.72, small: 0, large: 0, live: 8.97, duff: 3.36, total: 19.1,
          title: {en: "Forest: pines over shrubs", ru: "Лес: сосны с кустарниковым ярусом"}}
      F: {fine: 10.1, small: 3.36, large: 0, live: 17.9, duff: 5.6, total: 37,
          title: {en: "Forest: sclerophyllous oak", ru: "Лес: жестколистные дубравы"}}
      H: {fine: 5.6, small: 4.48, large: 4.48, live: 2.24, duff: 4.48, total: 21.3,
          title: {en: "Forest: short-needled conifers with sparse undergrowth and thin litter", ru: "Лес: короткохвойный, с редким подлеском"}}
      O: {fine: 11.2, small: 6.72, large: 4.48, live: 15.7, duff: 7.85, total: 46,
          title: {en: "Forest: broad-leaved, with oak and cork oak", ru: "Лес: лиственный, с дубом и пробковым дубом"}}
      P: {fine: 4.48, small: 1.12, large: 0, live: 2.24, duff: 2.24, total: 10.1,
          title: {en: "Forest: conifers with Iberian-Atlantic oak and ash, and Cantabrian beech", ru: "Лес: хвойный, с дубом, ясенем и буком"}}
      R: {fine: 2.24, small: 1.12, large: 0, live: 2.24, duff: 1.12, total: 6.72,
          title: {en: "Forest: broad-leaved", ru: "Лес: широколиственный"}}
      A: {fine: 0.45, small: 0, large: 0, live: 0.67, duff: 0.45, total: 1.57,
          title: {en: "Grass or crops: annual grasses and low shrubs", ru: "Луг: однолетние травы и полукустарники"}}
      L: {fine: 0.56, small: 0, large: 0, live: 1.12, duff: 0.56, total: 2.24,
          title: {en: "Grass or crops: perennial grasses", ru: "Луг: многолетние травы"}}
      S: {fine: 2.24, small: 1.12, large: 1.12, live: 2.24, duff: 3.36, total: 10.1,
          title: {en: "Grass or crops: sparse vegetation", ru: "Луг: скудная растительность"}}
      X: {fine: 0.45, small: 0, large: 0, live: 0.67, duff: 0.45, total: 1.57,
          title: {en: "Grass or crops: land that is not forest", ru: "Луг: нелесные земли"}}
      N: {fine: 6.72, small: 0, large: 0, live: 4.48, duff: 4.48, total: 15.7,
          title: {en: "Shrubland: inland and coastal marshes", ru: "Кустарники: внутренние и прибрежные болота"}}
      T: {fine: 3.36, small: 0, large: 0, live: 6.72, duff: 2.24, total: 12.3,
          title: {en: "Shrubland: transitional scrub", ru: "Кустарники: переходные насаждения"}}

  fuels:
    title: {en: Fire and fuel configurations, ru: Конфигурации пожара и топлива}
    source: guidebook Table 3-9
    rows:
      hardwood_slash:
        title: {en: "Broadcast logging slash: hardwood", ru: "Порубочные остатки: твёрдолиственные породы"}
        aliases: [hardwood, твердолиственные]
      short_needle_slash:
        title: {en: "Broadcast logging slash: short-needled conifers", ru: "Порубочные остатки: короткохвойные породы"}
        aliases: [short needle conifer slash, короткие иглы]
      long_needle_slash:
        title: {en: "Broadcast logging slash: long-needled conifers", ru: "Порубочные остатки: длиннохвойные породы"}
        aliases: [long needle conifer slash, длинные иглы]
      piled_slash:
        title: {en: "Dozer-piled conifer slash: no mineral soil", ru: "Хвойные остатки в валах: без минеральной почвы"}
      piled_slash_mineral_soil:
        title: {en: "Dozer-piled conifer slash: 10 to 30 % mineral soil", ru: "Хвойные остатки в валах: 10-30 % минеральной почвы"}
      piled_slash_organic_soil:
        title: {en: "Dozer-piled conifer slash: 25 % organic soil", ru: "Хвойные остатки в валах: 25 % органической почвы"}
      juniper:
        title: {en: "Range fire: juniper", ru: "Степной пожар: можжевельник"}
        aliases: [juniper slash, можжевельник]
      sagebrush:
        title: {en: "Range fire: sagebrush", ru: "Степной пожар: полынь"}
        aliases: [полынь]
      shrub_communities:
        title: {en: "Range fire: shrub communities", ru: "Степной пожар: кустарниковые сообщества"}
        aliases: [кустарниковые сообщества]
      pine:
        title: {en: "Line fire: long-needled conifers (pine)", ru: "Линия огня: длиннохвойные (сосна)"}
        aliases: [сосна]
      palmetto:
        title: {en: "Line fire: palmetto and gallberry", ru: "Линия огня: пальметта и чернильный орешек"}
        aliases: [gallberry, пальметта]
      chaparral:
        title: {en: "Line fire: chaparral", ru: "Линия огня: чапараль"}
        aliases: [чапараль, чаппараль]
      grassland:
        title: {en: "Line fire: grassland", ru: "Линия огня: луга"}
        aliases: [grass, grasslands, луг, луга]

  phases:
    title: {en: Phases of a fire, ru: Фазы пожара}
    source: guidebook Table 3-9
    rows:
      flaming: {title: {en: Flaming, ru: Пламенное горение}, aliases: [F, пылающий]}
      smouldering: {title: {en: Smouldering, ru: Тление}, aliases: [S, smoldering, тлеющий]}
      fire: {title: {en: Whole fire, ru: Весь пожар}, aliases: [пожар]}
      heading: {title: {en: Heading fire line, ru: Огонь по ветру}}
      backing: {title: {en: Backing fire line, ru: Огонь против ветра}}

  pollutants:
    title: {en: Pollutants, ru: Загрязнители}
    rows:
      NOx: {title: {en: Nitrogen oxides, ru: Оксиды азота}}
      CO: {title: {en: Carbon monoxide, ru: Оксид углерода}}
      NMVOC: {title: {en: Non-methane volatile organic compounds, ru: НМЛОС}}
      SOx: {title: {en: Sulphur oxides, ru: Оксиды серы}}
      NH3: {title: {en: Ammonia, ru: Аммиак}}
      CH4: {title: {en: Methane, ru: Метан}}
      N2O: {title: {en: Nitrous oxide, ru: Закись азота}}
      TSP: {title: {en: Total suspended particles, ru: ОКВЧ}}
      PM10: {title: {en: Particles under 10 µm, ru: ТЧ10}}
      PM2.5: {title: {en: Particles under 2.5 µm, ru: "ТЧ2,5"}}
