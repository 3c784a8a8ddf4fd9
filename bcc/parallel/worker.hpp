#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "bcc/parallel/exchange.hpp"
#include "bcc/parallel/usage.hpp"

namespace conecut::bcc {

/// The problem to start over with, if that pays after this many nodes.
using RestartRule = std::function<std::optional<Problem>(std::int64_t nodes)>;

/// An explorer as a member of a team. It works in stretches, and reports after each. While it has nodes it does not
/// wait for the reply, but collects it one stretch later.
class Worker {
 public:
  struct Duties {
    bool lists_nodes = false;
    RestartRule restart_at = {};
    std::function<Stats()> stats = {};
  };

  /// Its clock begins at `start`.
  Worker(int seat, std::int64_t start, const Context& context, Explorer& explorer, Exchange& exchange, Duties duties);

  /// Passes on the explorer's work from within a node.
  void note_work(std::int64_t work) { exchange_.set_clock(seat_, idle_time_ + work); }
  /// Returns when the exchange is closed.
  void run();
  /// After a limit, enters what the coordinator has not yet heard.
  void settle_with(Coordinator& coordinator);
  const Usage& usage() const { return usage_; }

 private:
  void explore();
  Report report();
  void take(Reply reply);
  void note_points();
  std::int64_t time() const { return idle_time_ + explorer_.work(); }

  int seat_;
  Context context_;
  Explorer& explorer_;
  Exchange& exchange_;
  Duties duties_;
  std::int64_t idle_time_;       // the part of its clock that is not work
  std::int64_t nodes_done_ = 0;  // by the team, at the last reply
  std::int64_t started_ = 0;     // nodes of the last stretch that were no part of a plunge
  bool others_starve_ = false;   // at the last reply
  int known_pool_ = -1;
  News news_;
  std::vector<DoneNode> done_;
  std::optional<Problem> restart_;
  Usage usage_;
};

}  // namespace conecut::bcc
