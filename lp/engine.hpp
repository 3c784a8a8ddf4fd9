#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "lp/driver.hpp"

namespace conecut::lp {

/// The result of a solve, in the caller's scale.
struct Solution {
  double objective = 0.0;
  proof::ProvedBound bound;
  std::vector<double> values;  ///< of the columns and then the rows
  std::vector<double> duals;   ///< likewise
  std::vector<double> ray;
};

/// Carries the caller's changes to the problem and the basis, and the results back.
class Engine {
 public:
  Engine(const Problem& problem, std::function<bool()> should_stop, LimitCheck set_up);

  const ScaledProblem& problem() const { return problem_; }
  const Solution& solution() const { return solutions_[current_]; }
  Position position(int variable) const;
  std::int64_t iterations() const { return driver_.iterations(); }
  std::int64_t work() const { return basis_.work(); }

  void set_bounds(int variable, double lower, double upper);
  void set_cost(int column, double cost);
  int add_row(std::span<const Entry> entries, double lower, double upper);
  void remove_rows(std::span<const int> rows);
  void set_basis(std::span<const Position> columns, std::span<const Position> rows);
  Status solve(const Limits& limits);
  bool tableau_row(int column, std::vector<Entry>& weights);

  void save();
  void restore();
  void discard();

 private:
  struct OldBounds {
    int variable = 0;
    double lower = 0.0;
    double upper = 0.0;
  };
  struct Saved {
    Vertex vertex;
    Backlog backlog;
    std::vector<OldBounds> changes;
    int solution = -1;  // or -1 when nothing is saved
  };

  void publish(Status status);

  std::function<bool()> should_stop_;
  ScaledProblem problem_;
  Basis basis_;
  Driver driver_;
  std::array<Solution, 2> solutions_;  // solves leave the saved one alone
  int current_ = 0;
  Saved saved_;
  std::vector<int> new_rows_;
};

}  // namespace conecut::lp
