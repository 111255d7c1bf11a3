"""One plant bound to the bus: write its inputs, step it, read its outputs."""

from collections.abc import Callable

from orchestrator.durations import SECOND, nanoseconds
from orchestrator.engine.bus import Bus
from orchestrator.engine.plant import Plant
from orchestrator.engine.watch import ACTIVITY, TICK, Watch

Advance = Callable[[int, float], None]
"""Takes the number and the time of a communication point, and moves on to the next."""


class Drive:
    def __init__(self, plant: Plant, bus: Bus, watch: Watch, step: int, endings: dict[str, float]) -> None:
        """``step`` is the run's, in nanoseconds. A plant that ends the run notes its time in ``endings``."""
        self.plant, self._bus, self._now, self._endings = plant, bus, watch.now, endings
        self._step, self._own_step = step, nanoseconds(plant.spec.step or 0) or step
        self.slow = self._own_step > step
        self.input_slots = bus.input_lanes[plant.name].slots
        self._inputs = bus.values[self.input_slots]
        self.applied = self._inputs.copy() if self.slow else self._inputs
        """The inputs that the plant sees. One with a longer step holds them from the start of that step."""
        self._write, self._read = self._writer(), self._reader()

    def write(self) -> None:
        self._now[ACTIVITY] = self.plant.activity
        self.applied[:] = self._inputs
        self._write()

    def read(self) -> None:
        self._now[ACTIVITY] = self.plant.activity
        self._read()

    def stepper(self) -> Advance:
        """To be called once the plant is initialised."""
        write, read, step = self._write, self._read, self.plant.model.step
        now, activity, name, endings = self._now, self.plant.activity, self.plant.name, self._endings
        long, own, size = self._step, self._own_step, self._own_step / SECOND

        def in_step(point: int, time: float) -> None:
            now[ACTIVITY] = activity
            write()
            if (reached := step(time, size)) is not None:
                endings[name] = reached
            read()

        def in_shorter_steps(point: int, time: float) -> None:
            now[ACTIVITY] = activity
            write()
            for begin in range(point * long, (point + 1) * long, own):
                now[TICK] += 1
                if (reached := step(begin / SECOND, size)) is not None:
                    endings[name] = reached
                    break
            read()

        def in_longer_steps(point: int, time: float) -> None:
            # The step is taken when it is over for everyone else, so nothing is read from the future.
            if point * long % own == 0:
                self.applied[:] = self._inputs
            if (point + 1) * long % own == 0:
                in_step(point, ((point + 1) * long - own) / SECOND)

        return in_step if own == long else in_longer_steps if self.slow else in_shorter_steps

    def _reader(self) -> Callable[[], None]:
        bus, model, lane = self._bus, self.plant.model, self._bus.read_lanes[self.plant.name]
        read_numbers = model.reader(lane.numbers, bus.values[lane.number_slots]) if lane.numbers else _nothing

        def read_all() -> None:
            read_numbers()
            for slot, name in enumerate(lane.coded, start=lane.number_slots.stop):
                bus.view[slot] = bus.codes.encode(model.get(name))

        return read_all if lane.coded else read_numbers

    def _writer(self) -> Callable[[], None]:
        bus, model, lane = self._bus, self.plant.model, self._bus.input_lanes[self.plant.name]
        count = len(lane.numbers)
        write_numbers = model.writer(lane.numbers, self.applied[:count]) if count else _nothing

        def write_all() -> None:
            write_numbers()
            for name, code in zip(lane.coded, self.applied[count:].tolist(), strict=True):
                model.set(name, bus.codes.decode(code, self.plant.variables[name].kind))

        return write_all if lane.coded else write_numbers


def _nothing() -> None:
    """FMI calls with no variables are skipped."""
