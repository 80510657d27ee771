format: 1
source: An illustrative profile that peaks in the afternoon
weights: [1, 1, 1, 1, 1, 1, 1, 1, 2, 3, 5, 7, 9, 10, 10, 9, 7, 5, 3, 2, 1, 1, 1, 1]
