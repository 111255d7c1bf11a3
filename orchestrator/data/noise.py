"""Seeded, autocorrelated noise that is a function of time alone."""

import zlib
from functools import lru_cache

import numpy as np

from orchestrator.data.window import Floats

_POINTS = 24
"""Grid points in one correlation time. Interpolating between them loses under 1 % of the spread."""
_BLOCK = 4096
_MEMORY = 12 * _POINTS
"""After twelve correlation times a draw's weight is 6e-6, and it is forgotten."""


def noise(times: Floats, correlation: float, seed: int, name: str) -> Floats:
    """A standard normal Ornstein-Uhlenbeck process at ``times``, with correlation exp(-lag / correlation).

    Blocks of the grid have their own random streams, so a value does not depend on what else is asked for.
    """
    position = times * (_POINTS / correlation)
    blocks, within = np.divmod(position, _BLOCK)
    values = np.empty(times.shape)
    for block in np.unique(blocks):
        chosen = blocks == block
        grid = _block(seed, name, int(block))
        left = np.minimum(within[chosen].astype(int), _BLOCK - 1)
        values[chosen] = grid[left] + (within[chosen] - left) * (grid[left + 1] - grid[left])
    return values


@lru_cache(maxsize=256)
def _block(seed: int, name: str, block: int) -> Floats:
    def draws(number: int) -> Floats:
        key = [seed % 2**64, zlib.crc32(name.encode()), number % 2**64]
        return np.random.default_rng(key).standard_normal(_BLOCK)

    weights = np.exp(-np.arange(_MEMORY + 1) / _POINTS)
    white = np.concatenate([draws(block - 1)[-_MEMORY:], draws(block), draws(block + 1)[:1]])
    return np.asarray(np.convolve(white, weights / np.linalg.norm(weights), mode="valid"), dtype=float)
