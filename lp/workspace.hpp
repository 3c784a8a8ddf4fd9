#pragma once

#include "lp/engine.hpp"

namespace conecut::lp {

/// The benchmark builds simplex.cpp with its own version of this file, which records the calls.
class Simplex::Workspace : public Engine {
 public:
  using Engine::Engine;
};

}  // namespace conecut::lp
