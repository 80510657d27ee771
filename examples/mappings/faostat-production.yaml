# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: FAOSTAT crop production, in its long layout
long:
  quantity: Element
  value: Value
  unit: Unit
  inputs: {Production: production}
columns:
  crop:
    column: Item
    rename: {Millet: other, Sorghum: other}
  area: null  # FAOSTAT's Area is the country
where:
  Item: [Maize (corn), Rice, Millet, Sorghum]
by: [Year, Item]
