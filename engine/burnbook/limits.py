"""Sizes past which input is refused. docs/limits.md states the same figures."""

YAML_BYTES = 5_000_000
YAML_NESTING = 30
YAML_ALIASES = 1_000
YAML_VALUES = 500_000  # counted with every alias expanded

FORMULA_CHARACTERS = 2_000
FORMULA_DEPTH = 50
GRAPH_DEPTH = 240  # operators along one chain of steps, each step counting as STEP_DEPTH
STEP_DEPTH = 3
OUTPUTS = 2_000
SUMMED_ROWS = 2_000  # in one formula
SURVEY_YEARS = 300  # from the first survey to the last
TABLE_ROWS = 100_000  # in a file beside a ruleset

UNIT_CHARACTERS = 80
UNIT_POWER = 12

COLUMNS = 2_000
CELL_CHARACTERS = 100_000
GROUPS = 100_000
GROUP_TOTALS = 3_000_000  # groups × outputs that can have a number
HEADER_SEARCH_ROWS = 50
UNPACKED_WORKBOOK_BYTES = 500_000_000
WORKBOOK_CELLS = 50_000_000  # from A1 to the last row and column that hold a value
SPARSE_SHEET_CELLS = 1_000_000  # a larger span must have a value in one cell of SHEET_SPARSENESS
SHEET_SPARSENESS = 20
UNPACKED_ARCHIVE_BYTES = 1_000_000_000
ARCHIVE_TABLES = 200
ARCHIVE_NESTING = 2
JSON_BYTES = 200_000_000
SHAPE_BYTES = 1_000_000_000
COVER_CELLS = 500_000_000  # in the box round one shape
WHOLE_MAP_BYTES = 20_000_000  # of a larger one, a run folder keeps only what was read

JOINED_ROWS = 1_000_000
FILLED_ROWS = 200_000  # those that are made, and the different ones that they are made from

INVENTORY_YEARS = 300

LEAST_DRAWS = 100
DRAWS = 100_000
UNCERTAIN_GROUPS = 2_000
SAMPLED_NUMBERS = 50_000_000  # groups × outputs × draws, of a method that is not linear
PAIRED_ROWS = 1_000_000  # past which diff does not tell parameters from activity
WORKBOOK_ROWS = 1_048_575
REPORT_CELLS = 50_000_000  # rows × outputs

# These refuse nothing, but bound what is held at once, and what rows.csv repeats.
RESULTS_AT_ONCE = 10_000_000  # rows × outputs
CSV_ROWS = 100_000

GRID_CELLS = 10_000_000
GRID_STEPS = 200_000
GRID_LEVELS = 100
GRID_PIECES = 30_000_000  # rows × the cells and levels that each is shared among

# The search for aggregates is cut short past these, and refuses nothing for its size.
AGGREGATE_ROWS = 100_000
AGGREGATE_SLICES = 60  # years or columns that are compared
AGGREGATE_CANDIDATES = 300  # the largest rows, tried as the sum of their neighbours
AGGREGATE_SUBSETS = 40  # the largest rows, tried as the sum of any others
NOTE_CHARACTERS = 10_000
