#include "relaxations/iterative/iterative.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "relaxations/conic/ipm_driver.hpp"
#include "relaxations/iterative/iterative_view.hpp"
#include "relaxations/outer/approximation.hpp"
#include "relaxations/outer/assignments.hpp"

namespace conecut::bcc {
namespace {

constexpr double share_of_gap = 0.5;  // for a MILP; the rest is for the error of its tangents
constexpr double least_violation = 1e-6;
constexpr double side_rounding = 1e-14;
constexpr double most_nodes = 1e18;

/// Shows points to the separators, at a root node of their own.
class Separation {
 public:
  Separation(const Context& context, PluginSet& plugins, Stats& stats)
      : context_(context), plugins_(plugins), root_(context, stats), generator_(context.settings.seed) {
    root_.activate({});
  }

  /// The new cuts, valid until the next call.
  std::span<const SharedCut> cuts_for(std::span<const double> x, double bound) {
    const std::size_t known = root_.cuts().global().size();
    root_.raise_bound(proof::ProvedBound::vouched_for(bound), "the outer approximation");
    for (auto& [separator, account] : plugins_.separators) {
      if (root_.is_pruned() || context_.limits.should_stop()) break;
      PluginView root(context_, root_, generator_, account);
      IterativeView view(context_, root, x.first(context_.problem.num_columns()), rounds_);
      separator->separate(view);
    }
    ++rounds_;
    return root_.cuts().global().subspan(known);
  }

  /// With what the separators proved.
  double bound() const { return std::min(root_.bound(), context_.incumbent.objective()); }

 private:
  Context context_;
  PluginSet& plugins_;
  ActiveNode root_;
  std::mt19937_64 generator_;
  int rounds_ = 0;
};

/// The MILP around a problem, and the subproblems that refine it.
class Master {
 public:
  Master(const Context& context, Stats& stats, std::span<const double> root_duals)
      : context_(context),
        stats_(stats),
        approximation_(context.problem, context.settings, context.limits.check()),
        milp_(approximation_.linear()),
        completion_(context.engine.make_completion(context, stats)) {
    approximation_.add_dual_cuts(root_duals, waiting_);
    approximation_.add_first_cuts(waiting_);
  }

  SubproblemResult solve(std::int64_t nodes_so_far) {
    // Presolve takes a row at its word, and the rounding of a steep tangent's side can outweigh its small terms.
    for (const Row& row : waiting_) {
      milp_.add_row(row.terms, row.lower - side_rounding * std::abs(row.lower),
                    row.upper + side_rounding * std::abs(row.upper));
    }
    waiting_.clear();
    const Settings& settings = context_.settings;
    const auto nodes_left = static_cast<std::int64_t>(std::min(settings.node_limit, most_nodes)) - nodes_so_far;
    std::int64_t work = 0;
    return context_.services.solve_subproblem(
        milp_, {.nodes = nodes_left, .cutoff = context_.incumbent.cutoff(), .gap = share_of_gap * settings.gap},
        context_.limits, stats_, work);
  }

  /// Offers the best point with the integers of x, and takes the tangents there and at x.
  void refine(std::span<const double> x) {
    approximation_.add_dual_cuts(completion_->complete_for_duals(x.first(context_.problem.num_columns())), waiting_);
    approximation_.separate(x, least_violation, waiting_);
  }

  void add(std::span<const SharedCut> cuts, std::span<const double> x) {
    for (const SharedCut& cut : cuts) {
      if (const auto* row = std::get_if<Row>(cut.get())) {
        waiting_.push_back(*row);
      } else if (auto tangent = approximation_.separate(std::get<ConeBlock>(*cut), x, least_violation)) {
        waiting_.push_back(std::move(*tangent));
      }
    }
  }

 private:
  Context context_;
  Stats& stats_;
  OuterApproximation approximation_;
  Problem milp_;
  std::unique_ptr<Completion> completion_;
  std::vector<Row> waiting_;
};

/// Returns the number of MILPs.
int iterate(const Context& context, Master& master, Separation& separation, Conclusion& conclusion,
            const std::function<void(const Conclusion&)>& report) {
  const Domain domain(context.problem);
  const Incumbent& incumbent = context.incumbent;
  int milps = 0;
  for (Assignments seen; conclusion.bound < incumbent.cutoff() && !context.limits.should_stop();) {
    const SubproblemResult milp = master.solve(conclusion.nodes);
    ++milps;
    conclusion.nodes += milp.nodes;
    const bool none_is_better = milp.bound >= incumbent.objective_limit();
    conclusion.bound = std::max(conclusion.bound, none_is_better ? incumbent.objective() : milp.bound);
    context.debug.check_bound(Step(), conclusion.bound, "the outer approximation");
    report(conclusion);
    if (milp.x.empty() || !seen.add(domain.integers(), milp.x)) break;

    master.refine(milp.x);
    if (!milp.finished) break;
    master.add(separation.cuts_for(milp.x, conclusion.bound), milp.x);
  }
  return milps;
}

}  // namespace

Conclusion solve_iteratively(const Context& context, PluginSet& plugins, Stats& stats,
                             const std::function<void(const Conclusion&)>& report) {
  if (context.problem.cones.empty()) return {};
  Problem problem = context.problem;
  IpmDriver driver(context, stats);
  const auto relax = [&] {
    return driver.solve(problem, {problem.lower, problem.upper}, {}, infinity, Accuracy::normal);
  };
  RelaxedSolution root = relax();
  Conclusion conclusion;
  conclusion.bound = rely_on(root.bound, stats);
  if (root.outcome != Outcome::solved) return conclusion;

  // The relaxation's cuts become part of the problem, so that a conic one is approximated as well as any other cone.
  Separation separation(context, plugins, stats);
  const auto cuts = separation.cuts_for(root.x, conclusion.bound);
  conclusion.bound = separation.bound();
  report(conclusion);
  if (!cuts.empty() && conclusion.bound < context.incumbent.cutoff()) {
    for (const SharedCut& cut : cuts) append_to(problem, *cut);
    drop_replaced_cones(problem, cuts);
    root = relax();
    if (root.outcome != Outcome::solved) return conclusion;
    conclusion.bound = std::max(conclusion.bound, std::min(rely_on(root.bound, stats), context.incumbent.objective()));
  }

  const Context strengthened{context.formulation, context.engine, context.services, context.settings, context.limits,
                             context.incumbent,   context.debug,  context.log,      context.thread,   problem};
  Master master(strengthened, stats, root.cone_duals);
  const int milps = iterate(context, master, separation, conclusion, report);
  if (context.log != nullptr) (*context.log)("MILPs of the iterative engine: " + std::to_string(milps) + ".");
  return conclusion;
}

}  // namespace conecut::bcc
