# yaml-language-server: $schema=../../schemas/mapping.schema.json
format: 1
title: The FINN preprocessor's polygons, with a row for each land cover
columns:
  area: {column: area_sqkm, share: f_lct}
  latitude: cen_lat
  longitude: cen_lon
  start: acq_date_lst
by: [v_lct]
