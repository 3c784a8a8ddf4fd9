"""The benchmark's verdicts and means, on answers whose figures follow by hand."""

import math
import unittest

from bench.answer import Answer
from bench.instances import Reference
from bench.report import measure_agreement, ratio_to_fastest, summarise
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
        peer = summarise(rows, "peer", LIMIT)
        self.assertAlmostEqual(peer.shifted_ratio or 0, (peer.shifted_mean_seconds or 0) / 3)
        self.assertAlmostEqual(peer.time_ratio or 0, 2)  # of 15 / 1 and 4 / 15

    def test_the_fastest_peer_is_chosen_for_each_instance_among_those_that_are_right(self) -> None:
        def row(*seconds: float, last: Verdict) -> dict[str, Outcome]:
            kinds = {"conecut": Verdict.SOLVED, "first": Verdict.SOLVED, "second": last}
            return {name: Outcome(Answer("optimal", s), kinds[name]) for name, s in zip(kinds, seconds, strict=True)}

        rows = [row(1, 4, 2, last=Verdict.SOLVED), row(1, 8, 1, last=Verdict.WRONG)]
        self.assertAlmostEqual(ratio_to_fastest(rows, LIMIT) or 0, 4)  # of 2 and 8


class Relaxations(unittest.TestCase):
    def test_objectives_must_agree_to_a_millionth_of_their_size_or_of_one(self) -> None:
        def verdict(first: float, second: float) -> str:
            return judge({"a": optimum(first), "b": optimum(second)}, None, LIMIT, relaxed=True)["a"].verdict

        found = [verdict(1000, 1000.0009), verdict(1000, 1000.002), verdict(0, 9e-7), verdict(0, 2e-6)]
        self.assertEqual(found, ["solved", "disputed", "solved", "disputed"])

    def test_an_answer_that_agrees_with_the_majority_answer_is_right(self) -> None:
        answers = {str(value): optimum(value) for value in (0, 8e-7, -4e-7, -3e-6)}
        found = [outcome.verdict for outcome in judge(answers, None, LIMIT, relaxed=True).values()]
        self.assertEqual(found, ["solved", "solved", "solved", "wrong"])

    def test_agreement_covers_what_both_decide_and_shifts_no_time(self) -> None:
        pairs = {
            "near": (Answer("optimal", 0.001, 99.0), Answer("optimal", 0.009, 100.0)),
            "status": (Answer("infeasible", 2.0), Answer("optimal", 2.0, 1.0)),
            "stopped": (Answer("time_limit", LIMIT), optimum(1)),
        }
        rows = {name: judge({"conecut": ours, "peer": its}, None, LIMIT, True) for name, (ours, its) in pairs.items()}
        agreement = measure_agreement(rows, "peer")
        self.assertEqual(agreement.disagreements, {"near": 0.01, "status": math.inf})
        self.assertAlmostEqual(agreement.time_ratio or 0, 3)  # of 9 and 1
