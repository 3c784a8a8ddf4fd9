#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "lp/quadratic/dual_method.hpp"
#include "lp/solver.hpp"

namespace conecut::lp {

/// What an objective has beyond a problem's costs.
struct Curvature {
  /// The P of x'Px / 2: positive semidefinite, with both triangles, and with a row for each column.
  SparseRows hessian;
  /// If given, the objective is this plus the root of q, where q, the costs with the quadratic term, is a sum of
  /// squares.
  std::optional<double> root_offset = std::nullopt;
};

/// The engine for convex quadratic objectives. It fails on an unbounded problem. Once its vectors have grown to the
/// size of the working sets, it allocates nothing.
class ActiveSet final : public Solver {
 public:
  /// Takes the costs, bounds and rows. It ignores cones and integrality.
  ActiveSet(const Problem& problem, const Curvature& curvature, std::function<bool()> should_stop = {},
            const LimitCheck& set_up = {});
  ActiveSet(const ActiveSet&) = delete;
  ActiveSet& operator=(const ActiveSet&) = delete;

  int num_columns() const override { return problem_.num_columns(); }
  int num_rows() const override { return problem_.num_rows(); }
  std::span<const double> lower() const override { return problem_.column_lower(); }
  std::span<const double> upper() const override { return problem_.column_upper(); }
  std::span<const Entry> row(int index) const override { return problem_.given_row(index); }
  double row_lower(int index) const override { return problem_.given_lower(num_columns() + index); }
  double row_upper(int index) const override { return problem_.given_upper(num_columns() + index); }
  void set_bounds(int column, double lower, double upper) override;
  int add_row(std::span<const Entry> entries, double lower, double upper) override;
  void remove_rows(std::span<const int> rows) override;
  double objective() const override { return solution_.objective; }
  proof::ProvedBound bound() const override { return solution_.bound; }
  double objective_offset() const override { return solution_.offset; }
  std::span<const double> x() const override { return solution_.x; }
  std::span<const double> row_values() const override { return solution_.row_values; }
  std::span<const double> row_duals() const override { return solution_.row_duals; }
  std::span<const double> reduced_costs() const override { return solution_.reduced_costs; }
  std::span<const double> ray() const override { return {}; }
  Position column_position(int column) const override { return position(column); }
  Position row_position(int row) const override { return position(num_columns() + row); }
  void set_basis(std::span<const Position> columns, std::span<const Position> rows) override;
  bool tableau_row(int /*column*/, std::vector<Entry>& /*weights*/) override { return false; }
  void save() override;
  void restore() override;
  void discard() override;
  std::int64_t iterations() const override { return method_.iterations(); }
  std::int64_t work() const override { return method_.work() + work_; }

 private:
  struct Solution {
    std::vector<double> x, row_values, row_duals, reduced_costs;
    double objective = 0.0;
    double offset = 0.0;
    proof::ProvedBound bound;
  };
  struct OldBounds {
    int column;
    double lower, upper;
  };

  Status solve_within(const Limits& limits) override;
  Position position(int variable) const { return method_.iterate().position[variable]; }
  double scaled_cutoff(double cutoff) const;
  bool has_crossed_bounds() const;
  void prove_bound();
  void prove_infeasible();
  void add_rows_to_proof(double factor, auto dual_of);

  std::function<bool()> should_stop_;
  std::optional<double> root_offset_;
  ScaledProblem problem_;
  double cost_unit_;
  std::vector<double> cost_;  // scaled, like the next two
  Matrix hessian_;
  std::vector<double> spreads_;  // the roots of its diagonal
  DualMethod method_;
  proof::Lagrangian lagrangian_;
  std::vector<double> slopes_, sizes_;
  Solution solution_, saved_solution_;
  int saved_rows_ = -1;
  std::vector<OldBounds> changes_;  // since the save
  std::vector<int> new_rows_;
  std::vector<Position> positions_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::lp
