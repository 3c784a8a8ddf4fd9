#pragma once

#include "bcc/context.hpp"

namespace conecut::bcc {

/// Solves a problem without integers, with none of the tree's set-up.
Conclusion solve_continuous(const Context& context, Stats& stats);

}  // namespace conecut::bcc
