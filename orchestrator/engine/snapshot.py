"""A run frozen at one communication point, to return to."""

from orchestrator.engine.loop import Loop
from orchestrator.engine.watch import ACTIVITY, IDLE, TIME
from orchestrator.errors import InputError
from orchestrator.results.recorders import Block, MemoryRecorder


class Snapshot:
    """Plants, controllers, clock and log. It can be restored any number of times, from any branch."""

    def __init__(self, loop: Loop, recorder: MemoryRecorder) -> None:
        system = loop.system
        self._loop, self._recorder = loop, recorder
        self.time = system.bus.view[0]
        self._plants = []
        for plant in system.plants:
            if plant.cannot_restore:
                raise InputError(f"A snapshot cannot be taken: {plant.cannot_restore}.")
            system.watch.now[ACTIVITY] = plant.activity
            self._plants.append((plant.model.save_state(), system.drives[plant.name].applied.copy()))
        system.watch.now[ACTIVITY] = IDLE
        self._actors = [
            (a.controller.save_state(), a.calls, a.total_time, a.longest_time) for a in system.actors
        ]
        self._values, self._clipped = system.bus.values.copy(), dict(system.bus.clipped)
        self._endings = dict(system.endings)
        self._point, self._done = loop.point, loop.done
        # Full blocks never change, and a restored run goes on in a new one, so only the open one is copied.
        self._blocks = [block if block is not loop.rows else self._written(loop) for block in recorder.blocks]

    def restore(self, loop: Loop) -> None:
        if loop is not self._loop:
            raise InputError("This snapshot belongs to another simulation.")
        system = loop.system
        for plant, (state, applied) in zip(system.plants, self._plants, strict=True):
            system.watch.now[ACTIVITY] = plant.activity
            plant.model.restore_state(state)
            system.drives[plant.name].applied[:] = applied
        system.watch.now[ACTIVITY] = IDLE
        for actor, (state, *timing) in zip(system.actors, self._actors, strict=True):
            actor.controller.restore_state(state)
            actor.calls, actor.total_time, actor.longest_time = timing  # type: ignore[assignment]
        system.bus.values[:], system.bus.clipped = self._values, dict(self._clipped)
        system.watch.now[TIME] = self.time
        system.endings.clear()
        system.endings.update(self._endings)
        loop.point = loop.block_start = loop.block_end = self._point
        loop.done, loop.rows = self._done, loop.rows[:0]
        self._recorder.blocks = list(self._blocks)

    @staticmethod
    def _written(loop: Loop) -> Block:
        return loop.rows if loop.done else loop.rows[: loop.point - loop.block_start].copy()
