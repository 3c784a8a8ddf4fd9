#pragma once

#include <cmath>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace conecut::bcc {

/// The values of the integer columns that have been tried.
class Assignments {
 public:
  /// Returns whether those of x are new.
  bool add(std::span<const int> integers, std::span<const double> x) {
    std::vector<double> values;
    values.reserve(integers.size());
    for (const int j : integers) values.push_back(std::round(x[j]));
    return seen_.insert(std::move(values)).second;
  }

 private:
  std::set<std::vector<double>> seen_;
};

}  // namespace conecut::bcc
