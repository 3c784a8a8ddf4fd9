#pragma once

#include <array>

namespace conecut::bcc {

/// Soberanis's gradient approximation of c >= ||a, b||_p for a, b >= 0: the tangent planes c >= alpha a + beta b at
/// the angles i pi / (2 m), for i from 0 to m.
class Facets {
 public:
  using Plane = std::array<double, 2>;

  /// Takes an even m, up to 4096, at which the polyhedron lies within ||a, b||_p <= (1 + accuracy) c. p is finite.
  Facets(double p, double accuracy);

  int count() const { return intervals_ + 1; }
  Plane plane(int index) const;
  /// The plane that is highest at (a, b), in constant time.
  Plane highest_at(double a, double b) const;

 private:
  double p_;
  int intervals_;
};

}  // namespace conecut::bcc
