// stress FIRST_SEED COUNT [cones] [faults] [proofs] [MODEL_FILE] solves awkward problems with known answers. It fails
// if an answer is wrong, or if more than a few are not settled. No clock takes part, so a seed always gives the same
// verdict. Each optimal or infeasible answer must also have a certificate that verifies; `proofs` lists those that show
// less.

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>
#include <map>
#include <span>

#include "tests/stress/trial.hpp"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): an exception should fail the run
  using namespace conecut::stress;
  constexpr double most_unsettled = 0.02, most_unsettled_with_faults = 0.1;
  if (argc < 3) return std::fputs("usage: stress FIRST_SEED COUNT [cones] [faults] [proofs] [MODEL_FILE]\n", stderr), 2;
  const std::uint64_t first = std::strtoull(argv[1], nullptr, 10), count = std::strtoull(argv[2], nullptr, 10);
  Conditions conditions;
  bool lists_proofs = false;
  for (const std::string word : std::span(argv, argc).subspan(3)) {
    conditions.with_faults = conditions.with_faults || word == "faults";
    conditions.mixes_cones = conditions.mixes_cones || word == "cones";
    lists_proofs = lists_proofs || word == "proofs";
    if (word != "faults" && word != "cones" && word != "proofs") conditions.model_path = word;
  }
  std::map<Proof, int> proofs;
  int wrong = 0, unsettled = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const auto [verdict, account, proof] = run_trial(seed, conditions);
    ++proofs[proof];
    if (verdict == Verdict::right && proof != Proof::none && proof != Proof::whole && lists_proofs)
      fmt::print("{} {}: {}\n", proof == Proof::weaker ? "weaker" : "assumed", seed, account);
    wrong += verdict == Verdict::wrong ? 1 : 0;
    unsettled += verdict == Verdict::unsettled ? 1 : 0;
    if (verdict == Verdict::right || (verdict == Verdict::unsettled && conditions.with_faults)) continue;
    fmt::print("{} {}: {}\n", verdict == Verdict::wrong ? "WRONG" : "unsettled", seed, account);
    std::fflush(stdout);
  }
  fmt::print("{} problems: {} wrong, {} unsettled\n", count, wrong, unsettled);
  fmt::print("certificates: {} whole, {} with assumptions, {} of a weaker bound\n", proofs[Proof::whole],
             proofs[Proof::with_assumptions], proofs[Proof::weaker]);
  const double share = conditions.with_faults ? most_unsettled_with_faults : most_unsettled;
  return wrong == 0 && unsettled <= share * static_cast<double>(count) ? 0 : 1;
}
