"""Finds variables that are equal or opposite, as connections make them, and keeps one of each group."""

from collections.abc import Container, Iterable

from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.terms import Scalar, Term, Variability


def find_aliases(
    equations: Iterable[Equation], states: Container[Variable]
) -> tuple[dict[Variable, tuple[Variable, int]], list[Equation]]:
    """The variable and sign that each alias stands for, and the equations that remain."""
    groups: dict[Variable, dict[Variable, int]] = {}
    remaining = []
    for equation in equations:
        pair: list[tuple[Variable, int]] = []
        if not (_collect(equation.left, 1, pair) and _collect(equation.right, -1, pair) and len(pair) == 2):
            remaining.append(equation)
            continue
        (first, one), (second, other) = pair
        small, large = (groups.setdefault(variable, {variable: 1}) for variable in (first, second))
        if small is large:
            remaining.append(equation)
            continue
        sign = -one * other * small[first] * large[second]
        small, large = sorted((small, large), key=len)
        large.update({variable: own * sign for variable, own in small.items()})
        groups.update(dict.fromkeys(small, large))
    aliases: dict[Variable, tuple[Variable, int]] = {}
    for group in {id(group): group for group in groups.values()}.values():
        kept = max(group, key=lambda v: (v in states, bool(v.attributes.get("fixed")), -v.start_depth))
        aliases |= {
            variable: (kept, sign * group[kept]) for variable, sign in group.items() if variable is not kept
        }
    return aliases, remaining


def _collect(value: Scalar, sign: int, found: list[tuple[Variable, int]]) -> bool:
    """Add the signed variables of a plain sum to ``found``. False if it is anything else."""
    if not isinstance(value, Term):
        return bool(value == 0)
    if isinstance(value, Variable):
        found.append((value, sign))
        free = (
            value.variability == Variability.CONTINUOUS and not value.discrete and value.causality != "input"
        )
        return free and len(found) <= 2
    if value.op not in ("+", "-", "neg") or any(isinstance(a, Term) and a.op in "+-" for a in value.args):
        return False
    signs = {"+": (sign, sign), "-": (sign, -sign), "neg": (-sign,)}[value.op]
    return all(_collect(arg, each, found) for arg, each in zip(value.args, signs, strict=True))
