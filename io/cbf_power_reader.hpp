#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "conecut/model.hpp"
#include "io/line_reader.hpp"

namespace conecut {

/// Gathers the power cones of a CBF file: first their weights, then their places in VAR and CON, then their entries.
class CbfPowerReader {
 public:
  /// The reader must outlive this.
  explicit CbfPowerReader(LineReader& in) : in_(in) {}

  /// The data of POWCONES, or of POW*CONES.
  void read_weights(bool dual);

  /// Whether a word in upper case is meant as @k:POW or @k:POW*.
  static bool is_cone(std::string_view name) { return name.ends_with("POW") || name.ends_with("POW*"); }
  /// Returns the index of the new cone.
  int declare(std::string_view name, int size);
  void add_entry(int cone, std::span<const Entry> terms, double offset);

  void add_cones_to(Model& model) const;

 private:
  struct Declared {
    int line = 0;
    bool dual = false;
    PowerCone cone;
  };

  std::vector<double> read_weight_vector();

  LineReader& in_;
  std::vector<std::vector<double>> primal_weights_;
  std::vector<std::vector<double>> dual_weights_;
  std::vector<Declared> cones_;
};

}  // namespace conecut
