"""Morris's and Sobol's indices, through SALib. Each parameter is uniform between its bounds."""

import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.errors import InputError
from orchestrator.results.reductions import Array
from orchestrator.studies.sweep.design import check_size

SAMPLES = {"morris": 20, "sobol": 256}
_COLUMNS = {"morris": ["mu_star", "mu_star_conf", "mu", "sigma"], "sobol": ["ST", "ST_conf", "S1", "S1_conf"]}


class Sampling:
    """Points in the unit cube, in groups that serve only when whole: trajectories or Saltelli's blocks."""

    def __init__(self, method: str, keys: Sequence[str], samples: int, seed: int) -> None:
        try:
            sampler, self._analyser = (
                import_module(f"SALib.{part}.{method}") for part in ("sample", "analyze")
            )
        except ImportError:
            raise InputError(
                f"'{method}' needs SALib: pip install 'fmu-orchestrator[sensitivity]'."
            ) from None
        if method == "sobol" and samples & (samples - 1):
            raise InputError(f"Sobol's samples must be a power of two, such as {2 ** samples.bit_length()}.")
        self._method, self._keys, self._group = method, list(keys), len(keys) + 1 + (method == "sobol")
        check_size(samples * self._group)
        self._problem = {"num_vars": len(keys), "names": self._keys, "bounds": [[0.0, 1.0]] * len(keys)}
        # SALib takes a seed of 0 for none.
        self._options: dict[str, Any] = {"seed": seed + 1}
        self._options |= {"calc_second_order": False} if method == "sobol" else {}
        self.shares: Array = sampler.sample(self._problem, samples, **self._options)

    def indices(self, kpi: str, values: Array, notes: list[str]) -> pd.DataFrame:
        """A row a parameter, the most telling first."""
        whole = np.isfinite(values).reshape(-1, self._group).all(axis=1)
        kept, columns = np.repeat(whole, self._group), _COLUMNS[self._method]
        table = pd.DataFrame(np.nan, range(len(self._keys)), columns)
        if not whole.all():
            notes.append(
                f"'{kpi}' has no value at some points, so its indices rest on {whole.sum()} of {whole.size} "
                "samples. They leave out the region that fails, and may mislead."
            )
        if whole.sum() > 1 and self._method == "sobol" and not np.ptp(values[kept]):
            notes.append(f"'{kpi}' is the same at every point, so it has no variance to share out.")
        elif whole.sum() > 1:
            given = [self.shares[kept]] if self._method == "morris" else []
            with warnings.catch_warnings(action="ignore"):
                found = self._analyser.analyze(self._problem, *given, values[kept], **self._options)
            table = pd.DataFrame({name: np.asarray(found[name], float) for name in columns})
        table.insert(0, "parameter", self._keys)
        return table.sort_values(columns[0], ascending=False, kind="stable")
