#pragma once

#include <array>
#include <string_view>

#include "bench/resolves/replay.hpp"

namespace conecut::bench {

/// A way to re-solve with Clp.
struct ClpSetting {
  std::string_view name;
  /// Through Osi, set up for repeated use and with hot starts for strong branching, as Cbc does. Otherwise the dual
  /// simplex is called directly, keeping its work arrays and factors.
  bool uses_osi = false;
  bool scales = false;
};

inline constexpr std::array<ClpSetting, 4> clp_settings{
    {{"direct", false, false}, {"direct, scaled", false, true}, {"osi", true, false}, {"osi, scaled", true, true}}};

Replay replay_with_clp(const Trace& trace, const ClpSetting& setting);

}  // namespace conecut::bench
