# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: ggo
title: {en: "Fly ash from burning logging slash, and its dispersion", ru: Летучая зола от сжигания порубочных остатков и её рассеивание}
description: >-
  For screening, and not for permits: Russia replaced OND-86 with MRR-2017 in 2018.
include: [fly-ash.yaml, dispersion.yaml, slash-site.yaml, examples.yaml]

sources:
  paper: A paper on burning slash at sanitary fellings in the Moscow region (in Russian)
  ond86: >-
    OND-86, the Voeikov Main Geophysical Observatory's method of calculating concentrations in the
    air. The formulas are pieced together from its worked examples and from public
    implementations, as its chapter of formulas was not available
  limits: Russia's one-off limits on concentrations in the air of settlements

errata:
  - where: paper, the formula for fly ash
    printed: χ = 0.005 as the share of the ash that enters the air
    note: >-
      It is per percentage point of ash content, so half of the ash enters the air. As a plain
      share it would give a hundredth of the paper's results.
  - where: paper, the conclusion
    printed: that ash cannot be told from the background 90 to 100 m from a pile
    note: The paper prints neither its source's geometry nor its background. Nothing is tuned to it.
