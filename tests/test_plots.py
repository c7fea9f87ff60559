"""The pictures show the right data."""

import matplotlib.pyplot as pyplot
import pytest
import sympy as sp

import cliffsym as cs
from cliffsym import Algebra

a, b = sp.symbols("a b")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def legend(ax):
    ax.figure.canvas.draw()
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_roots():
    assert legend(cs.plot_roots(cs.square_roots(Algebra(2)(1)))) == ["family 1", "2 isolated roots"]
    assert legend(cs.plot_roots(cs.square_roots(Algebra(0, 3)("-e3 + e12 + 4I")))) == [
        "family 1",
        "family 2",
    ]
    with pytest.raises(cs.InputError):
        cs.plot_roots(cs.square_roots(Algebra(2).e1))


def test_the_legend_and_the_labels_fit_the_figure():
    ax = cs.plot_roots(cs.square_roots(Algebra(2)(1)))
    ax.figure.canvas.draw()
    for part in (ax.get_legend(), ax.title, ax.xaxis.label, ax.yaxis.label, ax.zaxis.label):
        assert all(ax.figure.bbox.contains(*point) for point in part.get_window_extent().corners())


def test_roots_on_a_line_get_a_full_box():
    ax = cs.plot_roots(cs.square_roots(Algebra(3)(-1)))
    assert min(ax.get_box_aspect()) > max(ax.get_box_aspect()) / 2


def test_spheres_are_not_drawn_flat():
    ax = cs.plot_roots(cs.square_roots(Algebra(0, 3)("-e3 + e12 + 4I")))
    assert [ax.get_xlabel(), ax.get_ylabel(), ax.get_zlabel()] == [
        "$e_{1}$ + 2·scalar",
        "$e_{2}$",
        "$e_{3}$",
    ]


def test_regions():
    element = Algebra(2)("a + b e1 + e12")
    ax = cs.plot_root_regions(element, (a, -3, 3), (b, -3, 3))
    assert legend(ax) == ["no root", "2 roots", "4 roots"]
    for u, v in [(-2, 2), (-2, 0), (2, 2), (0, -2)]:
        shown = ax.images[0].get_array()[300 + 100 * v, 300 + 100 * u]
        assert 2 * shown == len(cs.square_roots(element.subs({a: u, b: v})).isolated)


def test_signs():
    image = cs.plot_signs(Algebra(0, 1)).images[0].get_array()
    assert image.tolist() == [[1, 1], [1, 2]]
    assert "negative imaginary" in legend(cs.plot_signs(cs.spinor_representation(Algebra(3))))
    assert cs.plot_signs([[a, -2 * b], [0, a - b]]).images[0].get_array().tolist() == [
        [1, 2],
        [0, 5],
    ]


def test_a_conjugacy_class_is_a_cloud_of_roots():
    ax = cs.plot_roots(cs.nth_roots(Algebra(0, 2)(8), 3), blades=["e1", "e2", "e12"])
    assert legend(ax) == ["family 1", "1 isolated roots"] and ax.get_title().startswith("Cube")
    x, y, z = ax.collections[0]._offsets3d
    assert abs(x**2 + y**2 + z**2 - 3).max() < 1e-12  # the sphere of -1 + √3 u
    assert "dimension 8, not drawn" in cs.plot_roots(cs.square_roots(Algebra(4)(1))).get_title()
