"""Values of every kind as float64, so that a whole row is one buffer.

Text, bytes and integers too large for a float64 are kept in a list, and the buffer holds their place in it.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.fmi.model import Kind, Value
from orchestrator.results.signals import TIME, Signal

# Above 2**53 a float64 holds only even numbers. These stand for places, and smaller ones for themselves.
_FIRST_CODE = 2**53


class Codes:
    def __init__(self, values: Sequence[Value] = ()) -> None:
        self.values = list(values)
        self._places = {value: place for place, value in enumerate(values)}

    def encode(self, value: Value) -> float:
        if isinstance(value, float) or (isinstance(value, int) and abs(value) < _FIRST_CODE):
            return float(value)
        if value not in self._places:
            self._places[value] = len(self.values)
            self.values.append(value)
        return float(_FIRST_CODE + 2 * self._places[value])

    def decode(self, number: float, kind: Kind) -> Value:
        if kind == "real":
            return number
        if kind == "boolean":
            return bool(number)
        return int(number) if number < _FIRST_CODE else self.values[(int(number) - _FIRST_CODE) // 2]

    def frame(self, rows: NDArray[np.float64], signals: Sequence[Signal]) -> pd.DataFrame:
        """Rows that hold the time and then each signal, as a table of the signals' own types."""
        names = [signal.name for signal in signals]
        frame = pd.DataFrame(rows[:, 1:], index=pd.Index(rows[:, 0], name=TIME), columns=names, copy=True)
        for column, signal in enumerate(signals, start=1):
            if signal.kind in {"boolean", "integer", "enumeration"}:
                frame[signal.name] = rows[:, column].astype(bool if signal.kind == "boolean" else np.int64)
            elif signal.kind != "real":
                frame[signal.name] = [self.decode(number, signal.kind) for number in rows[:, column].tolist()]
        return frame
