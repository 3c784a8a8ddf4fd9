#include "bench/resolves/clp_player.hpp"

#include <ClpSimplex.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <utility>

namespace conecut::bench {
namespace {

// The bits of ClpSimplex::dual's startFinishOptions.
constexpr int keep_work_areas = 1;
constexpr int reuse_factors = 2;
constexpr int skip_initialisation = 4;
/// ClpModel::specialOptions: no factorisation after a few pivots, no checks of the matrix, and no rays.
constexpr int lean_resolves = 32 | 128 | 1024 | 2048 | 4096 | 32768 | 262144;

double clp_number(double value) { return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX); }

ClpSimplex::Status clp_status(lp::Position position) {
  constexpr std::array statuses{ClpSimplex::basic, ClpSimplex::atLowerBound, ClpSimplex::atUpperBound,
                                ClpSimplex::isFree};
  return statuses[static_cast<int>(position)];
}

/// Clp adds rows fastest in one call.
struct RowBatch {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  std::vector<double> lower;
  std::vector<double> upper;

  int size() const { return static_cast<int>(lower.size()); }
  void clear() {
    starts.resize(1);
    columns.clear();
    for (std::vector<double>* list : {&values, &lower, &upper}) list->clear();
  }
};

class ClpPlayer {
 public:
  ClpPlayer(const Problem& problem, const ClpSetting& setting)
      : clp_(*osi_.getModelPtr()), uses_osi_(setting.uses_osi), offset_(problem.cost_offset) {
    osi_.messageHandler()->setLogLevel(0);
    clp_.setLogLevel(0);
    const std::vector<CoinBigIndex> starts(problem.num_columns() + 1, 0);
    osi_.loadProblem(problem.num_columns(), 0, starts.data(), nullptr, nullptr, problem.lower.data(),
                     problem.upper.data(), problem.cost.data(), nullptr, nullptr);
    for (int i = 0; i < problem.num_rows(); ++i) add_row(problem.rows[i], problem.row_lower[i], problem.row_upper[i]);
    osi_.setHintParam(OsiDoScale, setting.scales);
    osi_.setHintParam(OsiDoReducePrint, true);
    if (!setting.scales) clp_.scaling(0);
  }

  void set_bounds(int column, double lower, double upper) {
    if (is_saved_) changes_.push_back({column, false, clp_.columnLower()[column], clp_.columnUpper()[column]});
    if (is_saved_ && changes_.size() == 1) may_start_hot_ = is_at_saved_basis_;
    osi_.setColBounds(column, clp_number(lower), clp_number(upper));
  }
  void set_row_bounds(int row, double lower, double upper) {
    prepare_change();
    if (is_saved_) changes_.push_back({row, true, clp_.rowLower()[row], clp_.rowUpper()[row]});
    osi_.setRowBounds(row, clp_number(lower), clp_number(upper));
  }
  void set_cost(int column, double cost) { osi_.setObjCoeff(column, cost); }

  void add_row(std::span<const Entry> entries, double lower, double upper) {
    for (const auto& [column, value] : entries) {
      batch_.columns.push_back(column);
      batch_.values.push_back(value);
    }
    batch_.starts.push_back(static_cast<int>(batch_.columns.size()));
    batch_.lower.push_back(clp_number(lower));
    batch_.upper.push_back(clp_number(upper));
  }
  void remove_rows(std::span<const int> rows) {
    prepare_change();
    if (uses_osi_) return osi_.deleteRows(static_cast<int>(rows.size()), rows.data());
    clp_.deleteRows(static_cast<int>(rows.size()), rows.data());
  }
  void set_basis(std::span<const lp::Position> columns, std::span<const lp::Position> rows) {
    prepare_change();
    for (int j = 0; j < std::ssize(columns); ++j) clp_.setColumnStatus(j, clp_status(columns[j]));
    for (int i = 0; i < std::ssize(rows); ++i) clp_.setRowStatus(i, clp_status(rows[i]));
    if (uses_osi_) osi_.setWarmStart(nullptr);  // reads the basis from Clp
  }

  double solve(const lp::Limits& limits) {
    const int iterations = static_cast<int>(std::min<std::int64_t>(limits.iterations, COIN_INT_MAX));
    clp_.setDualObjectiveLimit(clp_number(limits.cutoff - offset_));
    if (uses_osi_ && may_start_hot_ && batch_.size() == 0 && iterations < COIN_INT_MAX) {
      solve_hot(iterations);
    } else {
      clp_.setMaximumIterations(iterations);
      solve_warm();
    }
    may_start_hot_ = is_at_saved_basis_ = false;
    iterations_ += clp_.numberIterations();
    if (clp_.status() == 1) return limits.cutoff;
    return answer_of(clp_.status() == 0 ? lp::Status::optimal : lp::Status::failed, clp_.objectiveValue() + offset_,
                     limits.cutoff);
  }

  void save() {
    discard();
    add_batch();
    saved_rows_ = clp_.numberRows();
    saved_basis_.assign(clp_.statusArray(), clp_.statusArray() + clp_.numberColumns() + saved_rows_);
    is_saved_ = is_at_saved_basis_ = true;
  }
  void restore() {
    batch_.clear();
    undo_changes();
    if (!is_hot_ && !is_at_saved_basis_) {
      std::vector<int> added;
      for (int row = saved_rows_; row < clp_.numberRows(); ++row) added.push_back(row);
      if (!added.empty()) remove_rows(added);
      std::ranges::copy(saved_basis_, clp_.statusArray());
      if (uses_osi_) osi_.setWarmStart(nullptr);
      has_factors_ = false;
    }
    is_at_saved_basis_ = true;
  }
  void discard() {
    leave_hot_start();
    changes_.clear();
    is_saved_ = may_start_hot_ = false;
  }

  std::int64_t iterations() const { return iterations_; }
  static std::int64_t work() { return 0; }

 private:
  struct Bounds {
    int index = 0;
    bool is_row = false;
    double lower = 0.0;
    double upper = 0.0;
  };

  void add_batch() {
    if (batch_.size() == 0) return;
    leave_hot_start();
    has_factors_ = is_at_saved_basis_ = false;
    if (uses_osi_) {
      osi_.addRows(batch_.size(), batch_.starts.data(), batch_.columns.data(), batch_.values.data(),
                   batch_.lower.data(), batch_.upper.data());
    } else {
      clp_.addRows(batch_.size(), batch_.lower.data(), batch_.upper.data(), batch_.starts.data(), batch_.columns.data(),
                   batch_.values.data());
    }
    batch_.clear();
  }
  void prepare_change() {
    add_batch();
    leave_hot_start();
    has_factors_ = may_start_hot_ = is_at_saved_basis_ = false;
  }

  /// Swaps each logged bound with the present one, so that a second pass in the other order redoes the changes.
  void swap_bounds(Bounds& bounds) {
    const int k = bounds.index;
    const double lower = std::exchange(bounds.lower, (bounds.is_row ? clp_.rowLower() : clp_.columnLower())[k]);
    const double upper = std::exchange(bounds.upper, (bounds.is_row ? clp_.rowUpper() : clp_.columnUpper())[k]);
    bounds.is_row ? osi_.setRowBounds(k, lower, upper) : osi_.setColBounds(k, lower, upper);
  }
  void undo_changes() {
    for (; !changes_.empty(); changes_.pop_back()) swap_bounds(changes_.back());
  }

  void solve_hot(int iterations) {
    osi_.setIntParam(OsiMaxNumIterationHotStart, iterations);
    if (!std::exchange(is_hot_, true)) {
      std::for_each(changes_.rbegin(), changes_.rend(), [&](Bounds& bounds) { swap_bounds(bounds); });
      osi_.markHotStart();
      for (Bounds& bounds : changes_) swap_bounds(bounds);
    }
    osi_.solveFromHotStart();
  }
  void leave_hot_start() {
    if (std::exchange(is_hot_, false)) osi_.unmarkHotStart();
  }

  void solve_warm() {
    add_batch();
    leave_hot_start();
    if (uses_osi_) {
      osi_.resolve();
      if (is_first_) osi_.setupForRepeatedUse(3, 0);
    } else {
      clp_.dual(0, keep_work_areas | (has_factors_ ? reuse_factors | skip_initialisation : 0));
      if (is_first_) clp_.setSpecialOptions(clp_.specialOptions() | lean_resolves);
    }
    has_factors_ = true;
    is_first_ = false;
  }

  OsiClpSolverInterface osi_;
  ClpSimplex& clp_;
  bool uses_osi_;
  double offset_;
  RowBatch batch_;
  std::vector<Bounds> changes_;  // since the save
  std::vector<unsigned char> saved_basis_;
  int saved_rows_ = 0;
  std::int64_t iterations_ = 0;
  bool is_first_ = true;
  bool has_factors_ = false;
  bool is_saved_ = false;
  bool is_at_saved_basis_ = false;
  bool may_start_hot_ = false;
  bool is_hot_ = false;
};

}  // namespace

Replay replay_with_clp(const Trace& trace, const ClpSetting& setting) {
  ClpPlayer player(trace.problem, setting);
  const Replay result = replay(trace, player);
  player.discard();
  return result;
}

}  // namespace conecut::bench
