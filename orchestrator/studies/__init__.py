"""Questions that take many runs: comparisons, sweeps, sensitivity, calibration, regression checks."""
