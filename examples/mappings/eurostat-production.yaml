# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: Eurostat's production of wheat (apro_cpsh1); choose a country with --where geo=CODE
wide: {values: production, unit: 1000 t, as: year, columns: years}
where: {crops: C1100, strucpro: PR_HU_EU}
set: {crop: wheat}
by: [year]
