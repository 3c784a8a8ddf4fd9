import threading

import conecut
import numpy as np
import pytest
from conecut.plugins import Separator


@pytest.fixture
def proof(tmp_path):
    return tmp_path / "proof.gz"


@pytest.mark.parametrize("threads", [1, 2])
def test_the_certificate_proves_what_the_result_says(knapsack, proof, threads):
    knapsack.solver.set("threads", threads)
    knapsack.solver.set_certificate(proof)
    result = knapsack.solver.solve()
    verdict = conecut.verify_certificate(knapsack.model, proof)
    assert verdict
    assert (verdict.proved, verdict.claim, verdict.line, verdict.assumptions) == (True, "optimal", 0, 0)
    assert verdict.message.startswith("proved: optimal")
    assert result.status == "optimal"
    assert verdict.objective == knapsack.optimum
    assert verdict.bound == result.bound


def test_a_proof_about_the_relaxation_says_so(knapsack, proof):
    knapsack.solver.set_certificate(proof)
    for relax in (False, True):
        knapsack.solver.set("relax", relax)
        knapsack.solver.solve()
        verdict = conecut.verify_certificate(knapsack.model, proof)
        assert (verdict.claim, verdict.relaxed) == ("optimal", relax)
        assert verdict.tolerance == pytest.approx(1e-6, rel=0.01)


def test_a_limit_proves_a_bound(knapsack, proof):
    knapsack.solver.set("node_limit", 1)
    knapsack.solver.set_certificate(str(proof))
    result = knapsack.solver.solve()
    verdict = conecut.verify_certificate(knapsack.model, str(proof))
    assert (result.status, verdict.claim, verdict.bound) == ("node_limit", "bounded", result.bound)


def test_infeasibility_is_proved(knapsack, proof):
    knapsack.model.add(np.ones(12) @ knapsack.x >= 11)
    knapsack.solver.set_certificate(proof)
    assert knapsack.solver.solve().status == "infeasible"
    verdict = conecut.verify_certificate(knapsack.model, proof)
    assert (verdict.claim, verdict.objective, verdict.bound) == ("infeasible", None, -np.inf)


def test_a_changed_model_is_not_proved(knapsack, proof):
    knapsack.solver.set_certificate(proof)
    knapsack.solver.solve()
    knapsack.model.maximize(2 * knapsack.values @ knapsack.x)
    verdict = conecut.verify_certificate(knapsack.model, proof)
    assert not verdict
    assert (verdict.claim, verdict.objective, verdict.bound) == (None, None, None)
    assert verdict.message.startswith(f"not proved: line {verdict.line} ")


class Adder(Separator):
    def __init__(self, cut):
        self.cut = cut

    def separate(self, node):
        node.add_cut(self.cut)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_cut_that_removes_the_optimum_fails_with_the_name_of_its_plugin(knapsack, tmp_path, threads):
    proof = tmp_path / "proof"
    knapsack.solver.set("threads", threads)
    cut = knapsack.values @ knapsack.x <= knapsack.values @ knapsack.best - 5
    knapsack.solver.add_separator("too_deep", Adder, cut)
    knapsack.solver.set_certificate(proof)
    assert knapsack.solver.solve().status == "numerical_trouble"
    verdict = conecut.verify_certificate(knapsack.model, proof)
    assert not verdict.proved
    assert "(row, a cut of the plugin too_deep)" in verdict.message
    comment, step = proof.read_text().splitlines()[verdict.line - 2 : verdict.line]
    assert (comment, step.split()[0]) == ("# a cut of the plugin too_deep", "row")


def test_a_valid_cut_does_no_harm(knapsack, proof):
    cut = knapsack.values @ knapsack.x <= knapsack.values @ knapsack.best + 1
    knapsack.solver.add_separator("valid", Adder, cut)
    knapsack.solver.set_certificate(proof)
    assert knapsack.solver.solve().objective == knapsack.optimum
    assert conecut.verify_certificate(knapsack.model, proof).claim == "optimal"


def test_lazy_constraints_are_refused_until_the_certificate_is_off(knapsack, proof):
    knapsack.solver.set_lazy_constraints(lambda x: None)
    knapsack.solver.set_certificate(proof)
    with pytest.raises(conecut.OptionError, match="lazy constraints"):
        knapsack.solver.solve()
    knapsack.solver.set_certificate(None)
    assert knapsack.solver.solve().status == "optimal"
    assert not proof.exists()


def test_faults_of_files_and_arguments_raise(knapsack, proof):
    with pytest.raises(conecut.FileError, match="cannot write"):
        knapsack.solver.set_certificate(proof / "absent")
    with pytest.raises(conecut.FileError, match="cannot read"):
        conecut.verify_certificate(knapsack.model, proof)
    proof.write_text("conecut-certificate 1\nmodel 12\nguess\nchecksum none\n")
    with pytest.raises(conecut.FileError, match="guess") as raised:
        conecut.verify_certificate(knapsack.model, proof)
    assert raised.value.line == 3
    with pytest.raises(conecut.ModelError, match="path"):
        conecut.verify_certificate(knapsack.model, 3)
    with pytest.raises(conecut.ModelError, match="model"):
        conecut.verify_certificate(proof, proof)


def test_checks_run_side_by_side(knapsack, proof):
    knapsack.solver.set_certificate(proof)
    knapsack.solver.solve()
    verdicts = []
    threads = [
        threading.Thread(target=lambda: verdicts.append(conecut.verify_certificate(knapsack.model, proof)))
        for _ in range(3)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert verdicts == 3 * [conecut.verify_certificate(knapsack.model, proof)]
