"""How plants exchange values: at the start, and in each step by Jacobi, Gauss-Seidel or iteration."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from orchestrator.engine.bus import Bus
from orchestrator.engine.drive import Advance, Drive
from orchestrator.engine.fixed_point import Array, settle
from orchestrator.engine.links import Link, SignalError, carrier, carry
from orchestrator.engine.order import Group, direct_outputs, in_dependency_order
from orchestrator.engine.watch import ACTIVITY, TICK, Watch, at_time
from orchestrator.errors import InputError
from orchestrator.scenario import RunSpec


class Coupling:
    def __init__(
        self, run: RunSpec, bus: Bus, drives: Mapping[str, Drive], links: Sequence[Link], watch: Watch
    ) -> None:
        self._run, self._bus, self._drives, self._links, self._now = run, bus, drives, links, watch.now
        self._groups = in_dependency_order(bus.plants, [link for link in links if link.from_plant])
        self._direct = {name for plant in bus.plants.values() for name in direct_outputs(plant)}
        self.warnings: list[str] = []
        self._iterated = [self._needs_iteration(group) for group in self._groups]
        self.pass_all = carrier(bus, links)

    def propagate(self) -> None:
        """During initialisation, pass values until every input agrees with its source."""
        for group in self._groups:

            def sweep(group: Group = group) -> None:
                for name in group.plants:
                    carrier(self._bus, group.forward.get(name, ()))()
                    self._drives[name].write()
                    self._drives[name].read()

            self._settle(group, sweep, lambda link: self._bus.view[self._bus.slots[link.source.name]])

    def steppers(self, endings: dict[str, float]) -> tuple[list[Advance], Callable[[], None]]:
        """The calls that make up a step, and the one that passes values at the point after it."""
        advances: list[Advance] = []
        passed_in_step: set[str] = set()
        for group, iterated in zip(self._groups, self._iterated, strict=True):
            if iterated:
                advances.append(self._iterating(group, endings))
                continue
            for name in group.plants:
                advance, forward = self._drives[name].stepper(), group.forward.get(name, ())
                if forward and self._run.coupling == "gauss-seidel":
                    advance = _after(carrier(self._bus, forward), advance)
                    passed_in_step |= {link.sink.name for link in forward}
                advances.append(advance)
        if any(self._iterated):
            advances.insert(0, lambda point, time: np.copyto(self._before, self._bus.values))
            self._before = self._bus.values.copy()
        return advances, carrier(
            self._bus, [link for link in self._links if link.sink.name not in passed_in_step]
        )

    @property
    def writes_in_step(self) -> bool:
        """Whether inputs change during a step, so that the row must be corrected after it."""
        return self._run.coupling != "jacobi" and any(link.from_plant for link in self._links)

    def _needs_iteration(self, group: Group) -> bool:
        method = self._run.coupling
        plants = [self._bus.plants[name] for name in group.plants]
        declared = all(
            self._bus.plants[a.to_plant].model.description.feedthrough_declared for a in group.algebraic
        )
        loop = ", ".join(map(str, group.algebraic))
        if method == "iterative" or (method == "gauss-seidel" and loop and declared):
            for plant in plants if group.back else ():
                slow = self._drives[plant.name].slow
                if cause := f"plant '{plant.name}' has a longer step" if slow else plant.cannot_restore:
                    need = f"The algebraic loop {loop}" if loop else "Iterative coupling"
                    way = '"jacobi"' if loop else '"gauss-seidel"'
                    raise InputError(
                        f"{need} needs steps to be repeated, but {cause}. "
                        f"With run.coupling = {way}, values go round with a delay of one step."
                    )
            return True
        if loop:
            self.warnings.append(
                f"{loop} {'is' if declared else 'may be'} an algebraic loop. It is solved at the start; "
                'then values go round it with a delay. run.coupling = "iterative" solves it in every step.'
            )
        return False

    def _iterating(self, group: Group, endings: dict[str, float]) -> Advance:
        bus = self._bus
        drives = [self._drives[name] for name in group.plants]
        advances = [drive.stepper() for drive in drives]
        repeated = [drive.plant for drive in drives] if group.back else []

        def source(link: Link) -> float:
            """The mean over the step, which is of second order. An input that acts at once gets the end."""
            slot = bus.slots[link.source.name]
            if link.source.kind == link.sink.kind == "real" and link.sink.name not in self._direct:
                return 0.5 * (float(self._before[slot]) + bus.view[slot])
            return bus.view[slot]

        def advance(point: int, time: float) -> None:
            states = []
            for plant in repeated:
                self._now[ACTIVITY] = plant.activity
                states.append(plant.model.save_state())
            fresh = True

            def sweep() -> None:
                nonlocal fresh
                for plant, state in () if fresh else zip(repeated, states, strict=True):
                    self._now[ACTIVITY] = plant.activity
                    plant.model.restore_state(state)
                    endings.pop(plant.name, None)
                fresh = False
                for name, step in zip(group.plants, advances, strict=True):
                    for link in group.forward.get(name, ()):
                        carry(bus, link, source(link))
                    step(point, time)

            self._settle(group, sweep, source)

        return advance

    def _settle(self, group: Group, sweep: Callable[[], None], source: Callable[[Link], float]) -> None:
        """Repeat the sweep until the links that close the group's circle hold."""
        if not group.back:
            sweep()
            return
        bus = self._bus
        slots = [bus.slots[link.sink.name] for link in group.back]
        smooth = np.array([link.sink.kind == "real" for link in group.back])
        low, high = np.transpose([bus.bounds(link.sink.name) for link in group.back])
        clipped = dict(bus.clipped)

        def round_trip(given: Array) -> Array:
            self._now[TICK] += 1
            bus.clipped = dict(clipped)  # only the last trial counts
            bus.values[slots] = np.where(smooth, np.clip(given, low, high), given)
            sweep()
            for link in group.back:
                carry(bus, link, source(link))
            return bus.values[slots]

        scale = np.array([bus.variable(link.sink.name)[1].nominal or 1.0 for link in group.back])
        if not settle(round_trip, bus.values[slots], scale, smooth, self._run.coupling_tolerance):
            loop = ", ".join(map(str, group.algebraic or group.back))
            kind = "algebraic loop" if group.algebraic else "loop"
            raise SignalError(f"No values were found that satisfy the {kind} {loop} {at_time(bus.view[0])}.")


def _after(first: Callable[[], None], advance: Advance) -> Advance:
    def both(point: int, time: float) -> None:
        first()
        advance(point, time)

    return both
