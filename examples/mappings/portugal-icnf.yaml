# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: ICNF's yearly list of fires in Portugal
# Matching these land types to biomes is illustrative. The columns that total them are not read.
wide:
  values: area
  as: biome
  columns:
    AA_Povoamento (ha): mediterranean
    AA_Mato (ha): shrubland
columns:
  year: Ano
  longitude: {column: lon, hemisphere: west}
  start: {column: DataAlerta, time: HoraAlerta}
  end: {column: DataExtincao, time: HoraExtincao}
id: Codigo SGIF
by: [biome]
