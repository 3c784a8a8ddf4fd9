"""What users of release 0.1.0 wrote and stored. See tests/released/README.md."""

import importlib
import inspect
import json
import runpy
from pathlib import Path

import conecut
import pytest
from conecut.plots import read_trace

RELEASE = Path(__file__).parents[2] / "tests" / "released" / "0.1.0"


def test_the_released_plugins_reach_their_answers():
    assert runpy.run_path(RELEASE / "examples" / "branching_rule.py")["result"].objective == 24
    assert runpy.run_path(RELEASE / "examples" / "separator.py")["with_cut"].objective == 31 + 30 + 29


def test_the_released_study_holds_the_asset_without_risk():
    study = runpy.run_path(RELEASE / "examples" / "out_of_sample.py")
    prices = study["np"].array([[1.01**day, 1 + 0.2 * (day % 3)] for day in range(12)])
    terms = study["Study"](scenarios=6, horizon=2, target=-1.0, alpha=0.5)
    for measure in study["MEASURES"]:
        weights = study["choose_weights"](terms, prices, measure, None)
        assert weights[:, 0] == pytest.approx(1, abs=1e-2), measure


def test_a_released_trace_is_read_whole():
    result = json.loads((RELEASE / "files" / "plant.json").read_text())
    trace = read_trace(RELEASE / "files" / "plant.trace.csv")
    assert len(trace.nodes) == result["nodes"]
    assert trace.progress[-1].objective == result["objective"]


def test_a_released_checkpoint_is_resumed():
    solver = conecut.Solver(conecut.read_model(RELEASE / "files" / "knapsack.mps"))
    solver.resume(RELEASE / "files" / "knapsack.checkpoint")
    assert solver.solve().objective == 786


def test_each_released_call_still_binds():
    """A line is a name and its parameters. A star marks one that is given by keyword, and = one with a default."""
    for line in (RELEASE / "files" / "python_api.txt").read_text().splitlines():
        path, *parameters = line.split()
        module, _, names = path.partition(":")
        owner = importlib.import_module(module)
        *outer, name = names.split(".")
        for each in outer:
            owner = getattr(owner, each)
        assert hasattr(owner, name) or name in owner.__annotations__, line
        if parameters:
            signature = inspect.signature(getattr(owner, name))
            positional = [each.rstrip("=") for each in parameters if not each.startswith("*")]
            assert list(signature.parameters)[: len(positional)] == positional, line
            for given in (parameters, [each for each in parameters if not each.endswith("=")]):
                keywords = {each.strip("*="): None for each in given if each.startswith("*")}
                signature.bind(*(each for each in given if not each.startswith("*")), **keywords)
