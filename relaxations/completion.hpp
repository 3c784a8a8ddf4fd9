#pragma once

#include "bcc/engine.hpp"

namespace conecut::bcc {

/// Completes by the conic engine where there are cones that it takes, and otherwise by LPs.
std::unique_ptr<Completion> make_completion(const Context& context, Stats& stats);

}  // namespace conecut::bcc
