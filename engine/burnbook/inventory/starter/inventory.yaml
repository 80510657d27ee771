# A whole submission. All figures in this folder are illustrative.
# Build it with: burnbook build inventory.yaml --out submission
format: 1
inventory: illustrative-fires
title: Emissions from burning vegetation (illustrative)
country: XX
years: {from: 2015, to: 2023}

# National factors, as spreadsheets or YAML. eea-2026 comes with Burnbook, and adds black carbon.
packs: [eea-2026]

sources:
  - name: crops
    methods: [emep-3f/tier1, ipcc/crop-residues]  # one for the NFR, one for the CRT
    files: [crops.csv]
    mapping:  # `burnbook inspect` writes one for a file of your own
      # The share that is burnt comes from surveys, and is interpolated between them.
      join: [{file: shares-burnt.csv, on: [year, crop], fill: {outside: hold}}]
    uncertainty: {production: 5% by-year}

  - name: forests
    methods: [emep-11b/tier2, ipcc/fire]
    files: [forest-fires.csv]
    mapping:
      set:
        biome: temperate                # for emep-11b
        vegetation: temperate_wildfire  # for ipcc
        land_category: forest           # these two place the fires in Table 4(IV)
        controlled: false
      fill: {between: linear}  # 2019 is missing
    uncertainty: {area: 20% by-year}

# What the CRT says in rows that no source has activity for.
absent: {notation: NO, reason: No such burning is recorded.}

# The checks raise findings, and the reports show what you say of them.
explanations:
  - {code: jump, source: forests, years: [2017, 2018], text: The summer of 2017 was very dry.}

# Next year, name this year's build here to get the recalculations.
# previous: ../2025/submission
