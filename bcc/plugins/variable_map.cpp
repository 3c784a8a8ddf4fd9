#include "bcc/plugins/variable_map.hpp"

#include <algorithm>
#include <cmath>

#include "conecut/error.hpp"

namespace conecut::bcc {

VariableMap::VariableMap(const ConicForm& form, const presolve::Postsolve& postsolve)
    : model_(form.model()), postsolve_(postsolve), is_absorbed_(form.problem().num_columns()) {
  for (const int column : form.power().absorbed_columns) is_absorbed_[column] = true;
}

Variable VariableMap::variable_of(int column) const {
  const int index = postsolve_.original_of(column);
  if (index >= 0 && index < model_.num_variables()) return model_.variable(index);
  Variable made;
  made.column_ = column;
  return made;
}

std::optional<Affine> VariableMap::image_of(const Expression& expression) const {
  Affine form{{}, expression.constant()};
  for (const auto& [variable, factor] : model_.terms_of(expression)) {
    const std::optional<Affine> image = postsolve_.image_of(variable);
    if (!image || is_absorbed_[variable]) return std::nullopt;
    form.add(factor, *image);
  }
  normalize(form.terms);
  return form;
}

bool VariableMap::is_integral(const Expression& expression) const {
  const auto is_integral_term = [this](const Entry& term) {
    return model_.problem().integer[term.index] && term.value == std::round(term.value);
  };
  return expression.constant() == std::round(expression.constant()) &&
         std::ranges::all_of(model_.terms_of(expression), is_integral_term);
}

}  // namespace conecut::bcc
