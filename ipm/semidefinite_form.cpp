#include "ipm/semidefinite_form.hpp"

#include "cones/norm_view.hpp"

namespace conecut::ipm {
namespace {

// A rotated cone is the quadratic one with the sum and the difference of its heads, each times this.
constexpr double root_of_half = 0.5 * std::numbers::sqrt2;

}  // namespace

void SemidefiniteForm::Slack::add(double factor, std::span<const Entry> entries, double offset) {
  for (const auto& [column, value] : entries) terms.push_back({column, factor * value});
  constant += factor * offset;
}

SemidefiniteForm::SemidefiniteForm(const Problem& problem, std::span<const MatrixInequality> inequalities)
    : problem_(problem) {
  lay_out(inequalities);
  std::vector<Slack> slacks(form_.layout.rows());
  std::ranges::transform(sides_, slacks.begin(), [this](const Side& side) { return slack_of(side); });
  add_cone_slacks(slacks);
  for (std::size_t k = 0; k < inequalities.size(); ++k) {
    const MatrixCone cone = form_.layout.matrices()[k];
    for (int i = 0, entry = 0; i < cone.order; ++i) {
      for (int j = 0; j <= i; ++j, ++entry) {
        slacks[cone.row(i, j)].add(MatrixCone::weight(i, j), inequalities[k].rows[entry],
                                   inequalities[k].offset[entry]);
      }
    }
  }
  for (const Side& side : equalities_) slacks.push_back(slack_of(side));

  for (Slack& slack : slacks) {
    normalize(slack.terms);
    for (const auto& [column, value] : slack.terms) form_.a.rows.push(column, -value);
    form_.a.rows.finish_row();
    form_.b.push_back(slack.constant);
  }
  form_.a.columns = problem.num_columns();
  form_.a.layout = &form_.layout;
  form_.c = problem.cost;
  form_.offset = problem.cost_offset;
  equilibrate(form_);
  form_.a.products.assign(form_.a.rows);
}

void SemidefiniteForm::select(bool is_bound, int index, double lower, double upper) {
  if (lower == upper) {
    equalities_.push_back({is_bound, index, 1.0, lower});
    return;
  }
  if (lower > -infinity) sides_.push_back({is_bound, index, 1.0, lower});
  if (upper < infinity) sides_.push_back({is_bound, index, -1.0, upper});
}

void SemidefiniteForm::lay_out(std::span<const MatrixInequality> inequalities) {
  for (int i = 0; i < problem_.num_rows(); ++i) select(false, i, problem_.row_lower[i], problem_.row_upper[i]);
  form_.first_bound = static_cast<int>(sides_.size());
  for (int j = 0; j < problem_.num_columns(); ++j) select(true, j, problem_.lower[j], problem_.upper[j]);
  for (int k = 0; k < problem_.num_cones(); ++k) cones_.push_back(k);
  std::ranges::stable_sort(cones_, {}, [this](int k) { return problem_.cones[k].size; });
  std::vector<int> sizes(cones_.size());
  // The layout has no cone without a tail, so such a cone gets a zero for one.
  std::ranges::transform(cones_, sizes.begin(), [this](int k) { return std::max(problem_.cones[k].size, 2); });
  form_.layout.assign(static_cast<int>(sides_.size()), sizes);
  for (const MatrixInequality& inequality : inequalities) form_.layout.add_matrix(inequality.order);
}

SemidefiniteForm::Slack SemidefiniteForm::slack_of(const Side& side) const {
  const std::array unit{Entry{side.index, 1.0}};
  Slack slack;
  slack.add(side.sign, side.is_bound ? std::span<const Entry>(unit) : problem_.rows[side.index], -side.side);
  return slack;
}

void SemidefiniteForm::add_cone_slacks(std::vector<Slack>& slacks) const {
  for (int k = 0; k < form_.layout.cones(); ++k) {
    const Cone& cone = problem_.cones[cones_[k]];
    for (int entry = 0; entry < cone.size; ++entry) {
      const auto add_to = [&, source = cone.start + entry](int target, double factor) {
        slacks[form_.layout.row(k, target)].add(factor, problem_.cone_rows[source], problem_.cone_offset[source]);
      };
      if (norm_of(cone.kind).is_rotated() && entry < 2) {
        add_to(0, root_of_half);
        add_to(1, entry == 0 ? root_of_half : -root_of_half);
      } else {
        add_to(entry, 1.0);
      }
    }
  }
}

void SemidefiniteForm::restore(const Iterate& point, double divisor, SemidefiniteSolution& solution) const {
  solution.x.resize(form_.columns());
  for (int j = 0; j < form_.columns(); ++j) solution.x[j] = form_.unscaled_x(j, point.x[j]) / divisor;
  Vector z(form_.rows());
  for (int i = 0; i < form_.rows(); ++i) z[i] = form_.unscaled_z(i, point.z[i]) / divisor;

  solution.row_duals.assign(problem_.num_rows(), 0.0);
  solution.reduced_costs.assign(problem_.num_columns(), 0.0);
  const auto add_duals = [&](const std::vector<Side>& sides, int row) {
    for (const Side& side : sides) {
      (side.is_bound ? solution.reduced_costs : solution.row_duals)[side.index] += side.sign * z[row++];
    }
  };
  add_duals(sides_, 0);
  add_duals(equalities_, form_.layout.rows());

  solution.cone_duals.resize(problem_.cone_rows.size());
  for (int k = 0; k < form_.layout.cones(); ++k) {
    const Cone& cone = problem_.cones[cones_[k]];
    const Out dual = Out(solution.cone_duals).subspan(cone.start, cone.size);
    for (int entry = 0; entry < cone.size; ++entry) dual[entry] = z[form_.layout.row(k, entry)];
    if (as_norm(cone.kind) != rotated_norm) continue;
    const double sum = dual[0] + dual[1], difference = dual[0] - dual[1];
    dual[0] = root_of_half * sum;
    dual[1] = root_of_half * difference;
  }
  solution.matrix_duals.clear();
  for (const MatrixCone& cone : form_.layout.matrices()) solution.matrix_duals.push_back(cone.read(z));
}

}  // namespace conecut::ipm
