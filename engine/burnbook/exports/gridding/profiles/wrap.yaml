format: 1
source: WRAP's daily profile of fires (Air Sciences), as BlueSky has it
weights: [0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.0057, 0.02, 0.04,
          0.07, 0.1, 0.13, 0.16, 0.17, 0.12, 0.07, 0.04, 0.0057, 0.0057, 0.0057, 0.0057]
