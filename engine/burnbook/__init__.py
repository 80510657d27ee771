"""Burnbook: a rules engine for emissions from burning vegetation."""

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
from burnbook.evaluation.traces.text import Trace
from burnbook.exports.gridding import Gridding
from burnbook.knowledge.plugins.hooks import PluginFunction, PluginMethod, hookimpl
from burnbook.knowledge.rulesets.model import Notice
from burnbook.library import Library, load
from burnbook.method import Method
from burnbook.run_folder import RunFolder, diff, open_run, report

__all__ = [
    "BurnbookError",
    "EvaluationError",
    "Gridding",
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
    "Result",
    "RulesetError",
    "RunFolder",
    "Trace",
    "Uncertainty",
    "Workings",
    "diff",
    "hookimpl",
    "load",
    "open_run",
    "report",
]
