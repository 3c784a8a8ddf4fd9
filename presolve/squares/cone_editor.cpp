#include "presolve/squares/cone_editor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::presolve::squares {

ConeEditor::ConeEditor(Result& presolved)
    : presolved_(presolved),
      steps_(problem().num_columns()),
      is_removed_(problem().num_cones()),
      products_(problem(), [this](int first, int second) { return add_product(first, second); }) {
  for (int j = 0; j < problem().num_columns(); ++j) steps_.keep(j);
}

// Postsolve runs the steps backwards.
void ConeEditor::eliminate(const Epigraph& epigraph) {
  using enum Postsolve::Action;
  const int column = epigraph.column;
  Affine rest = Affine::of_cone_row(problem(), epigraph.head).times(-1.0 / epigraph.slope);
  std::erase_if(rest.terms, [column](const Entry& term) { return term.index == column; });
  if (epigraph.curvature == 0.0) {
    rest.terms.push_back({column, 1.0 / epigraph.slope});
    steps_.record(assign, column, rest.constant, rest.terms);
    for (const Affine& form : epigraph.tail(problem(), 1.0))
      steps_.record(add_to_norm, column, form.constant, form.terms);
    steps_.record(assign, column, 0.0);
  } else {
    for (const Affine& form : epigraph.tail(problem(), std::sqrt(epigraph.curvature / std::abs(epigraph.slope)))) {
      steps_.record(epigraph.slope > 0.0 ? add_square : subtract_square, column, form.constant, form.terms);
    }
    steps_.record(assign, column, rest.constant, rest.terms);
  }
  steps_.record_transfer(column, column, -1.0, 0.0);
  problem().cost[column] = problem().lower[column] = problem().upper[column] = 0.0;
  remove(epigraph.cone);
}

int ConeEditor::add_epigraph(std::vector<Affine> forms, double cost) {
  const int column = problem().add_column(cost, 0.0, infinity);
  FormCone cone{rotated_norm.kind(), {Affine::of_column(column), Affine{{}, 0.5}}};
  cone.entries.insert(cone.entries.end(), forms.begin(), forms.end());
  add(std::move(cone));
  steps_.add_sum_of_squares(1.0, std::move(forms));
  return column;
}

int ConeEditor::add_square(Affine form) {
  steps_.add_sum_of_squares(1.0, {std::move(form)});
  return problem().add_column(0.0, 0.0, infinity);
}

int ConeEditor::add_sum(Affine form, double most) {
  steps_.add_product(form, Affine{{}, 1.0});
  const int column = problem().add_column(0.0, 0.0, most);
  require_nonnegative(problem(), form.add(-1.0, Affine::of_column(column)), 0.0);
  return column;
}

int ConeEditor::add_product(int first, int second) {
  steps_.add_product(Affine::of_column(first), Affine::of_column(second));
  return problem().add_column(0.0, 0.0, 1.0);
}

int ConeEditor::finish() {
  const int removed = static_cast<int>(std::ranges::count(is_removed_, true));
  if (removed == 0 && added_.empty()) return 0;
  Problem cones;
  for (int k = 0; k < problem().num_cones(); ++k) {
    if (!is_removed_[k]) copy_cone(problem(), problem().cones[k], cones);
  }
  for (FormCone& cone : added_) {
    for (auto& [terms, constant] : cone.entries) {
      normalize(terms);
      cones.add_cone_row(terms, constant);
    }
    cones.finish_cone(cone.kind);
  }
  take_cones(problem(), std::move(cones));
  presolved_.postsolve.append(steps_);
  return removed;
}

}  // namespace conecut::presolve::squares
