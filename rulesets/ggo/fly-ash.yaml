# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: ggo

inputs:
  wood_burnt:
    title: {en: Wood burnt in one pile (B), ru: Масса древесины в одном кострище (B)}
    unit: t
    aliases: [wood burned, масса древесины]
  piles:
    title: {en: Piles, ru: Число кострищ}
    type: integer
    min: 1
    aliases: [кострища]
    default: {value: 1, source: "paper, the formula for fly ash"}
  wood:
    title: {en: Kind of wood, ru: Древесина}
    row_of: woods
    aliases: [порода]
    default: {value: firewood, source: "paper, the conditions of the calculation"}
  ash_content:
    title: {en: Ash content (A), ru: Зольность (A)}
    unit: "%"
    max: 100
    aliases: [зольность]
    default: {formula: wood.ash_content, source: "paper, the conditions of the calculation"}
  captured:
    title: {en: Share of the ash that is captured (η), ru: Доля уловленной золы (η)}
    unit: "1"
    max: 1
    default: {value: 0, source: "paper, the formula for fly ash"}
  duration:
    title: {en: Duration, ru: Продолжительность}
    unit: h
    above: 0
    default: {formula: working_shift, source: "paper, the conditions of the calculation"}

constants:
  airborne_share:
    title: {en: Fly ash per percentage point of ash (χ), ru: Доля летучей золы на процент зольности (χ)}
    value: 0.005
    unit: 1/%
    max: 0.01
    source: paper, the formula for fly ash
  working_shift:
    title: {en: Time for a pile to burn, ru: Время горения кострища}
    value: 8 h
    above: 0
    source: paper, the conditions of the calculation

tables:
  woods:
    title: {en: Ash content of wood, ru: Зольность древесины}
    source: paper, the conditions of the calculation
    columns:
      ash_content: {unit: "%", max: 100}
    rows:
      firewood: {title: {en: Firewood with bark, ru: Дрова}, ash_content: 0.6}
      pine: {title: {en: Pine, ru: Сосна}, ash_content: 0.35, note: &xylem Without bark.}
      spruce: {title: {en: Spruce, ru: Ель}, ash_content: 0.4, note: *xylem}

steps:
  ash_per_pile:
    title: {en: Fly ash of one pile (M), ru: Летучая зола одного кострища (M)}
    formula: wood_burnt * ash_content * airborne_share * (1 - captured)
    unit: kg
    source: paper, the formula for fly ash

methods:
  fly-ash:
    title: {en: Fly ash from piles of slash, ru: Летучая зола от кострищ}
    source: paper, the formula for fly ash
    outputs:
      - {name: fly_ash, title: {en: Fly ash, ru: Летучая зола}, formula: piles * ash_per_pile, unit: kg}
      - name: fly_ash_rate
        title: {en: Fly ash while all the piles burn, ru: Мощность выброса}
        formula: fly_ash / duration
        unit: g/s
