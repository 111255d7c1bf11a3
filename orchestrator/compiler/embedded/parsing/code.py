"""Reads the expressions, equations and statements in Rumoca's syntax tree."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from orchestrator.compiler.embedded.faults import Place, unsupported
from orchestrator.compiler.embedded.parsing import syntax as s

_OPERATORS = {
    "Add": "+",
    "Sub": "-",
    "Mul": "*",
    "Div": "/",
    "Exp": "^",
    "And": "and",
    "Or": "or",
    "AddElem": ".+",
    "SubElem": ".-",
    "MulElem": ".*",
    "DivElem": "./",
    "ExpElem": ".^",
    "Eq": "==",
    "Neq": "<>",
    "Lt": "<",
    "Le": "<=",
    "Gt": ">",
    "Ge": ">=",
    "Minus": "neg",
    "DotMinus": "neg",
    "Not": "not",
    "Array": "array",
    "Horizontal": "row",
    "Vertical": "rows",
}


def variant(tree: Any) -> tuple[str, Any]:
    return (tree, None) if isinstance(tree, str) else next(iter(tree.items()))


class CodeReader:
    def __init__(self, sources: Mapping[int, tuple[str, str]]) -> None:
        self._files = {key: name for key, (name, _) in sources.items()}
        self._bytes = {key: text.encode() for key, (_, text) in sources.items()}

    def _after(self, token: Any) -> bytes:
        where = token["location"]
        return self._bytes.get(where["source"], b"")[where["end"] :]

    def _place(self, token: Any) -> Place:
        where = token["location"]
        return Place(self._files.get(where["source"], "?"), where["start_line"])

    def _first_place(self, tree: Any) -> Place | None:
        if isinstance(tree, dict) and "token_type" in tree:
            return self._place(tree)
        inside = tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ()
        return next(filter(None, map(self._first_place, inside)), None)

    def _name(self, tokens: list[Any]) -> s.Name:
        where = tokens[0]["location"]
        start = where["start"]
        before = self._bytes.get(where["source"], b"")[max(start - 2, 0) : start]
        from_top = re.fullmatch(rb"[^\w\])]\.", before)
        return ("",) * bool(from_top) + tuple(token["text"] for token in tokens)

    def _reference(self, tree: Any) -> s.Reference:
        name = self._name([part["ident"] for part in tree["parts"]])
        subscripts = tuple(self._subscripts(part["subs"] or ()) for part in tree["parts"])
        return s.Reference(name, ((),) * (len(name) - len(subscripts)) + subscripts)

    def _subscripts(self, trees: Iterable[Any]) -> tuple[s.Expression, ...]:
        return tuple(
            self._expression(tree["Expression"]) if "Expression" in tree else s.Operation(":")
            for tree in trees
        )

    def _expression(self, tree: Any) -> s.Expression:
        form, body = variant(tree)

        def operation(operator: str, operands: Iterable[Any]) -> s.Operation:
            return s.Operation(operator, tuple(map(self._expression, operands)))

        match form:
            case "Terminal":
                return _terminal(body["terminal_type"], body["token"]["text"])
            case "ComponentReference":
                return self._reference(body)
            case "Binary":
                return operation(_OPERATORS[body["op"]], (body["lhs"], body["rhs"]))
            case "Unary" if body["op"] in _OPERATORS:
                return operation(_OPERATORS[body["op"]], (body["rhs"],))
            case "Unary" | "Parenthesized":
                return self._expression(body.get("rhs") or body["inner"])
            case "FunctionCall":
                return self._call(body)
            case "Array":
                return operation(_OPERATORS[body["kind"]], body["elements"])
            case "Tuple":
                return operation("tuple", body["elements"])
            case "Range":
                return operation("range", filter(None, (body["start"], body["step"], body["end"])))
            case "If":
                result = self._expression(body["else_branch"])
                for branch in reversed(body["branches"]):
                    result = s.Operation("if", (*map(self._expression, branch), result))
                return result
            case "ArrayComprehension" if not body["filter"]:
                return s.Comprehension(self._expression(body["expr"]), self._iterators(body))
            case "ArrayIndex":
                return s.Operation(
                    "index", (self._expression(body["base"]), *self._subscripts(body["subscripts"]))
                )
            case "FieldAccess":
                return s.Operation("field", (self._expression(body["base"]), s.Literal(body["field"])))
            case "Empty":
                return s.Operation("nothing")
        raise unsupported(f"an expression of the form {form}", self._first_place(tree))

    def _iterators(self, body: Any) -> tuple[tuple[str, s.Expression], ...]:
        return tuple((index["ident"]["text"], self._expression(index["range"])) for index in body["indices"])

    def _call(self, body: Any) -> s.Call:
        named = [argument["NamedArgument"] for argument in body["args"] if "NamedArgument" in argument]
        return s.Call(
            self._reference(body["comp"]).name,
            tuple(self._expression(argument) for argument in body["args"] if "NamedArgument" not in argument),
            tuple((argument["name"]["text"], self._expression(argument["value"])) for argument in named),
            bool(body.get("is_partial_application")),
        )

    def _clauses(self, trees: Iterable[Any] | None) -> tuple[s.Clause, ...]:
        return tuple(self._clause(tree) for tree in trees or () if tree != "Empty")

    def _clause(self, tree: Any) -> s.Clause:
        form, body = variant(tree)
        place = self._first_place(body)

        def branches(keyword: str, blocks: Iterable[Any], otherwise: Any = None) -> s.Branches:
            pairs = [
                (self._expression(block["cond"]), self._clauses(block.get("eqs") or block.get("stmts")))
                for block in blocks
            ]
            return s.Branches(place, keyword, tuple(pairs), self._clauses(otherwise))

        match form:
            case "Simple":
                return s.Equality(place, self._expression(body["lhs"]), self._expression(body["rhs"]))
            case "Assignment":
                return s.Equality(place, self._reference(body["comp"]), self._expression(body["value"]))
            case "Connect":
                return s.Connect(place, self._reference(body["lhs"]), self._reference(body["rhs"]))
            case "FunctionCall" if body.get("outputs"):
                targets = s.Operation("tuple", tuple(map(self._expression, body["outputs"])))
                return s.Equality(place, targets, self._call(body))
            case "FunctionCall":
                return s.Invoke(place, self._call(body))
            case "Assert":
                given = filter(None, (body["condition"], body["message"], body["level"]))
                return s.Invoke(place, s.Call(("assert",), tuple(map(self._expression, given))))
            case "Reinit":
                arguments = (self._reference(body["variable"]), self._expression(body["value"]))
                return s.Invoke(place, s.Call(("reinit",), arguments))
            case "For":
                loop = self._clauses(body["equations"])
                for iterator, values in reversed(self._iterators(body)):
                    loop = (s.For(place, iterator, values, loop),)
                return loop[0]
            case "If":
                return branches("if", body["cond_blocks"], body["else_block"])
            case "When":
                return branches("when", body)
            case "While":
                return branches("while", [body])
            case "Break" | "Return":
                return s.Jump(place, form.lower())
        raise unsupported(f"a clause of the form {form}", place)


def _terminal(kind: str, text: str) -> s.Expression:
    if kind == "End":
        return s.Operation("end")
    if kind == "Bool":
        return s.Literal(text == "true")
    return s.Literal(
        int(text) if kind == "UnsignedInteger" else float(text) if kind == "UnsignedReal" else text
    )
