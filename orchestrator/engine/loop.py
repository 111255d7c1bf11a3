"""The loop: call the controllers that are due, log, step, pass data and connections."""

import math
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

import numpy as np

from orchestrator.durations import SECOND
from orchestrator.engine.actors import Actor
from orchestrator.engine.commands import Commander
from orchestrator.engine.controller import RunContext
from orchestrator.engine.links import not_finite
from orchestrator.engine.observation import RowObservation, Viewpoint
from orchestrator.engine.system import System
from orchestrator.engine.watch import ACTIVITY, IDLE, TIME, at_time
from orchestrator.errors import RunError
from orchestrator.results.recorders import Block, Recorder
from orchestrator.results.stores import rows_per_chunk

_FIRST_BLOCK = 256


class Loop:
    """Between calls, the bus holds the outputs, data and connections of communication point ``point``."""

    def __init__(self, system: System, recorder: Recorder) -> None:
        self.system, self.recorder = system, recorder
        self.point, self.done = system.first_point, False
        self.viewpoint = Viewpoint(system.bus, system.feed, system.step)
        self.caller = Commander(system.bus, system.owners, None)
        self.commanders = [self.caller]
        self.block_start, self.block_end = self.point, self.point
        self.rows: Block = np.empty((0, 0))
        self.data: Block = np.empty((0, 0))

        system.initialize()
        self._refuse_non_finite()
        self._advances, self._pass = system.coupling.steppers(system.endings)
        self._acts = [(actor.period // system.step, self._start(actor)) for actor in system.actors]
        bus = system.bus
        # Inputs that are settled only within the step are logged after it, as they were applied.
        self._late = [(bus.input_slots, bus.values[bus.input_slots])] * system.coupling.writes_in_step
        self._late += [(drive.input_slots, drive.applied) for drive in system.drives.values() if drive.slow]
        self._coded = any(lane.coded for lane in [*bus.read_lanes.values(), *bus.input_lanes.values()])
        system.watch.now[ACTIVITY] = IDLE

    def run(self, steps: int, commands: Mapping[str, Any] | None = None) -> None:
        """Take up to ``steps`` steps. ``commands`` are applied after the controllers' own."""
        stop = min(self.point + steps, self.system.last_point)
        while self.point < stop and not self.done:
            if self.point == self.block_end:
                self._next_block()
            self._run_in_block(min(stop, self.block_end), commands)
            if self.system.endings or self.point == self.system.last_point:
                self._finish()
        self.system.watch.now[ACTIVITY] = IDLE

    def _run_in_block(self, stop: int, commands: Mapping[str, Any] | None) -> None:
        # This is where a run of small plants spends its time, hence the local names.
        system = self.system
        values, view, now, endings = system.bus.values, system.bus.view, system.watch.now, system.endings
        data_now, has_data = values[system.bus.data_slots], bool(system.feed.columns)
        rows, data, base, step, first = (
            self.rows,
            self.data,
            self.block_start,
            system.step,
            system.first_point,
        )
        acts, advances, late, pass_links, coded = (
            self._acts,
            self._advances,
            self._late,
            self._pass,
            self._coded,
        )
        read_row, isfinite = system.bus.row, math.isfinite
        time, row = view[0], read_row()
        for point in range(self.point, stop):
            for every, act in acts:
                if point % every == 0 or point == first:
                    act(row or read_row())
                    row = []  # the next controller sees this one's commands
            if commands:
                self.caller.apply(commands)
            if coded:
                self.recorder.keep_codes()
            rows[point - base] = values
            for advance in advances:
                advance(point, time)
            for slots, applied in late:
                rows[point - base, slots] = applied
            self.point = point + 1
            view[0] = now[TIME] = time = (point + 1) * step / SECOND
            if has_data:
                data_now[:] = data[point - base]
            pass_links()
            row = read_row()
            if not isfinite(sum(row)):
                self._refuse_non_finite()
            if endings:
                return

    def _start(self, actor: Actor) -> Callable[[list[float]], None]:
        """Start a controller, and return the call that lets it act on a row."""
        system = self.system
        run, bus, now = system.scenario.run, system.bus, system.watch.now
        viewpoint = Viewpoint(bus, system.feed, actor.period)
        commander = Commander(bus, system.owners, f"controller '{actor.name}'")
        self.commanders.append(commander)

        def unit(name: str) -> str | None:
            viewpoint.require(name)
            return bus.offered[name].unit

        now[ACTIVITY] = activity = system.watch.register(f"Controller '{actor.name}'")
        actor.controller.start(
            RunContext(
                period=actor.period / SECOND,
                step=run.step,
                duration=run.duration,
                seed=run.seed,
                parameter=lambda name: viewpoint.read(name, bus.row()),
                unit=unit,
            )
        )
        decide, apply = actor.step, commander.apply

        def act(row: list[float]) -> None:
            now[ACTIVITY] = activity
            began = perf_counter()
            commands = decide(RowObservation(row, viewpoint))
            spent = perf_counter() - began
            actor.calls += 1
            actor.total_time += spent
            if spent > actor.longest_time:
                actor.longest_time = spent
            apply(commands)

        return act

    def _next_block(self) -> None:
        system = self.system
        system.watch.now[ACTIVITY] = IDLE
        width, warming_up = len(system.bus.values), self.point < 0
        # Blocks start small, so that a disk with little room still takes the first rows.
        size = min(rows_per_chunk(width), max(self.point, _FIRST_BLOCK))
        count = min(size, (0 if warming_up else system.last_point) - self.point)
        self.rows = np.empty((count, width)) if warming_up else self.recorder.block(count)
        self.block_start, self.block_end = self.point, self.point + count
        self.data = system.feed.sample(np.arange(self.point + 1, self.block_end + 1) * system.step / SECOND)

    def _finish(self) -> None:
        """Log the last row, from which no step follows."""
        system, view = self.system, self.system.bus.view
        system.watch.now[ACTIVITY] = IDLE
        self.done = True
        if system.endings:
            plant, reached = min(system.endings.items(), key=lambda ending: ending[1])
            if reached <= 0:
                raise RunError(
                    f"plant '{plant}' ended it {at_time(reached)}, before there was anything to score."
                )
            if len(system.plants) == 1:  # with several, the others have finished the step
                view[0] = reached
                system.bus.values[system.bus.data_slots] = system.feed.sample(np.array([reached]))[0]
            if reached <= (self.point - 1) * system.step / SECOND and len(system.plants) == 1:
                return
        self.recorder.keep_codes()
        inside = self.point < self.block_end
        (self.rows[self.point - self.block_start] if inside else self.recorder.block(1)[0])[:] = (
            system.bus.values
        )

    def _refuse_non_finite(self) -> None:
        bus = self.system.bus
        for name, value in zip(bus.signals, bus.row()[1:], strict=True):
            if not math.isfinite(value):
                raise not_finite(name, value, bus.view[0])
