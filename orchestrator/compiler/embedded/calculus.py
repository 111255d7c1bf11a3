"""The little algebra that is needed before the model is handed to CasADi."""

import math
from collections.abc import Callable

from orchestrator.compiler.embedded.faults import unsupported
from orchestrator.compiler.embedded.terms import Scalar, Symbol, Term, Variability, apply, choose, walk


def split_linear(value: Scalar, symbol: Symbol) -> tuple[Scalar, Scalar] | None:
    """``(a, b)`` such that ``value = a * symbol + b``, or None if it is not of that form."""
    parts: dict[Term, tuple[Scalar, Scalar]] = {symbol: (1, 0)}

    def part(arg: Scalar) -> tuple[Scalar, Scalar]:
        return parts.get(arg, (0, arg)) if isinstance(arg, Term) else (0, arg)

    for term in walk([value]):
        depends = [isinstance(arg, Term) and arg in parts for arg in term.args]
        if not any(depends):
            continue
        op, args = term.op, term.args
        if op in ("+", "-", "neg", "real"):
            slopes, offsets = zip(*map(part, args), strict=True)
            parts[term] = (apply(op, *slopes), apply(op, *offsets))
        elif (op == "*" and not all(depends)) or (op == "/" and not depends[1]):
            (slope, offset), factor = (part(args[0]), args[1]) if depends[0] else (part(args[1]), args[0])
            parts[term] = (apply(op, slope, factor), 0 if offset == 0 else apply(op, offset, factor))
        elif op == "if" and not depends[0] and term.kind in ("Real", "Integer"):
            then, otherwise = part(args[1]), part(args[2])
            parts[term] = (choose(args[0], then[0], otherwise[0]), choose(args[0], then[1], otherwise[1]))
        else:
            return None
    return part(value)


def time_derivative(value: Scalar, of_symbol: Callable[[Symbol], Scalar]) -> Scalar:
    """The chain rule, given the derivative of each symbol."""
    rates: dict[Term, Scalar] = {}

    def rate(arg: Scalar) -> Scalar:
        if not isinstance(arg, Term) or arg.kind != "Real" or arg.variability < Variability.CONTINUOUS:
            return 0.0
        if arg not in rates:
            rates[arg] = of_symbol(arg) if isinstance(arg, Symbol) else _rule(arg, [*map(rate, arg.args)])
        return rates[arg]

    return rate(value)


def _rule(term: Term, rates: list[Scalar]) -> Scalar:
    op, x, y = term.op, term.args[0], term.args[-1]
    match op:
        case "+" | "-" | "neg" | "real":
            return apply(op, *rates)
        case "if":
            return choose(x, rates[1], rates[2])
        case "min" | "max":
            return choose(apply("<" if op == "min" else ">", x, y), *rates)
        case "*":
            return apply("+", apply("*", rates[0], y), apply("*", x, rates[1]))
        case "/":
            return apply("/", apply("-", rates[0], apply("*", term, rates[1])), y)
        case "^":
            by_base = apply("*", apply("*", y, apply("^", x, apply("-", y, 1))), rates[0])
            if rates[1] == 0:
                return by_base
            return apply("+", by_base, apply("*", apply("*", term, apply("log", x)), rates[1]))
    slopes: dict[str, Callable[[], Scalar]] = {
        "exp": lambda: term,
        "log": lambda: apply("/", 1, x),
        "log10": lambda: apply("/", 1 / math.log(10), x),
        "sqrt": lambda: apply("/", 0.5, term),
        "abs": lambda: apply("sign", x),
        "sin": lambda: apply("cos", x),
        "cos": lambda: apply("neg", apply("sin", x)),
        "tan": lambda: apply("+", 1, apply("*", term, term)),
        "atan": lambda: apply("/", 1, apply("+", 1, apply("*", x, x))),
        "sinh": lambda: apply("cosh", x),
        "cosh": lambda: apply("sinh", x),
        "tanh": lambda: apply("-", 1, apply("*", term, term)),
    }
    if op not in slopes:
        raise unsupported(f"der() of an expression that calls {op}()")
    return apply("*", slopes[op](), rates[0])
