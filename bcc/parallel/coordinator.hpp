#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bcc/parallel/messages.hpp"
#include "bcc/tree/events.hpp"

namespace conecut::bcc {

/// The state of a team's search, as its workers have reported it. It knows every open node, also those that are lent
/// out, so it is whole after each report. It knows nothing of threads.
class Coordinator {
 public:
  /// Takes over the nodes and the progress of the worker in seat 0.
  Coordinator(const Context& context, Explorer& first, EventDispatcher& events);

  void enter(int seat, Report report);
  /// Nothing while the seat has no nodes and there are none to give it.
  std::optional<Reply> reply_to(int seat);
  bool is_idle(int seat) const { return seats_[seat].lent.empty(); }
  bool is_closed() const;

  /// Gives all back to the worker in seat 0, and adds the others' counts to the statistics.
  std::optional<Problem> hand_back(Explorer& first, Stats& stats);

 private:
  struct Seat {
    std::vector<RankedNode> lent;
    double lowest_bound = infinity;
    std::int64_t wanted = 1;
    std::shared_ptr<const Knowledge> knowledge;
    std::vector<std::shared_ptr<const News>> inbox;
    std::optional<Stats> stats;
  };

  void take_news(int seat, const std::shared_ptr<const News>& news);
  void lend(Seat& seat, RankedNode ranked);
  double open_bound() const;
  SearchStatus status() const;
  Frontier frontier() const;

  const Context& context_;
  EventDispatcher& events_;
  Incumbent incumbent_;
  NodeQueue queue_;
  Progress progress_;
  Knowledge knowledge_;
  std::vector<Seat> seats_;
  std::int64_t lent_ = 0;
  bool at_node_limit_ = false;
  std::optional<Problem> restart_;
};

}  // namespace conecut::bcc
