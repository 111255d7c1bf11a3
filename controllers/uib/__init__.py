"""Strategies for the UIB cooling plant. Each takes ``plant``, the plant's name in the scenario."""

from controllers.uib.prediction import PredictionModel
from controllers.uib.predictive import Predictive
from controllers.uib.replay import Replay
from controllers.uib.rules import NoStorage, RuleBased

__all__ = ["NoStorage", "PredictionModel", "Predictive", "Replay", "RuleBased"]
