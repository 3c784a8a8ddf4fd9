#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "conecut/extensions.hpp"
#include "conecut/node.hpp"
#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/conic_rounding/frame_pool.hpp"
#include "heuristics/conic_rounding/problems.hpp"
#include "heuristics/fingerprints.hpp"
#include "heuristics/fixing.hpp"
#include "ipm/engine.hpp"

namespace conecut::heuristics::conic_rounding {
namespace {

constexpr double settled_gap = 1e-5;  // well within the default gap of a solve
constexpr double round_gap = 1e-5;
constexpr double least_gain = 1e-6;  // relative to the incumbent's objective

// The share of free integers shrinks when a search is cut short, and grows when one holds nothing new.
constexpr double first_free_share = 0.25;
constexpr double narrowing = 0.6;
constexpr double widening = 2.0;

Problem under_node_bounds(const NodeView& node) {
  Problem problem = node.problem();
  problem.lower.assign(node.lower().begin(), node.lower().end());
  problem.upper.assign(node.upper().begin(), node.upper().end());
  return problem;
}

/// The objective moved by a share of its size.
double shifted(double objective, double share) {
  return std::isfinite(objective) ? objective + share * std::abs(objective) : objective;
}

/// The tangents of a frame carry rounding errors that no proof sees. They matter beside far larger terms or costs.
bool is_well_scaled(const Problem& linear) {
  constexpr double widest_range = 1e9;
  const auto is_narrow = [](const auto& items, auto value_of) {
    Interval sizes{infinity, 0.0};
    for (const auto& item : items) {
      const double size = std::abs(std::invoke(value_of, item));
      if (size > 0.0) sizes = {std::min(sizes.lower, size), std::max(sizes.upper, size)};
    }
    return sizes.upper <= widest_range * std::min(sizes.lower, 1.0);
  };
  for (int i = 0; i < linear.num_rows(); ++i) {
    if (!is_narrow(linear.rows[i], &Entry::value)) return false;
  }
  return is_narrow(linear.cost, std::identity());
}

/// The steps of conic rounding at one node, and what they have learned. A round solves one linear integer problem.
class Rounds {
 public:
  explicit Rounds(NodeView& node) : node_(node), problem_(under_node_bounds(node)), pool_(problem_) {}

  Rounds(const Rounds&) = delete;
  Rounds& operator=(const Rounds&) = delete;

  /// Takes the first frames from the node's conic relaxation and from the incumbent.
  void begin() {
    const ipm::Solution& relaxed = solve_conic(problem_, {problem_.lower, problem_.upper});
    if (relaxed.status == ipm::Status::optimal) {
      relaxed_ = relaxed.x;
      pool_.add(relaxed);
    } else {
      relaxed_.assign(node_.x().begin(), node_.x().end());
      pool_.add(relaxed_);
    }
    if (has_incumbent()) pool_.add(node_.incumbent());
  }

  /// Searches inside the frames for a better point.
  void primal_round(std::int64_t work) {
    const double cutoff = shifted(node_.incumbent_objective(), -least_gain);
    const SubproblemResult result =
        node_.solve_subproblem(inner_problem(pool_), {.work = work, .cutoff = cutoff, .gap = round_gap});
    learn_from(result);
    // The incumbent's frames are in the pool, so with one the restriction has points, and the objective matters more.
    objective_weight_ = has_incumbent() ? (1.0 + objective_weight_) / 2.0 : objective_weight_ / 2.0;
  }

  /// Looks for frames unlike those of the pool.
  void diversify() {
    const Problem penalty = penalty_problem(pool_, objective_weight_);
    const ipm::Solution& solution = solve_conic(penalty, {penalty.lower, penalty.upper});
    if (solution.status == ipm::Status::optimal) pool_.add(std::span(solution.x).first(problem_.num_columns()));
  }

  /// Searches the frames' outer approximation, and raises the node's bound. After a search that was cut short,
  /// only a part is searched, which gives no bound. Returns false when another round would be the same.
  bool dual_round(std::int64_t work) {
    const bool is_whole = free_share_ == 1.0;
    Problem outer = outer_problem(pool_);
    if (!is_whole) narrow(outer);
    // A search that is cut short tends to stay near its start, and then meets no new frames.
    std::vector<double> start;
    if (last_finished_) start.assign(node_.incumbent().begin(), node_.incumbent().end());
    disaggregate(pool_, outer, start);
    // The cutoff just admits the incumbent, so that the search can start from it.
    const double cutoff = shifted(node_.incumbent_objective(), least_gain);
    const SubproblemResult result =
        node_.solve_subproblem(outer, {.work = work, .cutoff = cutoff, .gap = round_gap, .start = start});

    const int frames_before = pool_.size();
    learn_from(result);
    if (is_whole && is_well_scaled(outer))
      bound_ = std::max(bound_, std::min(result.bound, node_.incumbent_objective()));
    if (bound_ > node_.bound()) node_.raise_bound(bound_);

    const bool exhausted = result.finished && pool_.size() == frames_before;
    if (!result.finished) free_share_ *= is_whole ? first_free_share : narrowing;
    if (exhausted) free_share_ = std::min(1.0, widening * free_share_);
    return !(exhausted && is_whole);
  }

  /// Whether the node is proved to hold nothing much better than the incumbent.
  bool is_settled() const {
    return std::max(bound_, node_.bound()) >= shifted(node_.incumbent_objective(), -settled_gap);
  }

  /// Whether the last round's search ended within its work.
  bool last_finished() const { return last_finished_; }
  int num_frames() const { return pool_.size(); }

 private:
  /// Fixes the integer columns that the relaxation leaves nearest to integers.
  void narrow(Problem& problem) const {
    std::vector<int> columns = integer_columns(problem_);
    std::erase_if(columns, [&](int j) { return problem.lower[j] == problem.upper[j]; });
    std::ranges::stable_sort(columns, {}, [&](int j) { return std::abs(relaxed_[j] - std::round(relaxed_[j])); });
    columns.resize(static_cast<std::size_t>((1.0 - free_share_) * static_cast<double>(columns.size())));
    for (const int j : columns) problem.lower[j] = problem.upper[j] = nearest_allowed(node_, j, relaxed_[j]);
  }

  void learn_from(const SubproblemResult& result) {
    last_finished_ = result.finished;
    if (result.x.empty()) return;
    const auto x = std::span(result.x).first(problem_.num_columns());
    pool_.add(x);
    fix_and_relax(x);
    node_.submit(x);
  }

  /// Solves for the continuous columns under the integers of `x`. The optimum, or the proof that there is none, has
  /// frames that keep the outer approximation from overrating these integers again.
  void fix_and_relax(std::span<const double> x) {
    std::vector<double> lower = node_.problem().lower;
    std::vector<double> upper = node_.problem().upper;
    for (const int j : integer_columns(problem_)) lower[j] = upper[j] = std::round(x[j]);
    if (!assignments_.insert(lower)) return;

    const ipm::Solution& solution = solve_conic(problem_, {lower, upper});
    if (solution.status == ipm::Status::optimal) {
      pool_.add(solution);
      if (solution.objective < node_.incumbent_objective() && !node_.submit(solution.x)) node_.complete(x);
    } else if (solution.status == ipm::Status::infeasible) {
      ipm::Point ray;
      ray.cone_duals = solution.cone_duals;
      pool_.add(ray);
    } else if (solution.status == ipm::Status::failed) {
      node_.complete(x);
    }
  }

  const ipm::Solution& solve_conic(const Problem& problem, ipm::Bounds bounds) {
    ipm::Settings settings;
    settings.should_stop = [this] { return node_.should_stop(); };
    const ipm::Solution& solution = engine_.solve(problem, bounds, settings);
    node_.charge(solution.work);
    return solution;
  }

  bool has_incumbent() const { return !node_.incumbent().empty(); }

  NodeView& node_;
  Problem problem_;  ///< under the node's bounds
  FramePool pool_;
  ipm::Engine engine_;
  Fingerprints assignments_;
  std::vector<double> relaxed_;
  double free_share_ = 1.0;  ///< of the integer columns, in a dual round
  double objective_weight_ = 0.5;
  double bound_ = -infinity;
  bool last_finished_ = true;
};

constexpr int primal_rounds_in_ten = 3;  // of the hybrid: later ones rarely find a first point

// An attempt needs the larger of these two, since each of its rounds sets up and searches a tree.
constexpr double least_attempt_work = 2e7;
constexpr double attempt_work_in_roots = 2.0;
constexpr double reluctance_with_incumbent = 15.0;  // the neighbourhood searches improve one more cheaply
constexpr double forced_round_work = 1.2e8;
constexpr double forced_round_work_in_roots = 4.0;
constexpr std::int64_t most_growth = 16;  // of a round's work, while searches end early and there is no incumbent

/// Çay's conic rounding: linear integer problems on a growing pool of Jordan frames. Primal rounds restrict the cones
/// to the frames, and dual rounds relax the cones to the frames' tangents, which also gives a bound.
class ConicRounding final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options() {
    return {Budget::option(0),
            Option::choice("mode", "hybrid", {"hybrid", "primal", "dual", "primal_dual"},
                           "Which rounding problems to solve. The hybrid begins with 3 primal rounds in 10."),
            Option::integer("rounds", 10, 1, 1000, "The most linear integer problems in one attempt.")};
  }

  explicit ConicRounding(const PluginOptions& options)
      : budget_(options, /*patience=*/1),
        rounds_(static_cast<int>(options.number("rounds"))),
        forced_(options.forced()) {
    const std::string& mode = options.text("mode");
    if (mode == "primal") mode_ = Mode::primal;
    if (mode == "dual") mode_ = Mode::dual;
    if (mode == "primal_dual") mode_ = Mode::primal_dual;
  }

  void search(NodeView& node) override {
    if (node.is_subproblem() || node.problem().cones.empty()) return;
    if (root_work_ == 0) root_work_ = node.effort().nodes;
    const auto root = static_cast<double>(root_work_);
    const bool has_incumbent = !node.incumbent().empty();
    const double least = std::max(least_attempt_work, attempt_work_in_roots * root);
    const double deposit = has_incumbent ? reluctance_with_incumbent * least : least;
    budget_.attempt(node, deposit, [&] {
      auto work = static_cast<double>(budget_.left(node));
      if (has_incumbent) work = std::min(work, deposit);
      if (forced_) work = rounds_ * std::max(forced_round_work, forced_round_work_in_roots * root);
      run(node, static_cast<std::int64_t>(work / rounds_));
    });
  }

 private:
  enum class Mode { hybrid, primal, dual, primal_dual };

  bool is_primal(int round) const {
    if (mode_ == Mode::hybrid) return 10 * round < primal_rounds_in_ten * rounds_;
    return mode_ == Mode::primal_dual ? round % 2 == 0 : mode_ == Mode::primal;
  }

  void run(NodeView& node, std::int64_t work) {
    Rounds rounds(node);
    rounds.begin();
    std::int64_t growth = 1;
    for (int round = 0; round < rounds_ && !rounds.is_settled() && !budget_.must_stop(node); ++round) {
      const std::int64_t limit = std::min(growth * work, budget_.left(node));
      const bool is_last = round + 1 == rounds_;
      if (is_primal(round)) {
        const int frames_before = rounds.num_frames();
        rounds.primal_round(limit);
        if (!is_last && is_primal(round + 1)) rounds.diversify();
        if (mode_ == Mode::primal && rounds.num_frames() == frames_before) return;
      } else {
        if (!rounds.dual_round(limit)) return;
        if (node.incumbent().empty() && !rounds.last_finished()) growth = std::min(2 * growth, most_growth);
      }
    }
  }

  Budget budget_;
  Mode mode_ = Mode::hybrid;
  int rounds_;
  bool forced_;
  std::int64_t root_work_ = 0;
};

}  // namespace

}  // namespace conecut::heuristics::conic_rounding

namespace conecut::heuristics {

PluginRecipe conic_rounding_heuristic() {
  return recipe_for<Heuristic, conic_rounding::ConicRounding>("conic_rounding");
}

}  // namespace conecut::heuristics
