format: 1
wide: {values: area, unit: ha, as: year, columns: years}
by: [year]
