# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: ggo

examples:
  - {method: fly-ash, given: {wood_burnt: 10 t, ash_content: 0.5}, expect: {fly_ash: 25 kg}, source: "paper, the table"}
  - {method: fly-ash, given: {wood_burnt: 10 t, ash_content: 0.5, piles: 25}, expect: {fly_ash: 625 kg}, source: "paper, the table"}
  - title: One pile of 1 t at 0.6 %
    method: fly-ash
    given: {wood_burnt: 1 t}
    source: paper, the text
    expect:
      fly_ash: {value: 3 kg, printed: 25 kg, because: &table "The print follows from its table, which has 10 t at 0.5 %."}
  - title: 25 piles of 1 t at 0.6 %
    method: fly-ash
    given: {wood_burnt: 1 t, piles: 25}
    source: paper, the text
    expect:
      fly_ash: {value: 75 kg, printed: 625 kg, because: *table}

  - title: A boiler's SO2
    method: dispersion
    given: {emission_rate: 12, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}
    source: &boiler ond86 appendix 3
    within: 0.005
    expect:
      V1: {value: 10.8 m3/s, within: 0.05}
      f: 0.56
      vm: 2.04 m/s
      max_concentration: 0.19 mg/m3
      max_distance: {value: 430 m, within: 0.5}
  - title: A boiler's ash
    method: dispersion
    given: {emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}
    source: *boiler
    expect:
      max_concentration: {value: 0.12 mg/m3, within: 0.005}
      max_distance: {value: 215 m, within: 0.5}
  - {method: dispersion, expect: {s1: 0.232}, within: 0.001, source: *boiler,
     given: {distance: 100, emission_rate: 12, settling: 1, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.633}, within: 0.001, source: *boiler,
     given: {distance: 200, emission_rate: 12, settling: 1, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.999}, within: 0.001, source: *boiler,
     given: {distance: 400, emission_rate: 12, settling: 1, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.664}, within: 0.001, source: *boiler,
     given: {distance: 1000, emission_rate: 12, settling: 1, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.154}, within: 0.001, source: *boiler,
     given: {distance: 3000, emission_rate: 12, settling: 1, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.633}, within: 0.001, source: *boiler,
     given: {distance: 100, emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.999}, within: 0.001, source: *boiler,
     given: {distance: 200, emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.779}, within: 0.001, source: *boiler,
     given: {distance: 400, emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.296}, within: 0.001, source: *boiler,
     given: {distance: 1000, emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
  - {method: dispersion, expect: {s1: 0.028}, within: 0.001, source: *boiler,
     given: {distance: 3000, emission_rate: 2.6, settling: 3, stratification: 200, height: 35, diameter: 1.4, exit_speed: 7, overheat: 100}}
