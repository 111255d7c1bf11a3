"""Strategies for the Xanthi plant, whose two FMUs the scenario names ``thermal`` and ``microgrid``."""

from controllers.xanthi.predictive import Predictive
from controllers.xanthi.rules import RuleBased

__all__ = ["Predictive", "RuleBased"]
