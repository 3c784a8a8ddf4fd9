#pragma once

#include <vector>

#include "lp/vectors.hpp"
#include "lp/vertex.hpp"

namespace conecut::lp {

/// The dual ratio test, with bound flipping and Harris's tolerance.
///
/// As the duals move along the row, the dual objective rises at a slope that starts as the violation of the leaving
/// variable. At each breakpoint a reduced cost changes sign, and flipping that variable to its other bound uses up some
/// of the slope. The test stops where none is left, and takes a large pivot among the breakpoints close by.
class RatioTest {
 public:
  struct Request {
    double sign = 1.0;  ///< 1 if the leaving variable is above its upper bound, and -1 if below its lower
    double slope = 0.0;
    double smallest_pivot = 0.0;
    double dual_tolerance = 0.0;
  };

  /// Returns the entering variable with its entry of the row. The index is -1 if the slope never ends.
  Entry choose(const Packed<Entry>& row, const Vertex& vertex, const Request& request);
  const std::vector<int>& flips() const { return flips_; }
  std::int64_t work() const { return work_; }

 private:
  struct Breakpoint {
    int variable = 0;
    double entry = 0.0;
    double room = 0.0;  // of the reduced cost before it changes sign
    double ratio = 0.0;

    double size() const { return std::abs(entry); }
  };

  Breakpoint* collect(const Packed<Entry>& row, const Vertex& vertex, const Request& request);
  const Breakpoint& choose_pivot(const Breakpoint* stop, const Breakpoint* end, double tolerance) const;

  Packed<Entry> candidates_;
  Packed<Breakpoint> breakpoints_;
  std::vector<int> flips_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::lp
