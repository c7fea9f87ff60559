"""Which scripts of a claim are indices, and what the letters that carry them stand for."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import product

from ...core.access import basis_of, facts_of
from ...notation.letters import GREEK
from ...notation.tree import Node, joined, walk
from ...support.errors import UndecidedError
from . import scripts
from .conditions import AXES, Conditions
from .scope import CONVENTIONS, Scope
from .superscripts import are_indices, has_exponentials
from .symbols import Indexed, Slot, entry_name, index_letter

_USUAL = frozenset("ijklmn") | {"mu", "nu", "rho", "sigma", "tau"}
_USUAL |= {"alpha", "beta", "kappa", "lambda"}
_DIRAC = {"gamma", "sigma", "epsilon", "varepsilon"}
#: On a basis vector these name a direction, and are no indices unless declared.
_DIRECTIONS = {*"xyzrtouvwRT", "theta", "vartheta", "phi", "varphi", "inf", "perp", "parallel"}
_VECTORS = ("vector", "unit")


class Notation:
    """Finds the indices of a claim, and marks what carries them."""

    def __init__(self, sides: Sequence[Node], scope: Scope) -> None:
        self.sides, self.scope = [scripts.with_components(side) for side in sides], scope
        self.all = [node for side in self.sides for node in self.nodes(side)]
        self.written = [x for x in map(scripts.scripted, self.all) if x]
        self.bare = {x.text for x in self.all if x.kind == "name"}
        self.subscript_letters = {
            index_letter(s.text)
            for x in self.written
            for s in x.slots
            if not s.upper or s.text in _USUAL - {"n"} or s.text in scope.ranges
        } - {"", *AXES.keys() - scope.ranges.keys()}
        self.indices: set[str] = set()
        self.symbols: list[Indexed] = []
        self.binders: list[Conditions] = []
        #: The letters that each Σ runs over.
        self.bound: dict[str, list[str]] = {}
        self._moving: list[Node] = []
        self._time: Node | None = None
        self._unit: str | None = None
        self._is_pauli = False

    @staticmethod
    def nodes(tree: Node) -> Iterator[Node]:
        """Every node, except those inside scripts."""
        pending = [tree]
        while pending:
            node = pending.pop()
            yield node
            if not scripts.scripted(node):
                pending += reversed(node.args)

    def outer(self, limits: Conditions) -> set[str]:
        """In Σ_{j≠i}, i is not summed; in Σ_{i<j} both are, unless one stands outside."""
        if not limits.comparisons:
            return set()
        outside: set[str] = set()
        pending = list(self.sides)
        while pending:
            node = pending.pop()
            if symbol := scripts.scripted(node):
                outside |= {index_letter(slot.text) for slot in symbol.slots}
            elif not scripts.limits_of(node):
                pending += node.args
        return outside & set(limits.letters[1:])

    def is_frame(self, stem: str) -> bool:
        """Whether it is the letter of the generators."""
        scope, letter = self.scope, scripts.letter_of(stem)
        if stem in scope.letters:
            return True
        if not scope.labels or basis_of(scope.concrete).special or not letter:
            return False
        if letter != "e" and scope.kind_of(stem) in _VECTORS:
            return False
        own = letter in ("e", basis_of(scope.concrete).letter, *scope.letters)
        own |= letter == "gamma" and scope.is_spacetime
        return own and not scope.kind_of(entry_name(stem, scope.labels[:1]))

    def _vector_for(self, stem: str) -> str | None:
        kind_of = self.scope.kind_of
        if kind_of(entry_name(stem, [1])) or not self.scope.labels:
            return None
        evident = {x.args[0].text for x in self.all if x.kind == "slashed"}
        evident |= {x for x in self.bare if x != stem and not kind_of(x) and stem.islower()}
        names = scripts.vector_names(stem)
        return next((x for x in names if kind_of(x) in _VECTORS or x in evident), None)

    def role(self, symbol: Indexed) -> str:
        """What a letter with indices stands for."""
        scope, letter, count = self.scope, scripts.letter_of(symbol.stem), len(symbol.slots)
        is_pauli = letter == "sigma" and (scope.squares == [1, 1, 1] or scope.is_spacetime)
        if is_pauli and count == 1 and (scope.is_spacetime or not self.is_frame(symbol.stem)):
            return "pauli"
        if self.is_frame(symbol.stem):
            return "generator"
        if scope.kind_of(symbol.stem) is None:
            if is_pauli and count == 2 and scope.is_spacetime:
                return "spin"
            if letter == "delta" and (
                count == 2 or sum(s.upper for s in symbol.slots) * 2 == count
            ):
                return "delta"
            if letter in ("epsilon", "varepsilon") and (
                count > 2 or count == len(scope.labels) == 2
            ):
                return "epsilon"
            if letter in ("g", "eta") and count == 2:
                return "metric"
        return "component" if count == 1 and self._vector_for(symbol.stem) else "tensor"

    def _find_indices(self, named: Collection[str]) -> None:
        self.indices = {*named, *self.scope.ranges} & self.subscript_letters
        for node in self.all:
            if limits := scripts.limits_of(node):
                self.indices |= set(self._limits(limits).letters)
        lower = {index_letter(s.text) for x in self.written for s in x.slots if not s.upper}
        for symbol in self.written:
            role = self.role(symbol)
            letters = {index_letter(s.text) for s in symbol.slots} - {""}
            is_upper = all(s.upper for s in symbol.slots)
            if (
                self._is_own_name(symbol)
                or not letters
                or role == "tensor"
                and not letters <= _USUAL
            ):
                continue
            is_radius = letters == {"rho"} and not self.scope.is_spacetime
            if role in ("generator", "pauli") and (letters & _DIRECTIONS or is_radius):
                continue
            if is_upper and symbol.stem == "e" and len(symbol.slots) == 1:
                # e^x is the exponential, unless x is an index elsewhere or e^x is an operand of ∧.
                raised = {x.slots[0].text for x in self.written if x.stem == "e"}
                is_pair = raised >= {"i", "j"} and not has_exponentials(self)
                self.indices |= letters & _USUAL if self.is_operand("e") or is_pair else set()
            elif role in ("component", "tensor"):
                paired = letters & lower & _USUAL & (GREEK if role == "tensor" else _USUAL)
                if is_upper or len(symbol.slots) > 1:
                    self.indices |= paired if any(s.upper for s in symbol.slots) else set()
                elif role == "component":
                    self.indices |= letters & _USUAL
            elif not is_upper or symbol.stem != "e" and letters <= _USUAL | GREEK | set("abcd"):
                lowered = {index_letter(s.text) for s in symbol.slots if not s.upper} - {""}
                self.indices |= lowered if role in ("generator", "pauli") and lowered else letters

    def _is_own_name(self, symbol: Indexed) -> bool:
        """Whether e_o, n_i or the like has been given a meaning of its own."""
        low = "".join(s.text for s in symbol.slots if not s.upper)
        name = scripts.with_subscript(symbol.stem, low)
        if not low or self.scope.kind_of(name):
            return bool(low)
        if self.scope.algebra is None:
            return False
        taken = {s.name for s in facts_of(self.scope.algebra).metric.free_symbols}
        return name in taken or (low.isalpha() and low in basis_of(self.scope.algebra).labels)

    def is_operand(self, stem: str) -> bool:
        """Whether a letter with an upper script is wedged, or dotted with a letter like it."""
        for node in self.all:
            if node.kind == "operator":
                found = [x for x in map(scripts.scripted, node.args) if x and x.stem == stem]
                raised = any(s.upper for x in found for s in x.slots)
                mixed = len({s.upper for x in found for s in x.slots}) == 2
                mixed |= any(self.scope.kind_of(x.text) in _VECTORS for x in node.args)
                if raised and (node.text == "∧" or mixed):
                    return True
        return False

    def _summed_letters(self) -> set[str]:
        limits = filter(None, map(scripts.limits_of, self.all))
        return {lower.partition("=")[0].strip() for lower, _ in limits}

    def _limits(self, texts: tuple[str, str]) -> Conditions:
        lower, upper = texts
        limits = Conditions()
        ends = re.fullmatch(r"(\w+)=([\w+-]+),([\w+-]+)", f"{lower},{upper}".replace(" ", ""))
        if ends and {index_letter(ends[2]), index_letter(ends[3])} & self._summed_letters():
            limits.letters, limits.ends = [ends[1]], (ends[2], ends[3])
            return limits
        text = f"{lower},…,{upper}" if upper and "=" in lower else lower
        if not limits.read(text, None, len(self.scope.labels)) or limits.cyclic:
            raise UndecidedError("a sum or product needs limits that are whole numbers")
        if upper and "=" not in lower:
            last = Conditions()
            if not last.read(f"k=1,…,{upper}", None, len(self.scope.labels)):
                raise UndecidedError("a sum or product needs limits that are whole numbers")
            limits.ranges |= dict.fromkeys(limits.letters, last.ranges["k"])
            limits.used_dimension |= last.used_dimension
        return limits

    def marked(self, named: Collection[str]) -> list[Node]:
        """The sides, with nodes that refer to `symbols` and `binders`."""
        scope = self.scope
        self._find_indices(named)
        letters = {scripts.letter_of(x.stem) for x in self.written}
        letters |= {"sigma" for x in self.all if self._dotted_with_sigma(x)}
        letters |= {"gamma" for x in self.all if x.kind in ("slashed", "trace")}
        self._is_pauli = scope.squares == [1, 1, 1] and "sigma" in letters
        kind = scope.kind_of("i")
        if self._is_pauli and kind in (None, "complex"):
            self._unit = "i-pseudoscalar"
        elif kind is None and scope.is_spacetime and letters & _DIRAC:
            self._unit = ""
        elif kind is None and scope.squares == [1, 1, 1] and letters & {"epsilon", "varepsilon"}:
            self._unit = "i-pseudoscalar"
        slashed = {x.args[0].text for x in self.all if x.kind == "slashed"}
        for x in self.all:
            if (
                x.kind == "product"
                and sum(y.text in slashed and y.kind == "name" for y in x.args) > 1
            ):
                scope.guess("two momenta side by side may be their dot product", "")
        self._find_moving()
        return [self._mark(side, frozenset()) for side in self.sides]

    def _dotted_with_sigma(self, node: Node) -> Node | None:
        """The a of a·σ, which is the vector a itself."""
        if node[::2] != ("operator", "·") or self.scope.squares != [1, 1, 1]:
            return None
        for sigma, other in (node.args, node.args[::-1]):
            factors = sigma.args if sigma.kind == "product" and sigma is node.args[0] else (sigma,)
            last = factors[-1]
            is_set_apart = last.text != "sigma" or self.scope.kind_of(other.text) in _VECTORS
            is_sigma = scripts.is_pauli_vector(last) and not self.scope.kind_of(last.text)
            if is_sigma and (is_set_apart or self._is_pauli):
                return joined([*factors[:-1], other])
        return None

    def _find_moving(self) -> None:
        bodies = [found[0] for found in map(scripts.derivative_of, self.all) if found]
        if not bodies:
            return
        variables = {x.args[1].text: x.args[1] for x in self.all if x.kind == "derivative"}
        if any(x.kind != "name" or x.text in self.indices for x in variables.values()):
            raise UndecidedError("a derivative is taken by a scalar letter only")
        self._time = variables.get("t") or variables.get("tau")
        self._moving = [x for x in bodies if x.kind == "name"]
        if len(self._moving) == len(bodies):
            self.scope.guess("a letter's derivative may be given elsewhere", "")
        self._moving += [found[0] for found in map(self._dotted, self.all) if found]
        self._moving = [x for x in self._moving if x.kind == "name" and not x.args]
        if any(self.scope.kind_of(x) in ("unit", "rotor") for x in self.bare):
            self.scope.guess("the hypotheses are not differentiated", "")

    def _dotted(self, node: Node) -> tuple[Node, int] | None:
        return scripts.dotted(node) if self._time else None

    def _rate(self, body: Node, variables: Sequence[Node], bound: frozenset[str]) -> Node:
        body = self._mark(body, bound)
        for variable in variables:
            args = (body, self._mark(variable, bound), *self._moving)
            body = Node("rate", body.position, "", args)
        return body

    def _mark(self, node: Node, bound: frozenset[str]) -> Node:
        scope, place = self.scope, node.position
        if node.kind == "name" and self._is_identity(node):
            return Node("number", place, "1")
        if symbol := scripts.scripted(node):
            if found := self._mark_symbol(symbol, node, bound):
                return found
            if node.kind == "power":
                args = tuple(self._mark(arg, bound) for arg in node.args)
                return node if args == node.args else Node("power", place, "", args)
        if texts := scripts.limits_of(node):
            limits = self._limits(texts)
            if limits.used_dimension:
                carriers = [
                    x for x in self.written if {s.text for s in x.slots} & set(limits.letters)
                ]
                if scope.kind_of(texts[1]) == "value" or all(
                    self.role(x) in ("tensor", "") or x.stem == "e" and x.slots[0].upper
                    for x in carriers
                ):
                    raise UndecidedError("a sum or product needs limits that are whole numbers")
                scope.guess("the upper limit of a sum or product is the dimension", "")
            self.binders.append(limits)
            text = str(len(self.binders) - 1)
            body = self._mark(node.args[0], bound | set(limits.letters))
            return Node("Π" if node.kind == "bigproduct" else "Σ", place, text, (body,))
        if vector := self._dotted_with_sigma(node):
            if any(map(scripts.is_pauli_vector, walk(vector))):
                raise UndecidedError("put brackets round each product with the vector σ")
            return self._mark(vector, bound)
        dots = scripts.dotted(node)
        if dots and dots[0].args and (times := [x for x in walk(node) if x[::2] == ("name", "t")]):
            return self._rate(dots[0], times[:1] * dots[1], bound)
        if parts := scripts.derivative_of(node):
            return self._rate(*parts, bound)
        if self._time and (dots := self._dotted(node)):
            return self._rate(dots[0], [self._time] * dots[1], bound)
        if node.kind == "name":
            return self._mark_name(node, bound)
        if node.kind == "trace" and self._is_pauli and not node.contains("matrix"):
            node = node._replace(kind="pauli trace")
        marked = node._replace(args=tuple(self._mark(arg, bound) for arg in node.args))
        if node.kind == "apply" and (head := marked.args[0]) != node.args[0]:
            is_entry = (
                head.kind == "symbol with indices" and self.symbols[int(head.text)].role == "tensor"
            )
            return marked if is_entry else scripts.as_product(marked)
        return marked

    def _mark_name(self, node: Node, bound: frozenset[str]) -> Node:
        scope = self.scope
        if scripts.is_imaginary_unit(node) and self._unit is not None:
            if "i" in bound:
                scope.guess("i is the imaginary unit as well as an index", "")
            words = CONVENTIONS["i"]
            is_relative = any(self.role(x) == "pauli" for x in self.written)
            unit = self._unit or scope.choose(words[::-1] if is_relative else words)
            return Node("imaginary unit", node.position, unit)
        if node.text in self.indices and (node.text in bound or not scope.kind_of(node.text)):
            if node.text not in bound and node.text not in scope.ranges:
                scope.guess(f"{node.text} on its own is the value of the index", "")
            return node._replace(kind="index")
        if node.text in ("n", "N", "d", "D") and self._is_dimension(node):
            scope.guess(f"{node.text} is the dimension", "")
            return Node("number", node.position, str(len(scope.labels)))
        return node

    def _is_dimension(self, node: Node) -> bool:
        """As in Σ e_k e_k = n and γ^μ γ_μ = d."""
        if self.scope.kind_of(node.text) or self._is_operand_itself(node):
            return False
        on_frames = [
            s.text
            for x in self.written
            for s in x.slots
            if s.text in self.indices and self.role(x) in ("generator", "delta", "metric")
        ]
        return len(set(on_frames)) < len(on_frames) and not self._follows_generator(node)

    def _follows_generator(self, node: Node) -> bool:
        for x in self.all:
            if x.kind == "product" and node in x.args:
                before = map(scripts.scripted, x.args[: x.args.index(node)])
                if any(y and self.role(y) == "generator" for y in before):
                    return True
        return False

    def _is_identity(self, node: Node) -> bool:
        """Whether it is the identity matrix, as I is in δ_ij I."""
        scope = self.scope
        if scope.kind_of(node.text) or not scripts.is_identity(node):
            return False
        if scripts.is_identity(node, bare=False):
            return True
        for x in self.all:
            if x.kind == "product" and len(x.args) > 1 and x.args[-1] == node:
                before = scripts.scripted(x.args[-2])
                if before and self.role(before) in ("delta", "metric"):
                    return scope.convention("identity") == "I-identity"
        is_dirac = scope.is_spacetime and any(
            s.upper for x in self.written for s in x.slots if self.is_frame(x.stem)
        )
        has_trace = any(x.kind in ("trace", "slashed") for x in self.all)
        if not (self._is_pauli or is_dirac or has_trace):
            return False
        if node.args:
            size = "2" if self._is_pauli else "4"
            return node.args[0].text == size and scope.convention("identity") == "I-identity"
        return scope.convention("I") == "I-unit"

    def _mark_symbol(self, symbol: Indexed, node: Node, bound: frozenset[str]) -> Node | None:
        scope, role = self.scope, self.role(symbol)
        letter = scripts.letter_of(symbol.stem)
        if self._is_own_name(symbol):
            return None
        if letter == "gamma" and scope.is_spacetime and [s.text for s in symbol.slots] == ["5"]:
            named = entry_name(symbol.stem, [5])
            return (
                Node("name", node.position, named)
                if scope.kind_of(named)
                else Node("γ5", node.position)
            )
        slots = symbol.slots
        if (
            role in ("generator", "pauli", "component", "delta", "epsilon")
            and len(scope.labels) > 1
        ):
            axes = {x: str(k) for x, k in AXES.items() if x not in self.indices}
            slots = tuple(
                s if s.upper and letter == "e" else s._replace(text=axes.get(s.text, s.text))
                for s in slots
            )
        letters = [index_letter(s.text) for s in slots]
        if not all(x in self.indices if x else s.text.isdigit() for x, s in zip(letters, slots)):
            if any(x in self.indices and not s.upper for x, s in zip(letters, slots)) and not any(
                s.upper for s in slots
            ):
                raise UndecidedError(f"the subscript of {symbol.stem} is only partly indices")
            return None
        if not are_indices(self, symbol._replace(slots=slots, role=role), node, bound):
            return None
        if not any(letters) and not self._numbers_are_indices(symbol, role, slots != symbol.slots):
            return None
        stem = self._vector_for(symbol.stem) or symbol.stem if role == "component" else symbol.stem
        if role == "metric" and not scope.is_spacetime:
            scope.guess(f"{letter} is the metric of the generators", "")
        elif role == "component" and (
            stem == symbol.stem or scope.is_spacetime and not set(letters) & GREEK
        ):
            if self._is_operand_itself(node):
                role, stem = "tensor", symbol.stem
                scope.guess(f"the {stem} with indices are not components", "")
            elif not any(s.upper for s in slots) and not self._is_surely_component(symbol):
                scope.guess(f"{symbol.stem} with an index is a component of the vector", "")
        elif role == "tensor":
            scope.guess(f"the entries of {symbol.stem} are independent", "")
            if any(s.upper for s in slots) and scope.kind_of(entry_name(stem, [1] * len(slots))):
                raise UndecidedError(f"the reciprocal frame of {stem} is not known")
            role = "scalars" if self._has_scalar_entries(symbol) else role
        self.symbols.append(Indexed(stem, slots, role))
        return Node("symbol with indices", node.position, str(len(self.symbols) - 1))

    def _has_scalar_entries(self, symbol: Indexed) -> bool:
        """As F^{μν} and a^μ have, if they are in a plain font and nothing is declared."""
        stem, kind_of = symbol.stem, self.scope.kind_of
        entries = product(self.scope.labels[:4], repeat=min(len(symbol.slots), 3))
        if "\\" in stem or kind_of(stem) or any(kind_of(entry_name(stem, x)) for x in entries):
            return False
        slots = [s for x in self.written if x.stem == stem for s in x.slots]
        is_contravariant = any(s.upper and s.text in GREEK for s in slots)
        is_operand = any(
            (found := scripts.scripted(arg)) and found.stem == stem
            for x in self.all
            if x.kind in ("operator", "commutator", "anticommutator")
            for arg in x.args
        )
        return is_contravariant and not is_operand and (stem.islower() or len(symbol.slots) > 1)

    def _is_surely_component(self, symbol: Indexed) -> bool:
        """Whether the vector is there too, and the same index is on something else."""
        others = [x for x in self.written if x.stem != symbol.stem]
        shared = any(s.text == symbol.slots[0].text for x in others for s in x.slots)
        is_lettered = bool(index_letter(symbol.slots[0].text)) and not self.scope.is_spacetime
        has_frame = any(self.role(x) == "generator" for x in others)
        return symbol.stem in self.bare and shared and (is_lettered or has_frame)

    def _is_operand_itself(self, node: Node) -> bool:
        return any(x.kind == "operator" and node in x.args for x in self.all)

    def _numbers_are_indices(self, symbol: Indexed, role: str, has_axes: bool) -> bool:
        """Whether a symbol without letters among its indices needs more than its name."""
        if any(s.upper for s in symbol.slots):
            return True
        if role == "metric":
            return self.scope.is_spacetime
        if role == "component":
            vector = self._vector_for(symbol.stem)
            whole = {x.stem for x in self.written if x.slots == (Slot("2", True),)}
            return vector in self.bare | whole and (
                has_axes or int(symbol.slots[0].text) in self.scope.labels
            )
        if role == "pauli":
            return has_axes or (not self.scope.is_spacetime and symbol.slots[0] != Slot("0", False))
        return role in ("delta", "epsilon", "spin") or (role == "generator" and has_axes)
