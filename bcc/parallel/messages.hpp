#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bcc/tree/explorer.hpp"

namespace conecut::bcc {

/// What a worker has done since its last report.
struct Report {
  std::int64_t time = 0;  ///< on the clock of work
  Progress progress;
  std::shared_ptr<const News> news;
  std::vector<DoneNode> done;       ///< only if somebody listens
  std::vector<RankedNode> kept;     ///< copies of the nodes that it goes on with
  std::vector<RankedNode> surplus;  ///< the nodes that it gives up
  std::int64_t wanted = 1;          ///< nodes, for a later stretch
  std::optional<Problem> restart;
  std::optional<Stats> stats;  ///< of all its work so far
};

/// The answer to a report.
struct Reply {
  std::int64_t time = 0;
  std::shared_ptr<const Knowledge> knowledge;  ///< with the first one only
  std::vector<std::shared_ptr<const News>> news;
  std::vector<RankedNode> nodes;
  std::int64_t nodes_done = 0;
  double open_bound = -infinity;
  bool others_starve = false;  ///< some seat has no nodes, and there are none to give it
};

}  // namespace conecut::bcc
