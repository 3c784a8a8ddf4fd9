// damage_certificates FIRST_SEED COUNT damages the certificates of small problems, and changes the problems. It fails
// if the checker accepts a claim that enumeration shows to be false, or refuses a certificate as it was written.

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include "conecut/certificate.hpp"
#include "conecut/error.hpp"
#include "conecut/solver.hpp"
#include "tests/support/scratch.hpp"
#include "tests/verify/damage.hpp"
#include "tests/verify/small_problem.hpp"

namespace conecut::testing {
namespace {

/// Neighbouring seeds share a problem, since a solve costs more than a check.
constexpr std::uint64_t seeds_for_each_problem = 10;

bool is_false(const CertificateText& certificate, const SmallProblem& problem) {
  if (certificate.bound() > problem.best_value() + 1e-9) return true;
  if (certificate.objective() == infinity) return false;
  const std::vector<double> point = certificate.point();
  return point.empty() || problem.value_at(point) > certificate.objective() + 1e-9;
}

class Campaign {
 public:
  /// Takes the seeds of one problem.
  void run(std::uint64_t first, std::uint64_t end) {
    stress::Dice dice(~(first / seeds_for_each_problem));
    const SmallProblem problem(dice);
    Solver solver(problem.model());
    solver.set("threads", 1);
    solver.set_certificate(scratch_.path("written"));
    solver.solve();
    const Verification verdict = verify_certificate(solver.model(), scratch_.path("written"));
    const CertificateText written(content_of(scratch_.path("written")));
    ++problems_;
    with_assumptions_ += verdict.assumptions > 0 ? 1 : 0;
    if (!verdict.proved || is_false(written, problem)) return fail(first, "as written", verdict.message);
    if (verdict.claim == Verification::Claim::bounded) fmt::print("unsettled {}: {}\n", first, verdict.message);
    for (std::uint64_t seed = first; seed < end; ++seed) attack(seed, problem, written);
  }

  bool report() const {
    fmt::print("{} problems, {} of them proved with assumptions\n", problems_, with_assumptions_);
    fmt::print("{} cases: {} false claims, of which {} refused; {} others, of which {} accepted\n", false_ + others_,
               false_, refused_, others_, accepted_);
    fmt::print("False claims fell at:");
    for (const auto& [rule, count] : refusals_) fmt::print(" {} {}", rule, count);
    fmt::print("\n");
    return failures_ == 0;
  }

 private:
  void attack(std::uint64_t seed, SmallProblem problem, CertificateText certificate) {
    stress::Dice dice(seed);
    const int way = dice.draw(0, 9);
    if (way < 5) problem.change(dice);
    const Model model = problem.model();
    const double best = problem.best_value(), excess = dice.pick({1e-7, 1e-3, 0.1, 1.0, 10.0, infinity});
    if (way >= 4 && way < 8) certificate.forge_bound(best + excess, model.num_variables());
    if (way == 8 && best < infinity && dice.one_in(2)) certificate.forge_objective(best - std::min(excess, 100.0));
    for (int k = dice.draw(way < 8 ? 0 : 1, way < 4 ? 1 : 2); k > 0; --k) certificate.damage(dice);

    const Verification verdict = check(model, certificate);
    if (!is_false(certificate, problem)) {
      ++others_;
      accepted_ += verdict.proved ? 1 : 0;
      return;
    }
    ++false_;
    if (verdict.proved) return fail(seed, "a false claim", verdict.message);
    ++refused_;
    const std::size_t rule = verdict.message.find('(') + 1;
    ++refusals_[verdict.message.substr(rule, verdict.message.find_first_of(",)", rule) - rule)];
  }

  Verification check(const Model& model, const CertificateText& certificate) const {
    // Some file systems flush a file that is cut to nothing and written again.
    std::filesystem::remove(scratch_.path("damaged"));
    try {
      return verify_certificate(model, scratch_.write("damaged", certificate.text()));
    } catch (const FileError&) {
      Verification verdict;
      verdict.message = "(grammar)";
      return verdict;
    }
  }

  void fail(std::uint64_t seed, const char* what, const std::string& message) {
    ++failures_;
    fmt::print("WRONG {}, {}: {}\n", seed, what, message);
  }

  Scratch scratch_;
  std::map<std::string, int> refusals_;
  int problems_ = 0, with_assumptions_ = 0, false_ = 0, refused_ = 0, others_ = 0, accepted_ = 0, failures_ = 0;
};

}  // namespace
}  // namespace conecut::testing

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): an exception should fail the run
  using namespace conecut::testing;
  if (argc != 3) return std::fputs("usage: damage_certificates FIRST_SEED COUNT\n", stderr), 2;
  std::uint64_t seed = std::strtoull(argv[1], nullptr, 10);
  Campaign campaign;
  for (const std::uint64_t end = seed + std::strtoull(argv[2], nullptr, 10); seed < end;) {
    const std::uint64_t next = std::min(end, (seed / seeds_for_each_problem + 1) * seeds_for_each_problem);
    campaign.run(seed, next);
    seed = next;
  }
  return campaign.report() ? 0 : 1;
}
