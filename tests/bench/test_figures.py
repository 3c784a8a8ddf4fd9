"""The benchmark's verdicts and means, on answers whose figures follow by hand."""

import unittest

from bench.answer import Answer
from bench.instances import Reference
from bench.report import ratio_to_fastest, summarise
from bench.verdicts import Outcome, Verdict, judge

LIMIT = 15.0


def verdicts(reference: Reference | None, *answers: Answer) -> list[str]:
    outcomes = judge({str(k): answer for k, answer in enumerate(answers)}, reference, LIMIT)
    return [outcome.verdict for outcome in outcomes.values()]


def optimum(objective: float) -> Answer:
    return Answer("optimal", 1.0, objective)


class Verdicts(unittest.TestCase):
    def test_an_optimum_must_meet_the_reference_from_both_sides(self) -> None:
        found = verdicts(Reference("optimal", False, 100.0), optimum(100.001), optimum(101), optimum(99))
        self.assertEqual(found, ["solved", "wrong", "wrong"])

    def test_a_best_known_value_may_be_beaten(self) -> None:
        self.assertEqual(verdicts(Reference("open", True, 100.0), optimum(101), optimum(99)), ["solved", "wrong"])

    def test_a_stopped_solve_is_wrong_when_its_bound_is(self) -> None:
        stopped = [Answer("time_limit", LIMIT, 110.0, bound) for bound in (90.0, 105.0)]
        self.assertEqual(verdicts(Reference("optimal", False, 100.0), *stopped), ["unsolved", "wrong"])

    def test_statuses_decide_without_an_objective(self) -> None:
        answers = [Answer("infeasible"), optimum(1), Answer("infeasible", 2 * LIMIT), Answer("unsupported")]
        found = verdicts(Reference("infeasible", False, None), *answers)
        self.assertEqual(found, ["solved", "wrong", "unsolved", "skipped"])

    def test_without_a_reference_the_majority_decides(self) -> None:
        self.assertEqual(verdicts(None, optimum(1), optimum(2), optimum(1)), ["solved", "wrong", "solved"])
        self.assertEqual(verdicts(None, optimum(1), Answer("infeasible")), ["disputed", "disputed"])


class Means(unittest.TestCase):
    def test_unsolved_instances_cost_the_limit_and_ratios_cover_what_the_peer_solves(self) -> None:
        def solved(seconds: float) -> Outcome:
            return Outcome(Answer("optimal", seconds), Verdict.SOLVED)

        wrong = Outcome(Answer("optimal", 0.1), Verdict.WRONG)
        rows = [
            {"conecut": solved(1), "peer": solved(15)},
            {"conecut": wrong, "peer": solved(4)},
            {"conecut": solved(1), "peer": wrong},
        ]
        self.assertAlmostEqual(summarise(rows, "conecut", LIMIT).shifted_mean_seconds or 0, 4 - 1)  # of 2, 16 and 2
        self.assertAlmostEqual(summarise(rows, "peer", LIMIT).time_ratio or 0, 2)  # of 15 / 1 and 4 / 15

    def test_the_fastest_peer_is_chosen_for_each_instance_among_those_that_are_right(self) -> None:
        def row(*seconds: float, last: Verdict) -> dict[str, Outcome]:
            kinds = {"conecut": Verdict.SOLVED, "first": Verdict.SOLVED, "second": last}
            return {name: Outcome(Answer("optimal", s), kinds[name]) for name, s in zip(kinds, seconds, strict=True)}

        rows = [row(1, 4, 2, last=Verdict.SOLVED), row(1, 8, 1, last=Verdict.WRONG)]
        self.assertAlmostEqual(ratio_to_fastest(rows, LIMIT) or 0, 4)  # of 2 and 8
