"""Scalar equations to a sorted CasADi model."""
