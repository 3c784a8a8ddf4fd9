#include "bcc/plugins/variable_map.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "conecut/error.hpp"

namespace conecut::bcc {

Variable VariableMap::variable_of(int column) const {
  const int index = postsolve_.original_of(column);
  if (index >= 0 && index < model_.num_variables()) return model_.variable(index);
  Variable made;
  made.column_ = column;
  return made;
}

Affine VariableMap::to_columns(Variable variable) const {
  const bool is_made = variable.index() < 0 && variable.column_ >= 0;
  return is_made ? Affine{{{variable.column_, 1.0}}, 0.0} : to_columns(Expression(variable));
}

Affine VariableMap::to_columns(const Expression& expression) const {
  Affine form{{}, expression.constant()};
  for (const auto& [variable, factor] : model_.terms_of(expression)) {
    const auto image = postsolve_.image_of(variable);
    if (!image) throw Error("a plugin uses a variable that presolve removed");
    form.constant += factor * image->constant;
    for (const auto& [column, value] : image->terms) form.terms.push_back({column, factor * value});
  }
  normalize(form.terms);
  return form;
}

Row VariableMap::to_columns(const LinearConstraint& constraint) const {
  auto [terms, constant] = to_columns(constraint.expression);
  return {std::move(terms), constraint.lower - constant, constraint.upper - constant};
}

ConeBlock VariableMap::to_columns(const ConeConstraint& constraint) const {
  ConeBlock block;
  block.kind = constraint.kind;
  for (const Expression& entry : constraint.entries) {
    const auto [terms, constant] = to_columns(entry);
    block.rows.append(terms);
    block.offset.push_back(constant);
  }
  return block;
}

power::OrderCone VariableMap::to_columns(power::OrderCone norm) const {
  std::unordered_map<int, Affine> images;
  std::vector<Entry> terms;
  const auto translate = [&](Affine& form) {
    terms.clear();
    for (const auto& [original, factor] : form.terms) {
      const auto [image, is_new] = images.try_emplace(original);
      if (is_new) image->second = postsolve_.image_of(original).value();
      form.constant += factor * image->second.constant;
      for (const auto& [column, value] : image->second.terms) terms.push_back({column, factor * value});
    }
    normalize(terms);
    form.terms = terms;
  };
  translate(norm.head);
  std::ranges::for_each(norm.entries, translate);
  return norm;
}

bool VariableMap::is_integral(const Expression& expression) const {
  const auto is_integral_term = [this](const Entry& term) {
    return model_.problem().integer[term.index] && term.value == std::round(term.value);
  };
  return expression.constant() == std::round(expression.constant()) &&
         std::ranges::all_of(model_.terms_of(expression), is_integral_term);
}

}  // namespace conecut::bcc
