#pragma once

#include "bcc/tree/frontier.hpp"
#include "checkpoint/archive.hpp"

namespace conecut::checkpoint {

/// SavedStarts are left out. What is read is checked against the problem that the nodes belong to.
void transfer(Archive& archive, bcc::Frontier& frontier, const Problem& problem);

}  // namespace conecut::checkpoint
