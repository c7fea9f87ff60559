"""The ring operations of a multivector: construction, parts, products and involutions."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import sympy as sp

from ..algorithms import arithmetic as ar
from ..kernel import products
from ..kernel.products import SELECTIONS, Terms
from ..scalars.decide import is_zero, with_real_symbols
from ..scalars.pairs import absolute
from ..scalars.surds import real_sqrt
from ..support.errors import AlgebraMismatchError, InputError, NotInvertibleError, UnsupportedError
from .citizen import Blades, Citizen

if TYPE_CHECKING:
    pass

Self = TypeVar("Self", bound="Element")


def is_scalar(expr: sp.Basic) -> bool:
    """Whether a SymPy object can be a coefficient."""
    if expr.is_Rational:
        return True
    plain = isinstance(expr, sp.Expr) and not expr.is_Matrix and expr.is_commutative
    return bool(plain) and not expr.has(Citizen)


def to_sympy(value: Any) -> sp.Basic:
    """A number or SymPy object as a SymPy object. Text is never passed to `sympify`."""
    try:
        return sp.sympify(value, strict=True)
    except sp.SympifyError:
        raise UnsupportedError(
            f"expected a number or a SymPy expression, but got {type(value).__name__}"
        ) from None


def _operator(method: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """Let an operator take whatever SymPy converts strictly, and decline everything else."""

    def wrapper(self: Any, other: Any) -> Any:
        if not isinstance(other, Citizen):
            if isinstance(other, sp.MatrixBase):
                if method.__name__ not in ("_times", "__rmul__", "__rtruediv__"):
                    return NotImplemented
                return other.applyfunc(lambda entry: method(self, entry))
            try:
                other = sp.sympify(other, strict=True)
            except sp.SympifyError:
                return NotImplemented
            if not isinstance(other, sp.Expr):
                return NotImplemented
        return method(self, other)

    return wrapper


class Element(Citizen):
    """The part of `Multivector` that needs no algorithm beyond the product."""

    __slots__ = ()

    def __new__(cls, algebra: Any, *coefficients: Any) -> Any:
        if not isinstance(algebra, Blades):
            (components,) = coefficients
            return algebra(components)
        layout, algebra = algebra, algebra.algebra
        pairs = list(zip(layout.masks, map(to_sympy, coefficients)))
        if all(is_scalar(c) for _, c in pairs):
            return algebra._checked(dict(pairs))
        # A substitution has put a multivector, or something that does not commute, into a term.
        return sp.Add(*[c * algebra._make({mask: sp.S.One}) for mask, c in pairs])

    def _with(self: Self, terms: Terms) -> Self:
        return self.algebra._make(terms)  # type: ignore[return-value]

    def _terms_of(self, other: sp.Expr) -> Terms | None:
        """The terms of an operand; None if it is neither a scalar nor one of our elements."""
        if isinstance(other, Citizen):
            if other.algebra is not self.algebra and other.algebra != self.algebra:
                raise AlgebraMismatchError(
                    f"cannot combine an element of {self.algebra} with one of {other.algebra}"
                )
            return other._terms
        if is_scalar(other):
            return self.algebra._checked({0: other})._terms
        return self.algebra(other)._terms if self.algebra._can_convert(other) else None

    def _operand(self, other: Any) -> Terms:
        return self.algebra(other if isinstance(other, Citizen) else to_sympy(other))._terms

    # Parts

    @property
    def components(self) -> Mapping[tuple[int, ...], sp.Expr]:
        """Ascending index tuples to the non-zero coefficients, by grade and then by index."""
        return self._components()

    @property
    def scalar(self) -> sp.Expr:
        """⟨A⟩₀, as a plain SymPy expression."""
        return ar.scalar_part(self._terms)

    @property
    def grades(self) -> tuple[int, ...]:
        """The grades that occur, ascending."""
        return tuple(sorted({blade.bit_count() for blade in self._terms}))

    def grade(self: Self, *grades: int) -> Self:
        """The part of the given grades."""
        wanted = {whole_number(k, "a grade") for k in grades}
        return self._with({b: c for b, c in self._terms.items() if b.bit_count() in wanted})

    def coeff(self, x: Any, n: int = 1, right: bool = False, _first: bool = True) -> Any:
        """The coefficient of a basis blade; or, for a symbol, the multivector at its n-th power."""
        x = self.algebra(x) if isinstance(x, str) else to_sympy(x)
        if is_scalar(x) and x != 1:
            return self.map(lambda c: c.coeff(x, n))
        terms = self._operand(x)
        if len(terms) != 1:
            raise InputError(f"{x} is not a basis blade")
        ((blade, factor),) = terms.items()
        return self._terms.get(blade, sp.S.Zero) / factor

    def map(self, function: Callable[[sp.Expr], Any]) -> Any:
        """The function applied to each non-zero coefficient."""
        layout, *coefficients = self.args
        return type(self)(layout, *map(function, coefficients))

    def as_column(self) -> sp.Matrix:
        """All coefficients in the order of `algebra.blades`, for `lambdify` and code printers."""
        return sp.Matrix([self._terms.get(mask, 0) for mask in self.algebra._masks()])

    def as_expr(self, *gens: sp.Expr) -> sp.Expr:
        """A plain sum over inert blade symbols. `algebra(expr)` takes it back."""
        return sp.Add(*[c * self.algebra._symbol(mask) for mask, c in self._terms.items()])

    def equals(self, other: Any, failing_expression: bool = False) -> bool | None:
        """True if A = B is proved, False if it is refuted, and None if it is undecided."""
        difference = ar.add(self._terms, ar.scale(self._operand(other), -1))
        verdicts = set()
        for c in difference.values():
            verdicts.add(is_zero(c))
            if False in verdicts:
                return False
        return None if None in verdicts else True

    def _eval_subs(self, old: sp.Basic, new: sp.Basic) -> Any:
        """A generator is replaced in every blade, and another basis blade where it is a term."""
        if not isinstance(old, Citizen) or old.algebra != self.algebra:
            return None
        if list(old._terms.values()) != [1] or 0 in old._terms:
            return self
        (target,), total = old._terms, self._with({})
        join = operator.mul if self.algebra._space.orthogonal else operator.xor
        for blade, c in self._terms.items():
            if blade == target or (target.bit_count() == 1 and blade & target):
                before, after = blade & ((target & -target) - 1), blade & -(target << 1) & ~target
                term = join(self._with({before: sp.S.One}), new) if before else new
                total += c * (join(term, self._with({after: sp.S.One})) if after else term)
            else:
                total += self._with({blade: c})
        return total

    # Operators

    @_operator
    def __add__(self, other: sp.Expr) -> Any:
        terms = self._terms_of(other)
        return sp.Add(self, other) if terms is None else self._with(ar.add(self._terms, terms))

    __radd__ = __add__

    def __neg__(self: Self) -> Self:
        return self._with({blade: -c for blade, c in self._terms.items()})

    @_operator
    def __sub__(self, other: sp.Expr) -> Any:
        return self + -other

    @_operator
    def __rsub__(self, other: sp.Expr) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if type(other) is type(self) and other.algebra is self.algebra:
            return self.algebra._make(ar.multiply(self.algebra._space, self._terms, other._terms))
        return self._times(other)

    def _product_with(self, other: sp.Expr, on_right: bool) -> Any:
        terms = self._terms_of(other)
        if terms is None:
            return sp.Mul(self, other) if on_right else sp.Mul(other, self)
        factors = (self._terms, terms) if on_right else (terms, self._terms)
        return self._with(ar.multiply(self.algebra._space, *factors))

    @_operator
    def _times(self, other: sp.Expr) -> Any:
        return self._product_with(other, True)

    @_operator
    def __rmul__(self, other: sp.Expr) -> Any:
        return self._product_with(other, False)

    @_operator
    def __truediv__(self, other: sp.Expr) -> Any:
        if is_scalar(other) and (other.is_zero or is_zero(other)):
            raise NotInvertibleError("division by zero")
        return self * other**-1

    @_operator
    def __rtruediv__(self, other: sp.Expr) -> Any:
        return other * self**-1

    def _selected(self: Self, name: str, a: Terms, b: Terms) -> Self:
        return self._with(ar.multiply(self.algebra._space, a, b, SELECTIONS[name]))

    @_operator
    def __xor__(self, other: sp.Expr) -> Any:
        return self.wedge(other)

    @_operator
    def __rxor__(self, other: sp.Expr) -> Any:
        return self.algebra(other).wedge(self)

    @_operator
    def __or__(self, other: sp.Expr) -> Any:
        return self.inner(other)

    @_operator
    def __ror__(self, other: sp.Expr) -> Any:
        return self.algebra(other).inner(self)

    def __invert__(self: Self) -> Self:
        return self.reverse()

    # Named products

    def wedge(self: Self, other: Any) -> Self:
        """A ∧ B = Σ ⟨Aᵣ Bₛ⟩ᵣ₊ₛ, also written `A ^ B`."""
        return self._selected("wedge", self._terms, self._operand(other))

    def inner(self: Self, other: Any) -> Self:
        """Hestenes' A · B = Σ ⟨Aᵣ Bₛ⟩ of grade |r - s| over r, s > 0, also written `A | B`."""
        return self._selected("inner", self._terms, self._operand(other))

    def left_contraction(self: Self, other: Any) -> Self:
        """A ⌋ B = Σ ⟨Aᵣ Bₛ⟩ₛ₋ᵣ."""
        return self._selected("left_contraction", self._terms, self._operand(other))

    def right_contraction(self: Self, other: Any) -> Self:
        """A ⌊ B = Σ ⟨Aᵣ Bₛ⟩ᵣ₋ₛ."""
        return self._selected("right_contraction", self._terms, self._operand(other))

    def scalar_product(self: Self, other: Any) -> Self:
        """⟨A B⟩₀."""
        return self._selected("scalar_product", self._terms, self._operand(other))

    def commutator(self: Self, other: Any) -> Self:
        """(A B - B A)/2."""
        b = self._with(self._operand(other))
        return (self * b - b * self) / 2

    def regressive(self: Self, other: Any) -> Self:
        """A ∨ B: the element whose complement is the wedge of the complements. Needs no metric."""
        joined = self.complement().wedge(self._with(self._operand(other)).complement())
        return self._with(products.uncomplement(joined._terms, self.algebra.n))

    # Involutions, duals and norms

    def reverse(self: Self) -> Self:
        """Ã, with the factors of each blade in reverse order, also written `~A`."""
        return self._with(products.negate_grades(self._terms, products.REVERSE))

    def involute(self: Self) -> Self:
        """Â, with the odd grades negated."""
        return self._with(products.negate_grades(self._terms, products.INVOLUTE))

    def clifford_conjugate(self: Self) -> Self:
        """Ā, the reverse of the involute."""
        return self._with(products.negate_grades(self._terms, products.CONJUGATE))

    def dual(self: Self) -> Self:
        """A·I⁻¹."""
        try:
            return self * self.algebra.pseudoscalar**-1
        except NotInvertibleError:
            raise NotInvertibleError(
                "the pseudoscalar of a degenerate algebra has no inverse; use `complement`"
            ) from None

    def undual(self: Self) -> Self:
        """A·I."""
        return self * self.algebra.pseudoscalar

    def complement(self: Self) -> Self:
        """The right complement: each basis blade E goes to the blade with E ∧ complement = I."""
        return self._with(products.complement(self._terms, self.algebra.n))

    def norm_squared(self) -> sp.Expr:
        """⟨A Ã⟩₀, with its sign."""
        return self.scalar_product(self.reverse()).scalar

    def norm(self) -> sp.Expr:
        """√|⟨A Ã⟩₀|."""
        return with_real_symbols(real_sqrt, absolute(self.norm_squared()))

    def normalized(self: Self) -> Self:
        """A over its norm."""
        if is_zero(self.norm_squared()):
            raise NotInvertibleError("an element of norm zero cannot be normalized")
        return self / self.norm()


def whole_number(value: Any, what: str, least: int = 0) -> int:
    """An integer argument, or an error that names it."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool) or number < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {value!r}")
    return number
