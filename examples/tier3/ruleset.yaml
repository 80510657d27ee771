# yaml-language-server: $schema=../../schemas/ruleset.schema.json
format: 1
ruleset: national
title: A national Tier 3 for forest fires, with illustrative figures
codes: {nfr: 11B}

uses:
  emep-11b: [area, carbon_fraction, carbon_ratios]

sources:
  survey: An illustrative forest inventory

inputs:
  stand: {row_of: stands, title: Type of stand}
  dnbr: {unit: "1", min: -2, max: 2, title: Differenced normalised burn ratio}
  severity: {row_of: severities, default: {formula: dnbr, source: survey}}

constants:
  stock_index:
    title: Fuel load against that of 2010
    by_year: {1990: 0.8, 2010: 1, 2020: 1.05}
    between: linear
    outside: hold
    source: survey

tables:
  stands: {rows_from: stands.csv, columns: {litter: t/ha}, source: survey}
  severities:
    bands: {low: {below: 0.27}, moderate: {from: 0.27, below: 0.66}, high: {from: 0.66}}
    source: survey
    columns: {share: {unit: "1", max: 1, title: Share of what can burn}}
    rows: {low: {share: 0.3}, moderate: {share: 0.6}, high: {share: 1}}
  pools:
    source: survey
    columns:
      size: {unit: "1", title: Its load against the litter's}
      burns: {unit: "1", max: 1, title: Share that burns in a severe fire}
    rows:
      litter: {size: 1, burns: 0.95}
      duff: {size: 2.5, burns: 0.5}
      shrubs: {size: 0.4, burns: 0.8}
      deadwood: {size: 1.9, burns: 0.4}
      crowns: {size: 1.2, burns: 0.6}

methods:
  tier3:
    source: survey
    outputs:
      - name: biomass_burnt
        formula: >-
          area * stock_index * severity.share * sum(stand.litter * pool.size * pool.burns for pool in pools)
        unit: t
      - {each: gas, in: carbon_ratios, formula: biomass_burnt * carbon_fraction * gas.ratio, unit: kg}

activity:
  - {of: area, title: Area burned, unit: ha}
