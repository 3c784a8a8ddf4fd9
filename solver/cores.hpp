#pragma once

namespace conecut {

/// The cores that this process may use, by its affinity and by the quota of its container.
int available_cores();

}  // namespace conecut
