"""The funnels of a run, widened after each moved switch by what it can do to the signals that follow it."""

from collections.abc import Mapping, Sequence
from dataclasses import fields

import numpy as np
from scipy.ndimage import median_filter

from orchestrator.results.reductions import Array
from orchestrator.studies.regression.funnel import Funnel, Pair, envelope, funnel
from orchestrator.studies.regression.switches import HOUR, Episode, cycle_rows, switch_rows

# All assumed, and tried on heated rooms of many sizes under several kinds of controller.
_MARGIN = 1.25
_RECOVERY = 3  # a controller makes up for one step in some three
_METER = 4  # a meter may in the end count all of a pulse, which is larger than the flow that it meters
_DUTY_DRIFT = 0.004  # of full power
_LEVEL_DRIFT = 0.15  # of one step's change
_SETTLING = 12 * HOUR  # an offset may stand for a night in which the heater is off
_SLOW = 4  # a wall gathers what the air does over several steps


def funnels(pairs: Mapping[str, Pair], episodes: Sequence[Episode], step: float) -> dict[str, Funnel]:
    found = {name: funnel(pair) for name, pair in pairs.items()}
    followers = {n: p for n, p in pairs.items() if p.rows >= 1 and not (p.given or p.tolerance.own)}
    for episode in episodes:
        reach = int(pairs[episode.signal].rows)
        cycle = max((_shifted_cycle(pair, episode, step) for pair in pairs.values()), default=0)
        rows = slice(episode.begin, episode.end)
        for name, pair in followers.items():
            plain = found[name]
            if cycle:
                wide = _out_of_phase(pair, episode, reach, cycle, _SETTLING / step)
            elif plain.outside[rows].any() or plain.missed[rows].any():
                wide = _in_phase(pair, episode, reach)
            else:
                continue
            for part in fields(Funnel):
                getattr(plain, part.name)[rows] = getattr(wide, part.name)[rows]
    return found


def _shifted_cycle(pair: Pair, episode: Episode, step: float) -> int:
    """The length of a signal's cycle if its switches no longer pair up with the reference's, else 0."""
    cycle = cycle_rows(pair, step)
    expected, actual = switch_rows(pair.expected), switch_rows(pair.actual)
    if cycle is None or expected is None or actual is None:
        return 0
    last = min(episode.end + pair.rows, len(pair.actual) - pair.rows)
    expected, actual = (rows[rows >= episode.begin] for rows in (expected, actual))
    count = max(np.sum(expected < last), np.sum(actual < last))
    paired = min(len(expected), len(actual)) >= count and np.all(
        np.abs(expected[:count] - actual[:count]) <= pair.rows
    )
    return 0 if paired else cycle


def _in_phase(pair: Pair, episode: Episode, reach: int) -> Funnel:
    """After each switch, a signal may be as far off as it was before it, and one switch's effect more."""
    wider = np.zeros(len(pair.actual))
    if switch_rows(pair.expected) is not None:
        wider[-1 - reach :] = np.ptp(pair.expected)  # a switch may have come in from beyond the end
        return funnel(pair, wider=wider)
    effect = _MARGIN * _effect(pair.expected, reach)
    gap = np.concatenate([[0.0], np.abs(pair.actual - pair.expected)])
    firsts = episode.moves[np.diff(episode.moves, prepend=-np.inf) > 1]
    for row in firsts:
        wider[row:] = gap[row] + effect
    return funnel(pair, rows=max(pair.rows, _RECOVERY * reach), wider=wider)


def _effect(values: Array, reach: int) -> float:
    """How far a pulse of ``reach`` rows moves a signal: its length times the change of slope."""
    changes = np.diff(values[::reach], append=values[-1])
    if np.abs(changes).max() > np.ptp(values) / 3:  # its own jumps say nothing of how it follows others
        changes = median_filter(changes, 3, mode="nearest")
    return _METER * float(np.abs(changes).max()) if _is_meter(values) else float(np.ptp(changes))


def _is_meter(values: Array) -> bool:
    return bool(np.abs(np.diff(values)).sum() <= 1.01 * abs(values[-1] - values[0]))


def _out_of_phase(pair: Pair, episode: Episode, reach: int, cycle: int, settling: float) -> Funnel:
    """A thermostat never makes up for a moved switch. Its band and its mean are left to compare."""
    expected, rows = pair.expected, slice(episode.begin, episode.end)
    changes = np.diff(expected[::reach])
    steepest = float(np.abs(changes).max())
    if switch_rows(expected) is not None:
        wide = funnel(pair, rows=len(expected))
        height = float(np.ptp(expected))
        wide.drift[rows] = _drift(pair.part(rows), _DUTY_DRIFT * height, height * (cycle / 2 + reach), cycle)
    elif _is_meter(expected):
        elapsed = np.maximum(np.arange(len(expected)) - episode.begin, 0)
        wide = funnel(pair, wider=steepest / reach * (cycle / 2 + reach + _DUTY_DRIFT * elapsed))
    else:
        low, high = envelope(expected, cycle / 2 + reach)
        ripple, smooth = float(np.median(high - low)), np.abs(np.diff(changes)).max() < steepest / 2
        # A sampled thermostat overshoots by anything up to one step's change.
        overshoot = steepest * (_SLOW if smooth else 1)
        wider = np.full(len(expected), _MARGIN * overshoot + smooth * ripple)
        wider[-cycle:] += ripple  # the reference's last cycle is cut off
        wide = funnel(pair, rows=cycle + reach, wider=wider)
        area = ripple * (cycle + reach) + overshoot * settling
        wide.drift[rows] = _drift(
            pair.part(rows), (_SLOW if smooth else 1) * _LEVEL_DRIFT * overshoot, area, cycle
        )
    return wide


def _drift(pair: Pair, offset: float, area: float, cycle: int) -> Array:
    """The mean difference over the worst span, at its last row, if no shift of phase explains it.

    The runs may differ by ``offset`` throughout, and by ``area`` (a value times rows) at an end of the span.
    """
    total = np.concatenate([[0.0], np.cumsum(pair.actual - pair.expected)])
    drift, worst, length = np.zeros(len(pair.actual)), 1.0, len(pair.actual)
    while length > 2 * cycle:
        means = (total[length:] - total[:-length]) / length
        # A span within the episode has a part of a cycle at both its ends.
        ends = np.where(np.arange(len(means)) == 0, 1, 2)
        excess = np.abs(means) / (pair.tolerance.value + offset + area * ends / length)
        if excess.max() > worst:
            worst, drift[:] = float(excess.max()), 0.0
            drift[np.argmax(excess) + length - 1] = means[np.argmax(excess)]
        length //= 2
    return drift
