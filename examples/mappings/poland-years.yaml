# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: Statistics Poland's burnt forest area, with a column for each year
sheet: TABLICA
wide: {values: area, unit: ha, as: year, columns: years}
by: [year]
