"""Burnbook: a rules engine for emissions from burning vegetation."""

from importlib.metadata import version as _version

from burnbook.checking import Findings, check
from burnbook.errors import (
    BurnbookError,
    EvaluationError,
    InputError,
    Location,
    PluginError,
    Problem,
    RulesetError,
)
from burnbook.evaluation.plugin_code import Workings
from burnbook.evaluation.records.results import Output, Result
from burnbook.evaluation.spread import Uncertainty
from burnbook.evaluation.totals.figures import Group, Total
from burnbook.evaluation.traces.objects import Trace, TraceStep
from burnbook.exports.gridding import Gridding
from burnbook.importing import Imported, import_eea
from burnbook.knowledge.plugins.hooks import PluginFunction, PluginMethod, hookimpl
from burnbook.knowledge.rulesets.remarks import Notice
from burnbook.library import Library, load
from burnbook.method import Method
from burnbook.run_folder import Reported, RunFolder, diff, open_run, report
from burnbook.runs.result import Run
from burnbook.submission import Build, build, init, open_build

__version__ = _version("burnbook")

__all__ = [
    "Build",
    "BurnbookError",
    "EvaluationError",
    "Findings",
    "Gridding",
    "Group",
    "Imported",
    "InputError",
    "Library",
    "Location",
    "Method",
    "Notice",
    "Output",
    "PluginError",
    "PluginFunction",
    "PluginMethod",
    "Problem",
    "Reported",
    "Result",
    "RulesetError",
    "Run",
    "RunFolder",
    "Total",
    "Trace",
    "TraceStep",
    "Uncertainty",
    "Workings",
    "__version__",
    "build",
    "check",
    "diff",
    "hookimpl",
    "import_eea",
    "init",
    "load",
    "open_build",
    "open_run",
    "report",
]
