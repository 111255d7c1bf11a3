"""Classes, their instances and the lookup of names. Nothing is worked out before it is asked for."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from orchestrator.compiler.embedded.faults import MissingElementError, ModelError, Place, located, unsupported
from orchestrator.compiler.embedded.flattening.modifiers import Modifiers, bind, modifiers_of
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import Enumeration, Kind, Scalar
from orchestrator.errors import suggest

_BASIC = ("Real", "Integer", "Boolean", "String")
_ENUMERATIONS = {
    "StateSelect": ("never", "avoid", "default", "prefer", "always"),
    "AssertionLevel": ("warning", "error"),
}
_REFUSED = {"Clock": "clocks (Clock)", "ExternalObject": "external objects (ExternalObject)"}
_INHERITED = frozenset(
    ("parameter", "constant", "discrete", "input", "output", "flow", "stream", "protected", "evaluate")
)
_DEEPEST = 100


@dataclass(eq=False)
class Type:
    """A class as seen from somewhere: its text, the scope around it, and the modifiers put on it."""

    definition: syntax.Class
    enclosing: Scope | None
    modifiers: Modifiers = ()
    replaces: Type | None = None
    """The inherited class that ``redeclare class extends`` builds on."""
    as_package: Instance | None = None

    @cached_property
    def name(self) -> str:
        outer = self.enclosing.type.name if self.enclosing else ""
        return f"{outer}.{self.definition.name}".lstrip(".")

    @property
    def package(self) -> Instance:
        """The instance in which its constants and classes are found."""
        return self.as_package or Instance(self, self.name, static=True)

    @cached_property
    def resolved(self) -> Resolved:
        """Follows ``A = B[n](...)`` down to the class with the contents."""
        definition = self.definition
        if definition.refusal:
            raise unsupported(definition.refusal, definition.place)
        prefixes = definition.prefixes & {"input", "output", "relative"}
        if definition.literals:
            return Resolved(self, Enumeration(self.name, definition.literals), self.modifiers)
        if self.enclosing is None:
            return Resolved(self, definition.name if definition.name in _BASIC else None, self.modifiers)
        short = "short" in definition.prefixes
        if len(definition.extends) == 1 and (short or definition.kind in ("type", "connector")):
            (clause,) = definition.extends
            with located(clause.place):
                base = self.enclosing.find_type(clause.base, but=self) if short else None
                base = base or Scope(self, Instance.empty(self)).find_type(clause.base)
            if short or base.resolved.kind:
                inner = base.resolved
                own = bind(clause.modification, self.enclosing, clause.place)
                dimensions = tuple((size, self.enclosing) for size in definition.dimensions)
                modifiers = (*self.modifiers, own, *inner.modifiers)
                return Resolved(
                    inner.type,
                    inner.kind,
                    modifiers,
                    dimensions + inner.dimensions,
                    prefixes | inner.prefixes,
                )
        return Resolved(self, None, self.modifiers)


@dataclass(frozen=True)
class Resolved:
    type: Type
    kind: Kind | None
    """Set for Real, Integer, Boolean, String and enumerations."""
    modifiers: Modifiers
    dimensions: tuple[tuple[syntax.Expression, Scope], ...] = ()
    prefixes: frozenset[str] = frozenset()


def _predefined(name: str) -> Type | None:
    if name in _REFUSED:
        raise unsupported(_REFUSED[name])
    if name not in _BASIC and name not in _ENUMERATIONS:
        return None
    return Type(syntax.Class(name, Place("", 0), "type", literals=_ENUMERATIONS.get(name, ())), None)


@dataclass(eq=False)
class Scope:
    """The text of one class within an instance, which has one for its own class and one for each base."""

    type: Type
    instance: Instance
    names: set[str] = field(default_factory=set)
    _found: dict[str, Component | Type] = field(default_factory=dict)

    @property
    def top(self) -> Scope:
        return self.type.enclosing.top if self.type.enclosing else self

    def find(self, name: str, but: Type | None = None) -> Component | Type | None:
        if name in self.names:
            if (member := self.instance.members[name]) is not but:
                return member
            if isinstance(member, Type) and member.replaces:
                return member.replaces
        if name not in self._found and (found := self._find_outside(name)):
            self._found[name] = found
        return self._found.get(name)

    def _find_outside(self, name: str) -> Component | Type | None:
        definition, enclosing = self.type.definition, self.type.enclosing
        if name in definition.imports:
            return self.top.find_path(definition.imports[name])
        for path in definition.wildcards:
            if found := self.top.find_type(path).package.members.get(name):
                return found
        return enclosing.find(name) if enclosing else _predefined(name)

    def find_path(self, path: syntax.Name, but: Type | None = None) -> Component | Type:
        if not path[0]:
            return self.top.find_path(path[1:])
        found = self.find(path[0], but)
        for part in path[1:]:
            if isinstance(found, Component):
                found = found.type
            found = found and found.package.member(part)
        if found is None:
            raise ModelError(f"'{'.'.join(path)}' was not found.")
        return found

    def find_type(self, path: syntax.Name, but: Type | None = None) -> Type:
        found = self.find_path(path, but)
        if not isinstance(found, Type):
            raise ModelError(f"'{'.'.join(path)}' is a component, where a class is needed.")
        return found


class Instance:
    """A class with its modifiers applied and its bases merged in.

    In a ``static`` one (a package, a call or a record value) components are values, not variables.
    """

    def __init__(
        self,
        of: Type,
        name: str,
        modifiers: Modifiers | None = None,
        component: Component | None = None,
        static: bool = False,
        guard: Scalar = None,
    ) -> None:
        self.type, self.name, self.component, self.static = of, name, component, static
        self.guard = guard
        """In a function call, the condition under which the call is made."""
        self.depth: int = component.scope.instance.depth + 1 if component else 0
        self.members: dict[str, Component | Type] = {}
        self.scopes: list[Scope] = []
        if self.depth > _DEEPEST:
            raise ModelError(f"{of.name} contains itself.", of.definition.place)
        if modifiers is None:
            modifiers = of.resolved.modifiers
            if static:
                # A package may extend one of its own classes, which is then looked up before it is complete.
                of.as_package = self
        self._check_names(modifiers, self._merge(of.resolved.type, modifiers, False, ()), of)

    @staticmethod
    def empty(of: Type) -> Instance:
        return Instance(
            Type(syntax.Class(of.name, of.definition.place, "package"), None), of.name, static=True
        )

    @property
    def components(self) -> list[Component]:
        return [member for member in self.members.values() if isinstance(member, Component)]

    def member(self, name: str) -> Component | Type:
        if name not in self.members:
            message = f"{self.name} has no element '{name}'. {suggest(name, self.members)}"
            raise MissingElementError(message, {scope.type.name for scope in self.scopes})
        return self.members[name]

    def _merge(self, of: Type, modifiers: Modifiers, protected: bool, derived: tuple[Type, ...]) -> set[str]:
        definition = of.definition
        if any(other.definition is definition for other in derived):
            raise ModelError(f"{of.name} extends itself.", definition.place)
        if "expandable" in definition.prefixes:
            raise unsupported(f"expandable connectors ({of.name})", definition.place)
        for scope in self.scopes:
            if scope.type.definition is definition:
                return scope.names
        scope = Scope(of, self)
        for name, inner in definition.classes.items():
            self._add_class(
                Type(inner, scope), tuple(m.children[name] for m in modifiers if name in m.children)
            )
            scope.names.add(name)
        inherited: set[str] = set()
        for clause in definition.extends:
            with located(clause.place):
                base = of.replaces if of.replaces and clause.base == (definition.name,) else None
                base = base or scope.find_type(clause.base, but=of)
                own = bind(clause.modification, scope, clause.place)
                resolved = base.resolved
                passed = (*modifiers, own, *resolved.modifiers)
                names = self._merge(resolved.type, passed, protected or clause.protected, (*derived, of))
                self._check_names((own,), names, base)
                inherited |= names
        scope.names |= inherited | definition.components.keys()
        for name, declaration in definition.components.items():
            component = Component(declaration, scope, modifiers_of(modifiers, name), protected)
            if "redeclare" in declaration.prefixes and isinstance(old := self.members.get(name), Component):
                component.outside = old.outside
            if name not in self.members or "redeclare" in declaration.prefixes:
                self.members[name] = component
        self.scopes.append(scope)
        return scope.names

    def _add_class(self, declared: Type, modifiers: Modifiers) -> None:
        name = declared.definition.name
        if isinstance(newer := self.members.get(name), Type):
            while newer.replaces:
                newer = newer.replaces
            newer.replaces = declared
            return
        for number, modifier in enumerate(modifiers):
            if modifier.redeclared:
                # The new class is looked up only when it is used, as its scope may be half built now.
                path, scope = modifier.redeclared
                place = modifier.place or declared.definition.place
                clause = syntax.Extends(place, path, syntax.Modification(), False)
                kind, refusal = declared.definition.kind, declared.definition.refusal
                alias = syntax.Class(
                    name, place, kind, frozenset({"short"}), extends=[clause], refusal=refusal
                )
                self.members[name] = Type(alias, scope, modifiers[: number + 1])
                return
        declared.modifiers = modifiers
        self.members[name] = declared

    @staticmethod
    def _check_names(modifiers: Modifiers, names: set[str], of: Type) -> None:
        for modifier in modifiers:
            for name in modifier.children.keys() - names:
                if modifier.children[name].redeclared:
                    continue  # The parser leaves out classes that nothing uses.
                raise ModelError(f"{of.name} has no element '{name}'. {suggest(name, names)}", modifier.place)


class Component:
    """A declaration within an instance. Its size and contents are filled in by the evaluator."""

    def __init__(
        self, declaration: syntax.Declaration, scope: Scope, outside: Modifiers, protected: bool
    ) -> None:
        self.declaration, self.scope, self.outside, self._protected = declaration, scope, outside, protected
        self.name = f"{scope.instance.name}.{declaration.name}".lstrip(".")
        self.present: bool | None = None
        self.shape: tuple[int, ...] | None = None
        self.contents: Any = None
        """Its variables, values or instances, as an array if it is one."""
        self.busy = False

    @cached_property
    def type(self) -> Type:
        redeclared = (modifier.redeclared for modifier in self.outside if modifier.redeclared)
        path, scope = next(redeclared, (self.declaration.type, self.scope))
        with located(self.declaration.place):
            return scope.find_type(path)

    @cached_property
    def dimensions(self) -> list[tuple[syntax.Expression, Scope]]:
        declared = tuple((size, self.scope) for size in self.declaration.dimensions)
        own = next((modifier.dimensions for modifier in self.outside if modifier.dimensions), declared)
        return [*own, *self.type.resolved.dimensions]

    @cached_property
    def modifiers(self) -> Modifiers:
        """Those on the component as a whole. Those of its type apply to each element."""
        declaration = self.declaration
        own = bind(declaration.modification, self.scope, declaration.place)
        constraint = bind(declaration.constraint, self.scope, declaration.place)
        redeclared = [number for number, modifier in enumerate(self.outside) if modifier.redeclared]
        if not redeclared:
            return (*self.outside, own, constraint)
        # With no constrainedby clause, the modifiers of the declaration are those of the constraint.
        kept = [m for m in self.outside[redeclared[0] + 1 :] if not m.redeclared]
        original = constraint if declaration.constrained else own
        return (*self.outside[: redeclared[0] + 1], *kept, original)

    @cached_property
    def prefixes(self) -> frozenset[str]:
        parent = self.scope.instance.component
        inherited = parent.prefixes & _INHERITED if parent else frozenset()
        if parent and parent.type.definition.kind not in ("record", "connector"):
            inherited &= {"protected", "parameter", "constant"}
        own = self.declaration.prefixes | self.type.resolved.prefixes
        return own | inherited | ({"protected"} if self._protected else set())

    @cached_property
    def actual(self) -> Component:
        """The component itself, or for an ``outer`` one the ``inner`` that it stands for."""
        if "outer" not in self.declaration.prefixes:
            return self
        if "inner" in self.declaration.prefixes:
            raise unsupported("components that are both inner and outer", self.declaration.place)
        parent = self.scope.instance.component
        while parent:
            found = parent.scope.instance.members.get(self.declaration.name)
            if isinstance(found, Component) and "inner" in found.declaration.prefixes:
                return found
            parent = parent.scope.instance.component
        raise ModelError(
            f"No inner '{self.declaration.name}' was found for outer {self.name}.", self.declaration.place
        )
