# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: ggo

constants:
  farthest: {title: Farthest distance that is tried, value: 100000 m, above: 0, source: A bound of Burnbook's search}

methods:
  slash-site:
    title: {en: Fly ash round a site of burning piles, ru: Летучая зола вокруг участка с кострищами}
    description: >-
      The piles stand on a regular grid over a square site. Their concentrations are added at one
      shared wind, and the worst point, direction and speed are taken at each distance from the edge.
    source: paper, with ond86 for each pile
    inputs:
      wood_burnt: {default: {value: 1, source: &conditions "paper, the conditions of the calculation"}}
      piles: {default: {value: 25, source: *conditions}}
      area:
        title: {en: Area of the site, ru: Площадь участка}
        unit: ha
        above: 0
        aliases: [site area, площадь]
        default: {value: 4, source: *conditions}
      region: {default: {value: central, source: *conditions}}
      stratification: {default: {formula: region.stratification, source: "ond86, the coefficient A"}}
      particles: {default: {value: dust, source: "ond86, the coefficient F"}}
      height: {default: {value: 2, note: &geometry The paper prints no geometry of its source., source: "ond86, for a source on the ground"}}
      diameter: &no_outflow {default: {value: 0, note: *geometry, source: "An assumption of Burnbook: no outflow"}}
      exit_speed: *no_outflow
      overheat: *no_outflow
      substance: {default: {value: suspended_matter, source: limits}}
      limit: {default: {formula: substance.limit, source: limits}}
      distance:
        title: {en: Distance from the site's edge, ru: Расстояние от края участка}
        default: {value: 100, source: "paper, the conclusion"}
    steps:
      pile_rate: {title: Emission rate of one pile, formula: ash_per_pile / duration, unit: g/s, source: "paper, the formula for fly ash"}
    computed:
      from: [piles, area, pile_rate, height, diameter, exit_speed, overheat, stratification, settling,
             terrain, least_wind, max_wind_speed, distance, farthest, background, limit]
      uses: [dispersion]
      values:
        safe_distance:
          title: {en: Distance from the edge beyond which the limit is kept, ru: Безопасное расстояние от края участка}
          unit: m
          missing: The limit is exceeded at every distance that is tried.
        concentration: {title: {en: Worst concentration at the distance, ru: Наибольшая концентрация на расстоянии}, unit: mg/m3}
        worst_wind_speed: {title: {en: Its wind speed, ru: Скорость ветра при ней}, unit: m/s}
        concentration_0m: {title: {en: Worst concentration at 0 m, ru: Наибольшая концентрация в 0 м}, unit: mg/m3}
        concentration_25m: {title: {en: Worst concentration at 25 m, ru: Наибольшая концентрация в 25 м}, unit: mg/m3}
        concentration_50m: {title: {en: Worst concentration at 50 m, ru: Наибольшая концентрация в 50 м}, unit: mg/m3}
        concentration_100m: {title: {en: Worst concentration at 100 m, ru: Наибольшая концентрация в 100 м}, unit: mg/m3}
        concentration_200m: {title: {en: Worst concentration at 200 m, ru: Наибольшая концентрация в 200 м}, unit: mg/m3}
        concentration_500m: {title: {en: Worst concentration at 500 m, ru: Наибольшая концентрация в 500 м}, unit: mg/m3}
        concentration_1000m: {title: {en: Worst concentration at 1000 m, ru: Наибольшая концентрация в 1000 м}, unit: mg/m3}
        concentration_2000m: {title: {en: Worst concentration at 2000 m, ru: Наибольшая концентрация в 2000 м}, unit: mg/m3}
    outputs:
      - safe_distance
      - concentration
      - name: share_of_limit
        title: {en: Share of the limit with the background, ru: Доля ПДК с учётом фона}
        formula: (concentration + background) / limit
      - worst_wind_speed
      - concentration_0m
      - concentration_25m
      - concentration_50m
      - concentration_100m
      - concentration_200m
      - concentration_500m
      - concentration_1000m
      - concentration_2000m
    checks:
      - {when: piles > 200, code: limit, refuse: a site is limited to 200 piles, cure: Split the site.}
      - {when: distance < 0, code: out-of-range, refuse: the distance is inside the site, cure: Give 0 or more.}
      - when: max_wind_speed < least_wind
        code: out-of-range
        refuse: max_wind_speed is below the weakest wind of the method
        cure: Give a stronger one.
