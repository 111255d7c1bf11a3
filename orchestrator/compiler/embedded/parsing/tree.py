"""Reads the classes in Rumoca's syntax tree. Its schema is not stable, which is why its version is pinned."""

import re
from collections.abc import Iterable
from typing import Any

from orchestrator.compiler.embedded.faults import ModelError, unsupported
from orchestrator.compiler.embedded.parsing import syntax as s
from orchestrator.compiler.embedded.parsing.code import CodeReader, variant
from orchestrator.compiler.embedded.parsing.mending import DEFERRED
from orchestrator.compiler.embedded.parsing.staging import code_of

_FLAGS = ("inner", "outer", "is_inner", "is_outer", "is_protected", "is_final", "is_replaceable")
_CLASS_FLAGS = ("is_redeclare", "partial", "encapsulated", "expandable", "external", "operator_record")
_WRITTEN = re.compile(rf"/\*{DEFERRED} ([\w.]+)\*/".encode())
_CONSTRAINT = "__constrainedby__."


def _prefixes(tree: Any) -> set[str]:
    words = {flag.removeprefix("is_") for flag in (*_FLAGS, *_CLASS_FLAGS) if tree.get(flag)}
    words |= {
        variant(tree[key])[0].lower() for key in ("variability", "causality", "connection") if key in tree
    }
    return words - {"empty"}


def _text(tokens: Iterable[Any]) -> str:
    return "".join(token["text"] for token in tokens)


def _as_written(name: s.Name) -> s.Name:
    return name[1:] if name[0].startswith(DEFERRED) else name


class TreeReader(CodeReader):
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
            classes={
                name: self.definition(inner)
                for name, inner in tree["classes"].items()
                if not name.startswith(DEFERRED)
            },
        )
        found.refusal = self._lost_in_parsing(tree)
        for clause in tree["imports"]:
            form, body = variant(clause)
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

    def _annotation(self, tree: Any, key: str) -> s.Modification:
        found = s.Modification()
        for item in tree["annotation"]:
            target = variant(item)[1].get("target")
            if target and target["parts"][0]["ident"]["text"] == key and key not in found.children:
                self._modify(found, item)
        return found.children.get(key, found)

    def _extends(self, tree: Any) -> s.Extends:
        modification = s.Modification()
        for item in tree["modifications"]:
            self._modify(modification, item["expr"], item["each"], item["final_"], item["redeclare"])
        tokens = tree["base_name"]["name"]
        written = _WRITTEN.match(self._after(tokens[-1]))
        base = tuple(written[1].decode().split(".")) if written else self._name(tokens)
        return s.Extends(self._place(tokens[0]), base, modification, tree["is_protected"])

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
            _as_written(self._name(tree["type_name"]["name"])),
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
        form, body = variant(tree)
        assigns = form == "Binary" and body["op"] == "Assign"
        if not assigns and form not in ("Modification", "ClassModification"):
            # The value in ``redeclare Real k = 5`` comes as a modifier without a name.
            parent.value = self._expression(tree) if parent.redeclared else parent.value
            return
        place = self._first_place(tree)
        parts = (variant(body["lhs"])[1] if assigns else body)["target"]["parts"]
        child = parent
        for number, part in enumerate(parts):
            child = child.children.setdefault(part["ident"]["text"], s.Modification())
            child.each |= each and number == 0
        child.final |= final
        if form == "Modification" and "ClassModification" in body["value"]:
            self._redeclare(child, parts[-1], body["value"])
        elif redeclare or any(part["subs"] for part in parts):
            raise unsupported("this form of modifier", place)
        elif form != "ClassModification" and child.value is not None:
            raise ModelError(f"'{parts[-1]['ident']['text']}' is modified twice.", place)
        else:
            self._fill(child, body["value"] if form == "Modification" else tree)

    def _redeclare(self, modification: s.Modification, name: Any, new: Any) -> None:
        modification.redeclared = _as_written(self._reference(new["ClassModification"]["target"]).name)
        modification.dimensions = self._subscripts(name["subs"] or ())
        self._fill(modification, new)
        # Rumoca drops the value in ``redeclare Real k(min = 0) = 5``.
        rest = code_of(self._after(name["ident"]).decode(errors="replace")).lstrip()
        depth = 0
        for character in rest if rest.startswith(("(", "[")) else "":
            depth += (character in "([{") - (character in ")]}")
            if depth < 0 or (depth == 0 and character == ","):
                break
            if depth == 0 and character == "=" and modification.value is None:
                raise unsupported(
                    "a redeclaration with both modifiers and a value", self._place(name["ident"])
                )

    def _fill(self, modification: s.Modification, tree: Any) -> None:
        form, body = variant(tree)
        if form == "ClassModification":
            self._modify_all(modification, body["modifications"], body)
        elif form == "Binary" and body["op"] == "Assign":
            self._fill(modification, body["lhs"])
            self._fill(modification, body["rhs"])
        else:
            modification.value = self._expression(tree)
