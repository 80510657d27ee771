# yaml-language-server: $schema=../../schemas/pack.schema.json
format: 1
pack: stumps
description: A further fuel pool for examples/tier3, with illustrative figures.
changes:
  - ruleset: national
    table: pools
    add_row: stumps
    set: {size: 0.7, burns: 0.2}
    source: An illustrative survey of stumps
    reason: Stumps burn too.
