"""Models from expressions, matrices, files and generators, against optima that follow by hand."""

import copy
import math
import pickle

import conecut
import numpy as np
import pytest
from conecut import Model, norm, risk, solve
from pytest import approx
from scipy import sparse


def test_operators_agree_with_arithmetic():
    model = Model()
    x, y = model.add_variable(2, 2), model.add_variable(-3, -3)
    result = solve(model)

    def formulas(x, y):
        linear = [1 - x / 4, np.float64(3) * y + np.int64(1), -(x - y) * 2, +x - np.int8(3), sum([x, y, x])]
        return [*linear, (x + 1) * (y - 2), 5 - x**2 / 2, y - x * y, x * x - y * y + x, np.float32(2) * (x * y)]

    assert result.value(formulas(x, y)) == approx(formulas(2, -3))


def test_sums_that_share_a_beginning_stay_apart():
    model = Model()
    x = model.add_variables(20, np.arange(20), np.arange(20))
    base = sum(x[:10])
    sums = [base + x[10], base + x[19], base + base, base]
    assert solve(model).value(sums) == approx([55, 64, 90, 45])


def test_variables_index_like_an_array_and_serve_as_keys():
    model = Model()
    x = model.add_variables(5)
    assert [[each.index for each in part] for part in (x[::-2], x[[3, 1]], x[np.arange(5) > 2])] == [
        [4, 2, 0],
        [3, 1],
        [3, 4],
    ]
    assert {x[4]: "last"}[model.variables[-1]] == "last"
    assert x[0] != x[1] and x[2] in list(x) and Model().add_variable() not in x


def test_a_matrix_times_variables_is_an_array_of_expressions():
    model = Model()
    x = model.add_variables(2, [1, 2], [1, 2])
    assert solve(model).value(2 * ([[1, 0], [3, 4]] @ x) + np.array([10, 20])) == approx([12, 42])


def test_equal_variables_make_a_row():
    model = Model()
    x, y = model.add_variable(upper=2), model.add_variable()
    model.add(x == y)
    model.maximize(y)
    assert solve(model).objective == approx(2)


@pytest.mark.parametrize("p", [1, 1.5, 2, 3, math.inf])
def test_a_norm_ball_gives_the_dual_norm(p):
    model = Model()
    x = model.add_variables(3)
    model.add(np.float64(1) >= norm(x, p))
    model.maximize(x @ [1, -2, 3])
    q = math.inf if p == 1 else 1 / (1 - 1 / p)
    assert solve(model).objective == approx(np.linalg.norm([1, 2, 3], q), rel=1e-4)


def test_rotated_cones_power_cones_and_quadratic_rows():
    model = Model()
    a, b, c = x = model.add_variables(3)
    model.add(conecut.rotated_cone(1, 8, [a]))
    model.add(conecut.power_cone([16, 1], [1, 3], [b]))
    model.add((c - 1) ** 2 <= 9)
    model.maximize(sum(x))
    assert solve(model).value(x) == approx([4, 2, 4], abs=1e-3)


def test_logic():
    model = Model()
    x, y = model.add_variables(3, 0, 1), model.add_variables(3, 0, 1)
    on, lot = model.add_binary(), model.add_variable()
    model.add_sos1(x)
    model.add_sos2(y)
    model.add_indicator(on, True, x[2] <= 0.25)
    model.set_semicontinuous(lot, 2, 5)
    model.add(conecut.between(0.5, lot, 4))
    model.maximize([1, 2, 3] @ x + [3, 1, 2] @ y + 5 * on - lot)
    assert solve(model).objective == approx(2 + 4 + 5 - 2)


@pytest.mark.parametrize(
    "form", [np.array, np.asfortranarray, list, sparse.csr_matrix, sparse.csc_array, sparse.coo_array]
)
def test_matrices_of_any_form_give_the_point_and_its_duals(form):
    model = Model()
    model.add_variable(7, 7)
    x = model.add_variables(2, lower=0)
    model.add_rows(form([[1, 0], [0, 2], [3, 2]]), upper=[4, 12, 18], variables=x)
    model.set_objective([5, 3], constant=1, sense="maximize", variables=[x[1], x[0]])
    result = solve(model, duals=True)
    assert (result.objective, *result.x) == approx((37, 7, 2, 6))
    assert result.duals.rows == approx([0, 1.5, 1], abs=1e-6)


def test_cones_and_a_quadratic_objective_from_matrices():
    model = Model()
    model.add_variables(4)
    unit, zero = np.eye(4), np.zeros(4)
    model.add_cones([zero, unit[0]], [1, 0], [2])
    model.add_cones([zero, zero, unit[1]], [1, 2, 0], [3], rotated=True)
    model.add_power_cones([zero, zero, unit[2]], [81, 1, 0], [[1, 3]], [3])
    model.set_objective([-9, -9, -9, -8], quadratic=sparse.diags_array([1.0, 1, 1, 2]))
    assert solve(model).x == approx([1, 2, 3, 4], abs=1e-3)


def test_a_solver_follows_changes_of_its_model_but_not_of_a_copy():
    model = Model()
    x, y = model.add_integer(0, 10), model.add_variable(0, 10)
    row, cone = model.add(x + y <= 6.5), model.add(norm([y]) <= 1)
    model.maximize(2 * x + y)
    solver, copied = conecut.Solver(model), copy.deepcopy(model)
    for change, expected in [
        (lambda: copied.set_bounds(x, 0, 1), 12.5),
        (lambda: model.set_integer(x, False), 13),
        (lambda: model.set_row_bounds(row, 0, 20), 21),
        (lambda: model.set_cone_offset(cone, 0, 3), 23),
        (lambda: model.set_cost(x, -1), 3),
    ]:
        change()
        assert solver.solve().objective == approx(expected)
    assert solve(copied).objective == approx(3)


@pytest.mark.parametrize("name", ["model.lp", "model.mps.gz"])
def test_a_model_and_its_point_survive_files(name, tmp_path):
    model = Model()
    n = model.add_integer(-1, 9, "crates")
    model.add(2 * n <= 7, "room")
    model.maximize(n)
    conecut.write_model(model, tmp_path / name)
    read = conecut.read_model(tmp_path / name)
    (m,) = read.variables
    assert (read.name(m), read.bounds(m), read.is_integer(m), read.row_name(0)) == ("crates", (-1, 9), True, "room")
    assert (read.sense, solve(read).objective, read.objective([2])) == ("maximize", 3, 2)
    assert read.violation([4])[:2] == ("row", 0)
    conecut.write_solution(read, [1 / 3], tmp_path / "point.sol")
    assert conecut.read_solution(read, tmp_path / "point.sol").tolist() == [1 / 3]
    read.add_variable(name="spare")
    assert conecut.read_start(read, tmp_path / "point.sol") == approx([1 / 3, math.nan], nan_ok=True)


def test_a_bad_file_gives_its_line(tmp_path):
    (tmp_path / "bad.cbf").write_text("VER\n3\nNONSENSE\n")
    with pytest.raises(conecut.FileError, match=r"bad\.cbf:3:") as raised:
        conecut.read_model(tmp_path / "bad.cbf")
    assert pickle.loads(pickle.dumps(raised.value)).line == 3


def test_generators_follow_their_seed_and_shape():
    first, again, other = (solve(conecut.generate("knapsack", 8, seed=seed)).objective for seed in (1, 1, 2))
    assert first == again != other
    plain, with_rows = (conecut.generate("pooling", 4, side_rows=rows).num_rows for rows in (0, 5))
    assert with_rows == plain + 5


def test_risk_measures_agree_with_their_definitions():
    random = np.random.default_rng(0)
    returns, chances, held = random.normal(0, 1, (30, 2)), random.dirichlet(np.full(30, 5)), [0.3, 0.7]
    loss = -returns @ held
    mean = chances @ loss

    def tail(threshold, p):
        return (chances @ np.maximum(loss - threshold, 0) ** p) ** (1 / p)

    def higher_moment(p, alpha):
        return min(eta + tail(eta, p) / (1 - alpha) for eta in [*np.linspace(-3, 3, 601), *loss])

    for measure, arguments, expected in [
        (risk.cvar, (0.8,), higher_moment(1, 0.8)),
        (risk.hmcr, (3, 0.4), higher_moment(3, 0.4)),
        (risk.hmd, (3, 0.4), higher_moment(3, 0.4) - mean),
        (risk.smcr, (2, 0.7), mean + 0.7 * tail(mean, 2)),
        (risk.smd, (2, 0.7), 0.7 * tail(mean, 2)),
        (risk.variance, (), chances @ (loss - mean) ** 2),
    ]:
        model = Model()
        model.minimize(measure(model, returns, model.add_variables(2, held, held), *arguments, probabilities=chances))
        assert solve(model).objective == approx(expected, rel=3e-4), measure.__name__


@pytest.mark.parametrize(
    ("cone", "reach"),
    [
        (lambda x: conecut.norm(x) <= 2, 2 * 2 ** (1 / 2)),
        (lambda x: conecut.norm(x, 3) <= 2, 2 * 2 ** (2 / 3)),
        (lambda x: conecut.rotated_cone(1, 4, x), 4),
    ],
)
def test_an_indicator_governs_a_cone(cone, reach):
    model = conecut.Model()
    x, on = model.add_variables(2), model.add_binary()
    model.add_indicator(on, True, cone(x))
    model.add_indicator(on, False, x[0] + x[1] <= 1)
    model.maximize(x[0] + x[1])
    assert conecut.solve(model).objective == pytest.approx(reach, rel=1e-4)
    assert model.violation([9, 9, 1]).kind == "indicator_cone"
