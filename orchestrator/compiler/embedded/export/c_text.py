"""Writing values and expressions as C."""

import math
from collections.abc import Iterable, Sequence

import casadi

from orchestrator.compiler.embedded.sorting.model import SX

SIGNATURE = "(double t, const double* restrict y, const double* restrict k, double* restrict out)"
_FORMS = {
    getattr(casadi, f"OP_{name}"): form
    for name, form in {
        "ADD": "{}+{}",
        "SUB": "{}-{}",
        "MUL": "{}*{}",
        "DIV": "{}/{}",
        "NEG": "-{}",
        "ASSIGN": "{}",
        "LT": "{}<{}",
        "LE": "{}<={}",
        "EQ": "{}=={}",
        "NE": "{}!={}",
        "NOT": "!{}",
        "AND": "{}&&{}",
        "OR": "{}||{}",
        "IF_ELSE_ZERO": "{}?{}:0",
        "SIGN": "({0}>0)-({0}<0)",
        "SQ": "{0}*{0}",
        "TWICE": "2*{}",
        "INV": "1/{}",
        "POW": "pow({},{})",
        "CONSTPOW": "pow({},{})",
        "FMIN": "{0}<{1}?{0}:{1}",
        "FMAX": "{0}>{1}?{0}:{1}",
        "ATAN2": "atan2({},{})",
        **{name: name.lower() + "({})" for name in ("SQRT", "EXP", "LOG", "FABS", "FLOOR", "CEIL")},
        **{name: name.lower() + "({})" for name in ("SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN")},
        **{name: name.lower() + "({})" for name in ("SINH", "COSH", "TANH")},
    }.items()
}
_PART = 400
"""Statements in one C function. A compiler's time grows faster than a function's length."""


def number(value: float) -> str:
    if math.isfinite(value):
        return repr(float(value))
    return "NAN" if math.isnan(value) else "INFINITY" if value > 0 else "-INFINITY"


def string(text: str) -> str:
    """A literal in which nothing that a model's author wrote can be taken for code."""
    plain = (
        chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}"
        for b in text.encode(errors="replace")
    )
    return f'"{"".join(plain)}"'


def array(kind: str, name: str, items: Iterable[object]) -> str:
    """A constant array. C has no empty ones, so it ends in a spare zero."""
    values = [*map(str, items), "{0}" if kind[0].isupper() else "0"]
    lines = (",".join(values[start : start + 16]) for start in range(0, len(values), 16))
    return f"static {kind} const {name}[] = {{\n" + ",\n".join(lines) + "};\n"


def function(name: str, arguments: Sequence[SX], results: SX) -> str:
    """A C function of the time, y and k that writes the results to ``out``."""
    program = casadi.Function("f", list(arguments), [casadi.densify(casadi.SX(results))], {"cse": True})
    held: dict[int, str] = {}
    steps: list[tuple[str, str, list[str]]] = []
    for index in range(program.n_instructions()):
        op, inputs, outputs = (
            program.instruction_id(index),
            program.instruction_input(index),
            program.instruction_output(index),
        )
        if op == casadi.OP_CONST:
            held[outputs[0]] = f"({number(program.instruction_constant(index))})"
        elif op == casadi.OP_INPUT:
            held[outputs[0]] = ("t", "y[{}]", "k[{}]")[inputs[0]].format(inputs[1])
        elif op == casadi.OP_OUTPUT:
            steps.append((f"out[{outputs[1]}]", "{}", [held[inputs[0]]]))
        else:
            steps.append((f"v{index}", _FORMS[op], [held[slot] for slot in inputs]))
            held[outputs[0]] = f"v{index}"
    return _in_parts(name, steps)


def _in_parts(name: str, steps: list[tuple[str, str, list[str]]]) -> str:
    """The statements as a chain of short functions. Values that cross between them go through an array."""
    part_of = {target: index // _PART for index, (target, _, _) in enumerate(steps)}
    shared: dict[str, str] = {}
    for index, (_, _, operands) in enumerate(steps):
        for operand in operands:
            if part_of.get(operand, index // _PART) != index // _PART:
                shared.setdefault(operand, f"w[{len(shared)}]")
    text, calls = [], []
    for part, start in enumerate(range(0, len(steps), _PART)):
        text.append(f"PART void {name}_{part}{SIGNATURE[:-1]}, double* restrict w) {{")
        for target, form, operands in steps[start : start + _PART]:
            value = form.format(*(shared[o] if part_of.get(o, part) != part else o for o in operands))
            stored = f" {shared[target]}={target};" if target in shared else ""
            text.append(f"{'double ' if target[0] == 'v' else ''}{target}={value};{stored}")
        text.append("}")
        calls.append(f"{name}_{part}(t, y, k, out, w);")
    return "\n".join([*text, f"void {name}{SIGNATURE} {{", f"double w[{len(shared) + 1}];", *calls, "}\n"])
