#pragma once

#include "bench/resolves/recorder.hpp"

namespace conecut::lp {

/// Stands in for the library's lp/workspace.hpp, by coming first on the include path.
class Simplex::Workspace : public bench::RecordingEngine {
 public:
  using RecordingEngine::RecordingEngine;
};

}  // namespace conecut::lp
