format: 1
columns:
  area: {column: Burnt area, unit: km2}
  biome: Biome
  year: Year
  latitude: lat
  longitude: lon
  start: start
  duration: duration (h)
by: [Year]
