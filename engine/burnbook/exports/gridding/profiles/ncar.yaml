format: 1
source: The daily profile of fires in NCAR's fire_emis
weights: [0.43, 0.43, 0.43, 0.43, 0.43, 0.43, 0.43, 0.43, 0.43, 3, 6, 10,
          14, 17, 14, 12, 9, 6, 3, 0.43, 0.43, 0.43, 0.43, 0.43]
