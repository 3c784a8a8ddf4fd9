#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "conecut/model.hpp"
#include "io/text/line_reader.hpp"

namespace conecut {

/// Gathers the power cones and norms of a CBF file: their weights, then their places in VAR and CON, then their
/// entries.
class CbfPowerReader {
 public:
  /// The reader must outlive this.
  explicit CbfPowerReader(LineReader& in) : in_(in) {}

  /// The data of POWCONES, or of POW*CONES.
  void read_weights(bool dual);

  /// Whether a word in upper case is meant as @k:POW, GMEANABS, the dual of either, ONENORM or INFNORM.
  static bool is_cone(std::string_view name);
  /// Returns the index of the new cone.
  int declare(std::string_view name, int size);
  void add_entry(int cone, std::span<const Entry> terms, double offset);

  void add_cones_to(Model& model) const;

 private:
  struct Declared {
    int line = 0;
    bool dual = false;
    PowerCone cone;
    std::optional<double> norm_order = {};  // makes it a norm, whose first entry is the bound
  };

  std::vector<double> read_weight_vector();
  const std::vector<double>& weights_of(std::string_view name, int size) const;

  LineReader& in_;
  std::vector<std::vector<double>> primal_weights_;
  std::vector<std::vector<double>> dual_weights_;
  std::vector<Declared> cones_;
};

}  // namespace conecut
