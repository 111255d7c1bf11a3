"""Strategies for the integrated heating and cooling system in Oslo."""

from controllers.oslo.predictive import Predictive
from controllers.oslo.rule_based import RuleBased

__all__ = ["Predictive", "RuleBased"]
