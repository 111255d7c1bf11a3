"""The C sources of one model: its functions, and the tables that ``runtime/model.h`` describes."""

import casadi

from orchestrator.compiler.embedded.export import c_text
from orchestrator.compiler.embedded.export.patterns import SparseMatrix, jacobian
from orchestrator.compiler.embedded.faults import Place
from orchestrator.compiler.embedded.sorting.model import SX, Loops, Signal, SortedModel

DEFAULT_TOLERANCE = 1e-6
HOT, COLD = "model_hot.c", "model_cold.c"
"""The code that runs at every step, and the code that is not worth optimising."""
_SELDOM = (
    "derive_from_parameters",
    "start",
    "messages",
    "other_values",
    "initial_guess",
    "initial_residual",
    "initial_jacobian",
)
_HEADER = """#include <math.h>
#include "model.h"
#if defined(__GNUC__)
#define PART static __attribute__((noinline))
#else
#define PART static
#endif
"""
_TINY = 1e-100
_NOISE = 1e-14
"""A crossing counts once it is clear of rounding error, or that could make it happen twice."""
_SCAN_DEPTH_FOR_WAVES = 4


def generate(model: SortedModel, guid: str) -> dict[str, str]:
    return _Generator(model).sources(guid)


def _column(*parts: SX) -> SX:
    return casadi.vertcat(casadi.SX(0, 1), *parts)


def _prefix(place: Place | None) -> str:
    """Only the file's name: an FMU travels, and its builder's folders are no one else's business."""
    return f"{place.file.replace(chr(92), '/').rpartition('/')[2]}:{place.line}: " if place else ""


def _hoist(expressions: dict[str, SX], knowns: SX) -> tuple[dict[str, SX], SX, SX]:
    """Replace what depends only on the knowns by new symbols. Gives those symbols and their values too."""
    whole, symbols, values = casadi.extract_parametric(casadi.cse(_column(*expressions.values())), knowns)
    offsets = [0]
    for expression in expressions.values():
        offsets.append(offsets[-1] + expression.numel())
    parts = dict(zip(expressions, casadi.vertsplit(whole, offsets), strict=True))
    return parts, _column(*symbols), _column(*values)


class _Generator:
    def __init__(self, model: SortedModel) -> None:
        self._model = model
        self._y = _column(model.states, model.loops.unknowns)
        self._tables: list[str] = []
        self._fields: dict[str, object] = {}

    def sources(self, guid: str) -> dict[str, str]:
        model, events, start = self._model, self._model.events, self._model.initialisation
        outputs, others = self._computed_signals()
        loops, initial_loops = (
            self._loops("loops", "loop", model.loops),
            self._loops("initial_loops", "initial", start.loops),
        )
        running = {
            **self._dynamics(),
            **loops,
            **self._checks(),
            "indicators": self._indicators(),
            "update": _column(events.live, events.remembered, events.reset_states),
            "schedule": _column(events.sample_starts, events.sample_intervals, events.instants),
            "output_values": _column(*outputs.values()),
            "other_values": _column(*others.values()),
        }
        running, once, once_values = _hoist(running, model.parameters)
        running, by_step, step_values = _hoist(running, _column(model.knowns, once))
        knowns = _column(model.knowns, once, by_step)
        running |= {"derive_from_parameters": once_values, "derive_from_knowns": step_values}
        starting = initial_loops | {
            "initial_guess": start.loops.guesses,
            "start": _column(start.states, start.free_parameters, start.memory, start.guesses),
        }
        code = {
            name: c_text.function(name, [model.time, self._y, knowns], value)
            for name, value in running.items()
        }
        # The initial problem solves for some of the knowns, so it must not read them as well.
        solved_for = start.loops.unknowns
        given = casadi.substitute(knowns, solved_for, casadi.SX.sym("unused", solved_for.numel()))
        code |= {
            name: c_text.function(name, [model.time, solved_for, given], value)
            for name, value in starting.items()
        }
        stored = [symbol.element_hash() for symbol in _column(self._y, knowns).nonzeros()]
        self._variables({key: place for place, key in enumerate([*stored, *outputs, *others])})
        self._describe(guid)
        self._fields |= {"from_parameters": once.numel(), "from_knowns": by_step.numel()}
        self._fields |= {"outputs": len(outputs), "others": len(others)}
        self._fields |= {name: name for name in code if name not in (*loops, *initial_loops)}
        fields = "".join(f"    .{name} = {value},\n" for name, value in self._fields.items())
        seldom = [*_SELDOM, *(() if events.held.numel() + events.memory.numel() else ["update"])]
        hot = [name for name in code if name not in seldom]
        cold = [
            *(f"Function {name};\n" for name in hot),
            *(code[name] for name in seldom),
            *self._tables,
            f"const Model model = {{\n{fields}}};\n",
        ]
        return {HOT: _HEADER + "".join(code[name] for name in hot), COLD: _HEADER + "".join(cold)}

    def _table(self, kind: str, name: str, items: list[str] | list[int]) -> str:
        self._tables.append(c_text.array(kind, name, items))
        return name

    def _names(self, name: str, symbols: SX) -> str:
        return self._table(
            "const char*", name, [c_text.string(symbol.name()) for symbol in symbols.nonzeros()]
        )

    def _pattern(self, name: str, matrix: SparseMatrix) -> str:
        tables, initialiser = matrix.tables(name)
        self._tables.append(tables)
        return initialiser

    def _describe(self, guid: str) -> None:
        model, events = self._model, self._model.events
        counted = {
            "states": model.states,
            "parameters": model.parameters,
            "inputs": model.inputs,
            "free_parameters": model.free_parameters,
            "held": events.held,
            "memory": events.memory,
            "samples": events.samples,
            "instants": events.instants,
        }
        self._fields |= {name: symbols.numel() for name, symbols in counted.items()}
        self._fields |= {
            "guid": c_text.string(guid),
            "tolerance": model.experiment.get("Tolerance") or DEFAULT_TOLERANCE,
            "continuous_memory": events.continuous_memory,
            "state_name": self._names("state_name", model.states),
            "held_place": self._table(
                "const char*", "held_place", [c_text.string(_prefix(p)) for p in events.places]
            ),
            "defaults": self._table("double", "defaults", [*map(c_text.number, model.defaults)]),
            "nominal": self._table("double", "nominal", [*map(c_text.number, model.nominals)]),
        }

    def _dynamics(self) -> dict[str, SX]:
        model = self._model
        rates = model.between_events(_column(model.derivatives, model.loops.residuals))
        matrix = SparseMatrix.of(slopes := jacobian(rates, self._y))
        uses_time = casadi.depends_on(rates, model.time)
        by_time = [casadi.densify(jacobian(rates, model.time))] if uses_time else []
        felt = set(slopes.sparsity().get_col())
        meters = [int(state not in felt) for state in range(model.states.numel())]
        self._fields |= {"pattern": self._pattern("rates", matrix), "uses_time": int(uses_time)}
        self._fields["is_meter"] = self._table("int", "is_meter", meters)
        return {"rates": rates, "jacobian": _column(matrix.entries, *by_time)}

    def _loops(self, field: str, name: str, loops: Loops) -> dict[str, SX]:
        matrix = SparseMatrix.of(jacobian(loops.residuals, loops.unknowns))
        functions = {f"{name}_residual": loops.residuals, f"{name}_jacobian": matrix.entries}
        members = [
            self._pattern(name, matrix),
            str(len(loops.block_ends)),
            self._table("int", f"{name}_block_end", loops.block_ends),
            self._table("double", f"{name}_nominal", [*map(c_text.number, loops.nominals)]),
            self._names(f"{name}_name", loops.unknowns),
            *functions,
        ]
        self._fields[field] = f"{{{', '.join(members)}}}"
        return functions

    def _indicators(self) -> SX:
        model, events = self._model, self._model.events
        live, distances = model.between_events(events.live), model.between_events(events.distances)
        margins = model.between_events(events.margins)
        waves = margins.numel() and casadi.depends_on(jacobian(margins, model.time), model.time)
        self._fields["least_scan_depth"] = _SCAN_DEPTH_FOR_WAVES if waves else 0
        due = (live < events.held) + (live > events.held)
        # A distance that is not a number belongs to a branch that is not taken.
        band = _NOISE * model.between_events(events.sizes)
        return _column(
            casadi.if_else(distances < 1 / _TINY, (distances + _TINY) * (1 - 2 * due) + band, 1 - 2 * due)
        )

    def _checks(self) -> dict[str, SX]:
        values: list[SX] = []
        rows = []
        for number, check in enumerate(self._model.checks):
            texts, first = [_prefix(check.place)], len(values)
            for piece in check.message:
                if isinstance(piece, str):
                    texts[-1] += piece
                else:
                    values.append(piece)
                    texts.append("")
            name = self._table("const char*", f"check_{number}", [*map(c_text.string, texts)])
            rows.append(f"{{{name}, {first}, {len(texts) - 1}, {int(check.warning)}, {int(check.in_when)}}}")
        self._fields |= {
            "checks": len(rows),
            "check": self._table("Check", "checks", rows),
            "message_values": len(values),
        }
        return {
            "verdicts": _column(*(check.holds for check in self._model.checks)),
            "messages": _column(*values),
        }

    def _computed_signals(self) -> tuple[dict[int, SX], dict[int, SX]]:
        """The distinct expressions of the outputs, and of other signals, that are not stored anyway."""
        seen = {symbol.element_hash() for symbol in _column(self._y, self._model.knowns).nonzeros()}
        groups: tuple[dict[int, SX], dict[int, SX]] = ({}, {})
        for signal in sorted(self._model.signals, key=lambda signal: signal.causality != "output"):
            if signal.kind != "String" and (key := signal.value.element_hash()) not in seen:
                seen.add(key)
                groups[signal.causality != "output"][key] = signal.value
        return groups

    def _variables(self, places: dict[int, int]) -> None:
        strings: list[str] = []

        def row(signal: Signal) -> str:
            if signal.kind == "String":
                strings.append(c_text.string(signal.value))
            place = len(strings) - 1 if signal.kind == "String" else places[signal.value.element_hash()]
            code = (
                {"Real": "r", "Boolean": "b", "String": "s"}.get(signal.kind, "i")
                if isinstance(signal.kind, str)
                else "i"
            )
            settable = {"parameter": "'p'", "input": "'u'"}.get(signal.causality, "0")
            return f"{{{c_text.string(signal.name)}, {place}, '{code}', {settable}}}"

        rows = [row(signal) for signal in self._model.signals]
        self._fields |= {"variables": len(rows), "variable": self._table("Variable", "variables", rows)}
        self._fields["strings"] = self._table("const char*", "strings", strings)
