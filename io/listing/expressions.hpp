#pragma once

#include <span>

#include "conecut/model.hpp"

namespace conecut {

/// terms + constant, in the variables of the model
inline Expression expression_of(const Model& model, std::span<const Entry> terms, double constant = 0.0) {
  Expression expression = constant;
  for (const auto& [column, value] : terms) expression += value * model.variable(column);
  return expression;
}

}  // namespace conecut
