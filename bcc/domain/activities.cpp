#include "bcc/domain/activities.hpp"

namespace conecut::bcc {

Activities::Activities(const Problem& problem, LimitCheck check) : objective_form_(problem.num_rows()) {
  check.will_copy(problem, 1.5);
  forms_ = problem.rows;
  check.assign(inequalities_, 2 * (static_cast<std::size_t>(objective_form_) + 1));
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] != 0.0) forms_.push(j, problem.cost[j]);
  }
  forms_.finish_row();
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    forms_.append(problem.cone_rows[i]);
    check.spend(10 + 8 * problem.cone_rows[i].size());
  }

  for (int i = 0; i < problem.num_rows(); ++i) {
    inequalities_[Inequality::upper_side_of(i)].limit = problem.row_upper[i];
    inequalities_[Inequality::lower_side_of(i)].limit = -problem.row_lower[i];
  }
  SparseRows summed_bounds;
  for (int k = 0; k < num_inequalities(); ++k) {
    Inequality& inequality = inequalities_[k];
    if (inequality.limit < infinity || k == Inequality::upper_side_of(objective_form_)) {
      for (const auto& [j, value] : terms(Inequality::form_of(k))) {
        const double a = Inequality::sign_of(k) * value;
        const double bound = a > 0.0 ? problem.lower[j] : problem.upper[j];
        summed_bounds.push(bound_index(j, least_side(a)), a);
        check.spend(20);
        inequality.least += std::isinf(bound) ? 0.0 : a * bound;
        inequality.infinite_terms += static_cast<int>(std::isinf(bound));
      }
    }
    summed_bounds.finish_row();
  }
  check.will_copy(summed_bounds);
  by_bound_ = summed_bounds.transposed(2 * problem.num_columns());
}

void Activities::narrow(int inequality, double widest_step, int trail_size) {
  double& stored = inequalities_[inequality].widest_step;
  if (widest_step >= stored) return;
  narrowings_.push_back({inequality, trail_size, stored});
  stored = widest_step;
}

void Activities::restore_widest_steps(int trail_size) {
  for (; !narrowings_.empty() && narrowings_.back().trail_size > trail_size; narrowings_.pop_back()) {
    inequalities_[narrowings_.back().inequality].widest_step = narrowings_.back().replaced;
  }
}

}  // namespace conecut::bcc
