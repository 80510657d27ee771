"""Aids for methodologists: packs as spreadsheets, and rulesets from the EEA's database."""
