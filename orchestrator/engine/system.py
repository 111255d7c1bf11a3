"""A scenario made ready to run: every part opened, checked against the others and initialised."""

from collections.abc import Callable
from contextlib import ExitStack

import numpy as np

from orchestrator.durations import SECOND, nanoseconds
from orchestrator.engine.actors import Actor
from orchestrator.engine.bus import Bus, matching, offered_signals
from orchestrator.engine.coupling import Coupling
from orchestrator.engine.drive import Drive
from orchestrator.engine.feed import Feed
from orchestrator.engine.links import carrier, make_links
from orchestrator.engine.plant import Plant
from orchestrator.engine.slips import celsius_for_kelvin
from orchestrator.engine.watch import ACTIVITY, TIME, Watch
from orchestrator.errors import InputError
from orchestrator.fmi.model import Value
from orchestrator.results.kpis import Kpis, kpi_function
from orchestrator.results.plots import check_report
from orchestrator.results.signals import Signal
from orchestrator.scenario import Scenario

_BLANK: dict[str, Value] = {"string": "", "binary": b""}


class System:
    """Making one checks all that can be checked. No model is initialised before ``initialize``."""

    def __init__(
        self,
        scenario: Scenario,
        actors: list[Actor],
        compiler: str,
        watch: Watch,
        log: Callable[[str], None],
        cleanup: ExitStack,
    ) -> None:
        run = scenario.run
        self.scenario, self.actors, self.watch = scenario, actors, watch
        self.step, self.warnings = nanoseconds(run.step), list(scenario.warnings)
        self.first_point = -nanoseconds(run.warmup) // self.step
        self.last_point = nanoseconds(run.duration) // self.step
        self.endings: dict[str, float] = {}
        """The plants that have ended the run, and when."""
        watch.now[TIME] = self.first_point * self.step / SECOND

        self.feed = Feed(scenario, max((self._reach(actor) for actor in actors), default=0.0))
        self.plants = [Plant(name, spec, compiler, watch) for name, spec in scenario.plants.items()]
        for plant in self.plants:
            cleanup.callback(_close, plant.open(log).close, plant.activity, watch)
            plant.configure()

        offered = offered_signals(self.plants, self.feed.signals)
        self.feed.require(connection.source for connection in scenario.connections.values())
        self.links = make_links(scenario.connections, offered, self.warnings)
        wanted = {link.source.name for link in self.links} | self._needed_by_kpis(offered)
        wanted |= check_report(scenario.report, offered) | matching(run.log, offered)
        self.bus = Bus(self.plants, offered, wanted)
        self.kpis = Kpis(scenario.kpis, self.bus.signals)
        self.drives = {p.name: Drive(p, self.bus, watch, self.step, self.endings) for p in self.plants}
        self.coupling = Coupling(run, self.bus, self.drives, self.links, watch)
        self.owners = {link.sink.name: f"the connection from '{link.source.name}'" for link in self.links}
        self.warnings += [*self.feed.warnings, *self.kpis.warnings, *self.coupling.warnings]
        self.warnings += self.feed.skipped_rows({link.source.name for link in self.links} | self.kpis.needs)
        self.warnings += celsius_for_kelvin(self.plants, self.links, self.feed)
        self.bus.view[0] = watch.now[TIME]
        self._start_inputs()

    def initialize(self) -> None:
        bus, now = self.bus, self.watch.now
        bus.values[bus.data_slots] = self.feed.sample(np.array([bus.view[0]]))[0]
        carrier(bus, [link for link in self.links if link.from_plant is None])()
        for plant in self.plants:
            now[ACTIVITY] = plant.activity
            plant.model.begin(bus.view[0])
            self.warnings += [f"Plant '{plant.name}': {text}" for text in plant.warnings]
        self.coupling.propagate()
        for plant in self.plants:
            now[ACTIVITY] = plant.activity
            plant.model.initialize()
            self.drives[plant.name].read()
        self.coupling.pass_all()

    def _reach(self, actor: Actor) -> float:
        """The latest time that a controller's declared horizon needs data for."""
        last_call = (self.last_point * self.step - 1) // actor.period * actor.period
        return (last_call + actor.horizon - actor.period) / SECOND

    def _needed_by_kpis(self, offered: dict[str, Signal]) -> set[str]:
        specs = self.scenario.kpis
        for spec in specs.values():
            if spec.function is not None:
                kpi_function(spec.function)
        # With the incomplete columns known, a KPI that uses one is told why it cannot.
        kpis = Kpis(specs, offered | {name: Signal(name, "data") for name in self.feed.incomplete})
        self.feed.require(kpis.needs)
        return kpis.needs

    def _start_inputs(self) -> None:
        for plant in self.plants:
            for name, variable in plant.inputs.items():
                signal = f"{plant.name}.{name}"
                if name in plant.overridden_inputs and signal in self.owners:
                    raise InputError(
                        f"'{signal}' is not a parameter but an input: {self.owners[signal]} writes it."
                    )
                if name in plant.given_inputs:
                    self.bus.assign(signal, plant.given_inputs[name])
                else:
                    start = _BLANK.get(variable.kind, 0) if variable.start is None else variable.start
                    self.bus.assign(signal, start)
                    self.bus.clipped.pop(signal, None)


def _close(close: Callable[[], None], activity: float, watch: Watch) -> None:
    before, watch.now[ACTIVITY] = watch.now[ACTIVITY], activity
    close()
    watch.now[ACTIVITY] = before
