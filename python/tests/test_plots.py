"""The pictures of traces and benchmarks, and the out-of-sample study, on inputs whose figures follow by hand."""

import importlib
import json
import math
import re
import sys
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from types import ModuleType

import conecut
import numpy as np
import pytest
from conecut import plots
from matplotlib.axes import Axes
from matplotlib.figure import Figure

ROOT = Path(__file__).parents[2]
PNG = b"\x89PNG"
HEADING = "# conecut trace 1\nevent,seconds,nodes,open_nodes,objective,bound,parent,depth,children,node_bound,work\n"
# A root and a restart. Node 3 finds a point and branches, 4 is infeasible, 5 finds the optimum, 6 is left open.
EVENTS = """\
incumbent,0.5,0,0,12,-inf,,,,,
node,1,1,2,12,4,0,0,2,4,10
node,2,2,2,12,5,0,0,2,5,10
incumbent,3,3,1,10,5,,,,,
node,4,3,3,10,5,2,1,2,6,10
node,5,4,2,10,5,3,2,0,inf,10
incumbent,6,5,1,9,5,,,,,
node,7,5,1,9,5,3,2,0,9,10
node,8,6,2,9,7,2,1,2,7,10
"""


def write(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


@pytest.fixture
def trace(tmp_path: Path) -> Path:
    return write(tmp_path / "trace.csv", HEADING + EVENTS)


@pytest.fixture
def axes() -> Axes:
    return Figure().add_subplot()


def drawn(axes: Axes) -> dict[str, list[list[float]]]:
    return {str(line.get_label()): np.asarray(line.get_xydata()).tolist() for line in axes.lines}


def test_the_bounds_are_drawn_where_they_change(trace: Path, axes: Axes) -> None:
    assert plots.plot_bounds(trace, axes) is axes
    curves = drawn(axes)
    assert dict(map(tuple, curves["incumbent 9"])) == {0.5: 12, 1: 12, 2: 12, 3: 10, 6: 9, 8: 9}
    assert {time: bound for time, bound in curves["bound 7"] if not math.isnan(bound)} == {1: 4, 2: 5, 3: 5, 6: 5, 8: 7}


def test_a_far_first_incumbent_does_not_flatten_the_rest(tmp_path: Path, axes: Axes) -> None:
    plots.plot_bounds(write(tmp_path / "far.csv", HEADING + EVENTS.replace(",12,", ",1e6,")), axes)
    low, high = axes.get_ylim()
    assert 0 < low < 4 and 10 < high < 20


def test_the_tree_shows_fates_incumbents_and_restarts(trace: Path, axes: Axes) -> None:
    assert plots.plot_tree(plots.read_trace(trace), axes) is axes
    marks = drawn(axes)
    assert marks["branched (2)"] == [[2.75, 0], [2, 1]]
    assert marks["children not visited (2)"] == [[0.5, 0], [3.5, 1]]
    assert marks["infeasible (1)"] == [[1.5, 2]]
    assert marks["closed by bound (1)"] == marks["found the last incumbent"] == [[2.5, 2]]
    assert marks["found an earlier incumbent (1)"] == [[2, 1]]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["start", "restart 1"]


def test_a_tree_may_be_deeper_than_the_stack(tmp_path: Path, axes: Axes) -> None:
    chain = "".join(f"node,{k},{k},1,,0,{k - 1},{k - 1},1,0,1\n" for k in range(1, 3001))
    plots.plot_tree(write(tmp_path / "deep.csv", HEADING + chain), axes)
    assert drawn(axes)["children not visited (1)"] == [[0.5, 2999]]


def test_an_empty_trace_is_said_to_be_empty(tmp_path: Path, axes: Axes) -> None:
    empty = write(tmp_path / "empty.csv", HEADING)
    plots.plot_tree(empty, plots.plot_bounds(empty, axes))
    assert [text.get_text()[:16] for text in axes.texts] == ["The trace has no"] * 2


def test_an_unfinished_last_line_is_passed_over(tmp_path: Path) -> None:
    assert len(plots.read_trace(write(tmp_path / "cut.csv", HEADING + EVENTS + "node,9,7")).nodes) == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1: not a trace"),
        ("# conecut trace 1\nevent\n", "2: not a trace"),
        (HEADING + "node,1,1\n", "3: expected 11 fields, found 3"),
        (HEADING + "cut,1,1,0,,0,,,,,\n", "3: event must be"),
        (HEADING + "node,1,1,0,,nan,0,0,0,0,1\n", "3: bound must be a number"),
        (HEADING + "node,1,1,0,,0,0,-1,0,0,1\n", "3: depth must be a whole number"),
        (HEADING + "node,1,1,0,,0,1,0,0,0,1\n", "3: the parent 1 is not an earlier node"),
        (HEADING + 2 * "node,1,1,0,,0,0,0,0,0,1\n", "4: node 1 is not a new number"),
    ],
)
def test_a_bad_trace_gets_its_line_and_cause(tmp_path: Path, text: str, message: str) -> None:
    with pytest.raises(conecut.FileError, match=re.escape(f"bad.csv:{message}")):
        plots.read_trace(write(tmp_path / "bad.csv", text))


def test_the_trace_of_a_solve_agrees_with_its_result(tmp_path: Path) -> None:
    solver = conecut.Solver(conecut.generate("turbine", 5))
    solver.write_trace(tmp_path / "trace.csv")
    result = solver.solve()
    trace = plots.read_trace(tmp_path / "trace.csv")
    assert len(trace.nodes) == result.nodes > 1
    assert trace.progress[-1].objective == pytest.approx(result.objective)
    assert all(node.depth == trace.nodes[node.parent].depth + 1 for node in trace.nodes.values() if node.parent)


def test_the_command_draws_or_says_why_not(
    trace: Path, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    picture = trace.with_suffix(".png")
    assert plots._main([str(trace), str(picture)]) == 0
    assert picture.read_bytes().startswith(PNG)
    assert plots._main([str(trace.with_name("absent.csv")), str(picture)]) == 2
    assert "absent.csv: No such file" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert plots._main([str(trace), str(picture)]) == 2
    assert "pip install matplotlib" in capsys.readouterr().err


@pytest.fixture
def profile(monkeypatch: pytest.MonkeyPatch) -> ModuleType:
    monkeypatch.syspath_prepend(ROOT)
    return importlib.import_module("bench.profile")


def saved_run(path: Path, limit: float, **outcomes: list[float | str]) -> Path:
    """An outcome is the time of a solved instance, or another verdict."""
    instances: dict[str, dict[str, object]] = {}
    for solver, own in outcomes.items():
        for k, each in enumerate(own):
            verdict, seconds = (each, 0.0) if isinstance(each, str) else ("solved", each)
            instances.setdefault(str(k), {})[solver] = {"verdict": verdict, "answer": {"seconds": seconds}}
    return write(path, json.dumps({"limits": {"seconds": limit}, "instances": instances}))


def test_a_profile_credits_only_right_answers_on_shared_instances(profile: ModuleType, tmp_path: Path) -> None:
    run = saved_run(tmp_path / "run.json", 10, a=[1, 6, 2, "unsolved", 1, 0], b=[4, 2, "wrong", "failed", "skipped", 0])
    ratios = profile.ratios_to_fastest(profile.merge([profile.read_run(run)]), 0.001)
    assert ratios == {"a": [1, 1, 1, 3, math.inf], "b": [1, 1, 4, math.inf, math.inf]}
    profile.draw(ratios, tmp_path / "profile.png")
    assert (tmp_path / "profile.png").read_bytes().startswith(PNG)


def test_two_runs_of_a_solver_are_compared_under_the_lesser_limit(profile: ModuleType, tmp_path: Path) -> None:
    runs = [saved_run(tmp_path / "old.json", 60, a=[30]), saved_run(tmp_path / "new.json", 10, a=[5])]
    assert profile.merge([profile.read_run(run) for run in runs]) == {"a (old)": {"0": math.inf}, "a (new)": {"0": 5}}
    with pytest.raises(ValueError, match=r"other\.json: not a run"):
        profile.read_run(write(tmp_path / "other.json", "[]"))


@pytest.fixture
def example(monkeypatch: pytest.MonkeyPatch) -> ModuleType:
    monkeypatch.syspath_prepend(ROOT / "examples")
    return importlib.import_module("out_of_sample")


PRICES = np.cumprod(1 + np.random.default_rng(1).normal(0.01, 0.03, (30, 3)), axis=0)


def test_no_decision_depends_on_later_prices(example: ModuleType) -> None:
    study = example.Study(scenarios=18, horizon=2, target=0.0, alpha=0.5)
    altered = PRICES.copy()
    altered[22:, 0] /= 2  # from the day after the second decision
    before, after = (example.choose_weights(study, prices, "hmcr", None) for prices in (PRICES, altered))
    assert np.array_equal(before[:2], after[:2])
    assert not np.allclose(before[2], after[2], atol=0.01)


def test_with_one_asset_held_wealth_follows_the_calmest_of_the_past(example: ModuleType) -> None:
    wealth = [1.0]
    for today, later in pairwise(range(19, 30, 2)):
        past = np.array([PRICES[day] / PRICES[day - 2] - 1 for day in range(today - 17, today + 1)])
        calmest = past.var(axis=0).argmin()
        wealth.append(wealth[-1] * PRICES[later, calmest] / PRICES[today, calmest])
    study = example.Study(scenarios=18, horizon=2, target=-1.0, alpha=0.5)
    weights = example.choose_weights(study, PRICES, "variance", 1)
    assert example.wealth_of(study, PRICES, weights) == pytest.approx(wealth, rel=1e-5)


def test_a_target_out_of_reach_keeps_the_wealth_in_cash(example: ModuleType) -> None:
    study = example.Study(scenarios=18, horizon=2, target=1.0, alpha=0.5)
    assert example.wealth_of(study, PRICES, example.choose_weights(study, PRICES, "cvar", None)).tolist() == [1] * 6


def test_the_study_runs_from_a_csv_file(
    example: ModuleType, tmp_path: Path, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    rows = [",".join(map(str, [date(2020, 1, 1) + timedelta(k), *row])) for k, row in enumerate(PRICES)]
    prices = write(tmp_path / "prices.csv", "\n".join(["Date,A,B,C", *rows]))
    flags = ["--scenarios", "18", "--horizon", "4", "--cardinality", "1", "--output", str(tmp_path / "wealth.png")]
    monkeypatch.setattr(sys, "argv", ["out_of_sample.py", str(prices), *flags])
    example.run(example.parse_arguments())
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "3 assets, 2 periods from 2020-01-22 to 2020-01-30"
    assert [line.split()[-2] for line in lines if "at most 1" in line] == ["1.0"] * 6
    assert (tmp_path / "wealth.png").read_bytes().startswith(PNG)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2020-01-01,1\n", "1: expected a header"),
        ("Date,A\n2020-01-01,1,2\n", "2: expected 2 fields, found 3"),
        ("Date,A\n1/2/2020,1\n", "2: expected a date"),
        ("Date,A\n2020-01-02,1\n2020-01-01,1\n", "3: the dates must rise"),
        ("Date,A,B\n2020-01-01,1,\n", "2: the price of B must be a positive number"),
    ],
)
def test_bad_prices_get_their_line_and_cause(example: ModuleType, tmp_path: Path, text: str, message: str) -> None:
    with pytest.raises(ValueError, match=re.escape(f"bad.csv:{message}")):
        example.read_prices(write(tmp_path / "bad.csv", text))
