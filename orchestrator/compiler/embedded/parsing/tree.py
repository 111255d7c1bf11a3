"""Reads Rumoca's syntax tree into ours. Its schema is not stable, which is why its version is pinned."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from orchestrator.compiler.embedded.faults import ModelError, Place, unsupported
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
_FLAGS = ("inner", "outer", "is_inner", "is_outer", "is_protected", "is_final", "is_replaceable")
_CLASS_FLAGS = ("is_redeclare", "partial", "encapsulated", "expandable", "external", "operator_record")
_CONSTRAINT = "__constrainedby__."


def _variant(tree: Any) -> tuple[str, Any]:
    return (tree, None) if isinstance(tree, str) else next(iter(tree.items()))


def _prefixes(tree: Any) -> set[str]:
    words = {flag.removeprefix("is_") for flag in (*_FLAGS, *_CLASS_FLAGS) if tree.get(flag)}
    words |= {
        _variant(tree[key])[0].lower() for key in ("variability", "causality", "connection") if key in tree
    }
    return words - {"empty"}


def _text(tokens: Iterable[Any]) -> str:
    return "".join(token["text"] for token in tokens)


class TreeReader:
    def __init__(self, sources: Mapping[int, tuple[str, str]]) -> None:
        self._files = {key: name for key, (name, _) in sources.items()}
        self._bytes = {key: text.encode() for key, (_, text) in sources.items()}

    def definition(self, tree: Any) -> s.Class:
        prefixes = _prefixes(tree) | (set() if tree["end_name_token"] else {"short"})
        if self._annotation(tree, "absoluteValue").value == s.Literal(False):
            prefixes.add("relative")
        found = s.Class(
            tree["name"]["text"],
            self._place(tree["name"]),
            tree["class_type"].lower(),
            frozenset(prefixes),
            _text(tree["description"]),
            literals=tuple(literal["ident"]["text"] for literal in tree["enum_literals"]),
            classes={name: self.definition(inner) for name, inner in tree["classes"].items()},
        )
        found.refusal = self._lost_in_parsing(tree)
        for clause in tree["imports"]:
            form, body = _variant(clause)
            path = tuple(token["text"] for token in body["path"]["name"])
            if form == "Unqualified":
                found.wildcards.append(path)
            elif form == "Selective":
                found.imports |= {name["text"]: (*path, name["text"]) for name in body["names"]}
            else:
                found.imports[body["alias"]["text"] if form == "Renamed" else path[-1]] = path
        found.dimensions = self._subscripts(tree["array_subscripts"])
        found.extends = [self._extends(clause) for clause in tree["extends"]]
        found.components = {name: self._declaration(each) for name, each in tree["components"].items()}
        found.equations = self._clauses(tree["equations"])
        found.initial_equations = self._clauses(tree["initial_equations"])
        found.algorithms = tuple(map(self._clauses, tree["algorithms"]))
        found.initial_algorithms = tuple(map(self._clauses, tree["initial_algorithms"]))
        settings = self._annotation(tree, "experiment").children
        found.experiment = {key: item.value for key, item in settings.items() if item.value}
        return found

    def _lost_in_parsing(self, tree: Any) -> str:
        """What the source says and the tree leaves out."""
        if any(clause["break_names"] for clause in tree["extends"]):
            return "selective extension with break"
        if tree["constrainedby"] and re.match(rb"\s*\(", self._after(tree["constrainedby"]["name"][-1])):
            return "modifiers on the constrainedby clause of a class"
        return ""

    def _after(self, token: Any) -> bytes:
        where = token["location"]
        return self._bytes.get(where["source"], b"")[where["end"] : where["end"] + 200]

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

    def _annotation(self, tree: Any, key: str) -> s.Modification:
        found = s.Modification()
        for item in tree["annotation"]:
            target = _variant(item)[1].get("target")
            if target and target["parts"][0]["ident"]["text"] == key and key not in found.children:
                self._modify(found, item)
        return found.children.get(key, found)

    def _extends(self, tree: Any) -> s.Extends:
        modification = s.Modification()
        for item in tree["modifications"]:
            self._modify(modification, item["expr"], item["each"], item["final_"], item["redeclare"])
        tokens = tree["base_name"]["name"]
        return s.Extends(self._place(tokens[0]), self._name(tokens), modification, tree["is_protected"])

    def _declaration(self, tree: Any) -> s.Declaration:
        prefixes = _prefixes(tree)
        if self._annotation(tree, "Evaluate").value == s.Literal(True):
            prefixes.add("evaluate")
        if self._annotation(tree, "absoluteValue").value == s.Literal(False):
            prefixes.add("relative")
        modification = s.Modification(final=tree["is_final"])
        if tree["binding"] and tree["has_explicit_binding"]:
            modification.value = self._expression(tree["binding"])
        self._modify_all(modification, tree["source_modifications"], tree, "source_modification_")
        constraint = s.Modification()
        for key, value in tree["modifications"].items():
            if key.startswith(_CONSTRAINT):
                child = constraint
                for part in key.removeprefix(_CONSTRAINT).split("."):
                    child = child.children.setdefault(part, s.Modification())
                child.each = key in tree["each_modifications"]
                self._fill(child, value)
        return s.Declaration(
            tree["name"],
            self._place(tree["name_token"]),
            self._name(tree["type_name"]["name"]),
            self._subscripts(tree["shape_expr"]),
            frozenset(prefixes),
            modification,
            constraint,
            bool(tree["constrainedby"]),
            self._expression(tree["condition"]) if tree["condition"] else None,
            _text(tree["description"]),
        )

    def _modify_all(self, parent: s.Modification, items: list[Any], flags: Any, prefix: str = "") -> None:
        lists = [flags[f"{prefix}{flag}_flags"] for flag in ("each", "final", "redeclare")]
        for number, item in enumerate(items):
            self._modify(parent, item, *(number < len(values) and values[number] for values in lists))

    def _modify(
        self,
        parent: s.Modification,
        tree: Any,
        each: bool = False,
        final: bool = False,
        redeclare: bool = False,
    ) -> None:
        form, body = _variant(tree)
        head = _variant(body["lhs"])[1] if form == "Binary" else body
        if form == "ComponentReference":
            return
        place = self._first_place(tree)
        parts = head["target"]["parts"]
        if any(part["subs"] for part in parts):
            raise unsupported("subscripts or new dimensions in a modifier", place)
        child = parent
        for number, part in enumerate(parts):
            child = child.children.setdefault(part["ident"]["text"], s.Modification())
            child.each |= each and number == 0
        child.final |= final
        if form != "Modification":
            self._fill(child, tree)
        elif child.value is not None:
            raise ModelError(f"'{parts[-1]['ident']['text']}' is modified twice.", place)
        else:
            self._fill(child, body["value"])
            inner_form, inner = _variant(body["value"])
            if inner_form == "Binary" and inner["op"] == "Assign":
                inner_form, inner = _variant(inner["lhs"])
            if inner_form == "ClassModification":
                child.redeclared = self._reference(inner["target"]).name
            elif redeclare:
                raise unsupported("this form of redeclaration", place)

    def _fill(self, modification: s.Modification, tree: Any) -> None:
        form, body = _variant(tree)
        if form == "ClassModification":
            self._modify_all(modification, body["modifications"], body)
        elif form == "Binary" and body["op"] == "Assign":
            self._fill(modification, body["lhs"])
            self._fill(modification, body["rhs"])
        else:
            modification.value = self._expression(tree)

    def _expression(self, tree: Any) -> s.Expression:
        form, body = _variant(tree)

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
        form, body = _variant(tree)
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
