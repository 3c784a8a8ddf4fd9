#pragma once

#include "conecut/cones.hpp"
#include "conecut/model.hpp"

namespace conecut {

/// What the seeds of the certificate fuzzer speak of: a constraint of every kind, and the optimum 1.
inline Model model_of_every_kind() {
  Model model;
  const Variable n = model.add_integer(0.0, 3.0), z = model.add_binary(), x = model.add_variable(0.0, 4.0);
  const Variable t = model.add_variable(), s = model.add_variable();
  model.add(2.0 * n + 2.0 * z >= 1.0);
  model.add(x - 4.0 * z <= 0.0);
  model.add(square(x) + square(n) <= 20.0);
  model.add_indicator(z, true, x >= 1.0);
  model.add(norm({x, s}) <= t + 1.0);
  model.add(rotated_cone(t, 0.5, {x}));
  model.add(exponential_cone(t + 1.0, 1.0, x - 1.0));
  model.add(semidefinite(SymmetricMatrix::from_lower({{t + 1.0}, {n, 4.0}})));
  model.add(norm({x, n}, 3.0) <= t + 2.0);
  model.add(power_cone({t + 1.0, 2.0}, {1.0, 3.0}, {x}));
  model.add_indicator(z, false, norm({s}) <= n);
  model.set_semicontinuous(s, 1.0, 2.0);
  model.add_sos1({x, s});
  model.minimize(n + t);
  return model;
}

}  // namespace conecut
