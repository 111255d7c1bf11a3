"""Importing a system in the format of System Structure and Parameterization (SSP) 1.0."""

from orchestrator.scenario.ssp.scenario import read_ssp

__all__ = ["read_ssp"]
