# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: The Hellenic Fire Service's yearly list of fires
# Matching these land types to biomes is illustrative. The unit, stremmata, is in the headings.
wide:
  values: area
  as: biome
  columns:
    Δάση: mediterranean
    Δασική Έκταση: shrubland
    Χορτ/κές Εκτάσεις: grassland
columns:
  latitude: Y-ENGAGE
  longitude: X-ENGAGE
  start: {column: Ημερ/νία Έναρξης, time: Ώρα Έναρξης}
  end: {column: Ημερ/νία Κατασβεσης, time: Ώρα Κατάσβεσης}
id: Α/Α ΕΓΓΡΑΦΗΣ
by: [biome]
