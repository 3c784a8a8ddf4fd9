#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cuts/cleaning.hpp"
#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"

namespace conecut::cuts {

/// Atamtürk and Narayanan's superadditive function for a fraction f. It is continuous, and has the slope 1 - 2f from
/// each integer to the next.
double conic_mir_function(double a, double f);

/// Finds an affine function that is at most |w| at every mixed-integer point, but more at a given fractional one.
///
/// With each column measured from a bound, w = a'x + g'y - b for integers x >= 0 and reals y >= 0. If f is the
/// fraction of b, and r the function above, then |w| >= sum r(a) x - r(b) - |g|'y. It is applied to w over a divisor.
class AbsoluteMir {
 public:
  /// For w = entry'x + offset. Returns false if no rounding beats |w| at x.
  bool separate(std::span<const Entry> entry, double offset, const ColumnDomains& domains, std::span<const double> x,
                std::int64_t& work);

  // The function that the last successful call found.

  std::span<const Entry> terms() const { return terms_; }
  double constant() const { return constant_; }

 private:
  /// A column, as origin + direction * distance.
  struct Shifted {
    int column = 0;
    double coefficient = 0.0;  ///< of the distance
    double origin = 0.0;
    double direction = 1.0;
    double distance = 0.0;  ///< at the point
    bool integer = false;
    bool free = false;  ///< the distance may be negative
  };

  bool shift(std::span<const Entry> entry, double offset, const ColumnDomains& domains, std::span<const double> x);
  double value_with(double divisor) const;
  void build(double divisor);

  std::vector<Shifted> shifted_;
  double target_ = 0.0;  // b
  std::vector<Entry> terms_;
  double constant_ = 0.0;
};

/// The parts of a cone to which mixed-integer rounding is applied.
struct ConicMirTargets {
  bool entries = true;
  bool dual_rows = true;
};

/// Rounds the cones ||w|| <= t that have a fractional column. Each unit vector d gives a valid row d'w <= t.
/// Rounding may come before that sum, on each |w_i|, or after it, as for any other row.
class ConicMir final : public LinearSeparator {
 public:
  explicit ConicMir(const PluginOptions& options, ConicMirTargets targets = {})
      : LinearSeparator(options), targets_(targets) {}

 private:
  void search(Round& round) override;
  void forget() override { cones_.reset(); }
  void round_entries(const ConeBlock& cone, Round& round);
  void round_dual_row(const ConeBlock& cone, std::span<const double> point, Round& round);
  void begin_tangent(const Round& round);
  void add_to_tangent(std::span<const Entry> terms, double constant, double value);
  void finish_tangent(const ConeBlock& cone);

  ConicMirTargets targets_;
  std::optional<std::vector<ConeBlock>> cones_;  // those with integer columns, all as quadratic cones
  AbsoluteMir absolute_;
  Snapshot snapshot_;
  Substitution substitution_{snapshot_};
  CutGenerator generator_{snapshot_, {.mir = true, .mixed_cover = true, .knapsack_cover = true}};
  MixedRow row_;
  std::vector<double> raised_;  // the point, with its fractional columns rounded up

  // The tangent being summed: each entry of the tail, times its value at the point.
  SparseSum tail_;
  CompensatedSum tail_constant_;
  double tail_squares_ = 0.0;
  Inequality tangent_;
};

}  // namespace conecut::cuts
