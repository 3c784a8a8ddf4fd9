#pragma once

#include <string>
#include <string_view>

#include "conecut/model.hpp"
#include "conecut/options.hpp"

namespace conecut {

/// Searches the nodes of a unit from checkpoint::Dealer on one thread, for about so much work. Returns what the dealer
/// collects.
std::string run_unit(Model model, Options options, std::string_view base, std::string_view unit, double work);

}  // namespace conecut
