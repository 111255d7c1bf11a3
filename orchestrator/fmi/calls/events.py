"""The calls of model exchange that FMI 2 and 3 spell differently."""

from abc import abstractmethod
from ctypes import byref
from typing import Any, NamedTuple

from orchestrator.fmi.calls.native import NativeInstance


class EventInfo(NamedTuple):
    """The outcome of one round of an event iteration."""

    again: bool
    terminate: bool
    next_time: float | None


class ExchangeInstance(NativeInstance):
    """An instance whose version of the standard can be integrated from outside."""

    derivatives_function: str
    boolean: Any

    @abstractmethod
    def count_states(self) -> tuple[int, int]:
        """The numbers of continuous states and of event indicators. Asked before initialisation."""

    @abstractmethod
    def update_discrete_states(self) -> EventInfo:
        """Do one round of the event iteration."""

    def complete_step(self) -> tuple[bool, bool]:
        """Report an accepted step. Returns whether the FMU asks for an event, and for the end of the run."""
        event, terminate = self.boolean(), self.boolean()
        never_back = int(not self.setup.capabilities.canGetAndSetFMUstate)
        self.call("CompletedIntegratorStep", never_back, byref(event), byref(terminate))
        return bool(event), bool(terminate)
