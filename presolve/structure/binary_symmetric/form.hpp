#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve::binary_symmetric {

/// terms'x + constant. A column may repeat until the terms are normalized.
struct Form {
  double at(std::span<const double> x) const { return constant + dot(terms, x); }

  Form& add(double weight, const Form& other) {
    for (const auto& [column, value] : other.terms) terms.push_back({column, weight * value});
    constant += weight * other.constant;
    return *this;
  }

  std::vector<Entry> terms;
  double constant = 0.0;
};

}  // namespace conecut::presolve::binary_symmetric
