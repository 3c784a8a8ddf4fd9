#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cuts/conic_mir/absolute_mir.hpp"
#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"

namespace conecut::cuts {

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
