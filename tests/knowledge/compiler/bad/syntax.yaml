format: 1
ruleset: test
title: Illustrative
sources: {paper: An illustrative paper}
inputs:
  share: {unit: %}
