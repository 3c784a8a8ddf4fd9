#pragma once

#include "conecut/problem.hpp"

namespace conecut::cuts::semidefinite {

/// terms'x + constant
struct Affine {
  std::vector<Entry> terms;
  double constant = 0.0;

  Affine& add(double factor, std::span<const Entry> entries, double offset) {
    for (const auto& [column, value] : entries) terms.push_back({column, factor * value});
    constant += factor * offset;
    return *this;
  }
};

}  // namespace conecut::cuts::semidefinite
