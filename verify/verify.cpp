// The frame of a certificate: its header, its point, its steps, and the claim that they must add up to.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "conecut/certificate.hpp"
#include "verify/point.hpp"
#include "verify/rules.hpp"

namespace conecut::verify {
namespace {

constexpr std::int64_t format_version = 1;
constexpr double loosest_tolerance = 2e-3;
/// Of the objective or of 1. Beyond it a point is not called optimal, whatever the certificate calls it.
constexpr double widest_optimal_gap = 1e-2;

std::string in_full(double value) {
  const std::string brief = fmt::format("{:g}", value);
  return std::strtod(brief.c_str(), nullptr) == value ? brief : fmt::format("{}", value);
}

class Checker {
 public:
  Checker(const Model& model, const std::filesystem::path& path) : model_(model), input_(path) {}

  Verification run() {
    try {
      read_header();
      Rules rules(facts_of(model_, is_relaxed_), model_.num_variables(), input_);
      for (; next_step() != "claim"; input_.end_step()) step_ == "point" ? read_point() : rules.apply(step_);
      return read_claim(rules);
    } catch (const Refusal& refusal) {
      const std::string label = input_.comment().empty() ? "" : ", " + input_.comment();
      Verification result;
      result.line = input_.line();
      result.message = fmt::format("not proved: line {} ({}{}): {}", result.line, step_, label, refusal.what());
      return result;
    }
  }

 private:
  const std::string& next_step() { return step_ = input_.begin_step(); }

  void read_header() {
    next_step();
    if (const std::int64_t version = input_.natural(); version != format_version)
      input_.fail(fmt::format("the certificate has version {}, and this release reads {}", version, format_version));
    input_.end_step();
    if (next_step() != "model") input_.fail("the second step must be 'model'");
    const std::int64_t variables = input_.natural();
    is_relaxed_ = !input_.line_is_over();
    if (is_relaxed_ && input_.word() != "relaxed") input_.fail("only 'relaxed' may follow the number of variables");
    if (variables != model_.num_variables())
      throw Refusal(fmt::format("the certificate is for {} variables, not {}", variables, model_.num_variables()));
    input_.end_step();
  }

  void read_point() {
    tolerance_ = input_.number();
    std::vector<double> x(model_.num_variables());
    for (double& value : x) value = input_.number();
    require(tolerance_ >= 0.0 && tolerance_ <= loosest_tolerance, "the tolerance must be from 0 to 0.002");
    objective_ = check_point(model_, x, tolerance_, is_relaxed_);
  }

  Verification read_claim(const Rules& rules) {
    using Claim = Verification::Claim;
    const std::string kind(input_.word());
    if (kind != "optimal" && kind != "infeasible" && kind != "bounded")
      input_.fail(fmt::format("'{}' is no claim", kind));
    const Claim claim = kind == "optimal" ? Claim::optimal : kind == "bounded" ? Claim::bounded : Claim::infeasible;
    const double lower = claim == Claim::infeasible ? infinity : input_.number_or_infinity();
    const double upper = claim == Claim::infeasible ? infinity : input_.number_or_infinity();
    if (const double proved = rules.proved_bound(); proved < lower)
      throw Refusal(fmt::format("the steps show only the bound {}", in_own_sense(proved)));
    require(upper == infinity || (objective_ && std::isfinite(upper) && *objective_ <= upper),
            "no point with the claimed objective was given");
    require(claim != Claim::optimal || (std::isfinite(lower) && std::isfinite(upper)), "optimal needs finite values");
    require(lower <= upper, "the bound lies beyond the objective");
    input_.end_step();
    if (input_.begin_step() != "checksum") input_.fail("only the checksum may follow the claim");
    input_.word();
    input_.end_step();
    if (!input_.file_is_over()) input_.fail("the file goes on after its checksum");

    Verification result;
    result.proved = true;
    const bool is_wide = upper - lower > widest_optimal_gap * std::max(1.0, std::abs(upper));
    result.claim = claim == Claim::optimal && is_wide ? Claim::bounded : claim;
    result.relaxed = is_relaxed_;
    result.tolerance = tolerance_;
    result.bound = in_own_sense(lower);
    if (upper < infinity) result.objective = in_own_sense(upper);
    result.assumptions = static_cast<int>(rules.supposed().size());
    result.message = fmt::format("proved{}{}: {}", is_relaxed_ ? " of the continuous relaxation" : "",
                                 assumptions(rules.supposed()), statement(result, upper - lower));
    return result;
  }

  double in_own_sense(double value) const { return model_.objective_sign() * value + 0.0; }

  std::string statement(const Verification& result, double gap) const {
    if (result.claim == Verification::Claim::infeasible) return "infeasible";
    if (!result.objective) return fmt::format("bound {}, and no point", result.bound);
    std::string values =
        fmt::format("objective {} at tolerance {:.2g}, bound {}", *result.objective, tolerance_, result.bound);
    if (result.claim == Verification::Claim::bounded) return values;
    const double size = std::abs(*result.objective);
    return gap < size ? fmt::format("optimal within a gap of {:.2g}, {}", gap / size, values)
                      : fmt::format("optimal within an absolute gap of {:.2g}, {}", gap, values);
  }

  std::string assumptions(const std::vector<Bound>& bounds) const {
    constexpr std::size_t most_named = 3;
    if (bounds.empty()) return "";
    std::string text = " under the ASSUMPTION that ";
    double nearest = infinity;
    for (std::size_t k = 0; k < bounds.size(); ++k) {
      const auto [j, is_upper, value] = bounds[k];
      if (k >= most_named) {
        nearest = std::min(nearest, std::abs(value));
        continue;
      }
      std::string name = j < model_.num_variables() ? model_.name(model_.variable(j)) : "";
      if (name.empty()) name = fmt::format("column {}", j);
      text += fmt::format("{}{} {} {}", k > 0 ? ", " : "", name, is_upper ? "<=" : ">=", in_full(value));
    }
    if (bounds.size() > most_named)
      text += fmt::format(", and {} more bounds from {} outward", bounds.size() - most_named, in_full(nearest));
    // Such a column may be any multiple of a variable, so the size of its bound is no comfort.
    const auto own = std::ranges::count_if(bounds, [this](Bound b) { return b.column >= model_.num_variables(); });
    if (own > 0)
      text += fmt::format(" ({} on the certificate's own columns, which may restrict the model at will)", own);
    return text;
  }

  const Model& model_;
  Input input_;
  std::string step_;
  bool is_relaxed_ = false;
  double tolerance_ = 0.0;
  std::optional<Exact> objective_;
};

}  // namespace
}  // namespace conecut::verify

namespace conecut {

Verification verify_certificate(const Model& model, const std::filesystem::path& path) {
  return verify::Checker(model, path).run();
}

}  // namespace conecut
