#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "bcc/parallel/courier.hpp"
#include "bcc/tree/explorer.hpp"

namespace conecut::bcc {

/// Those who follow a search from outside. Each may be empty.
struct Observers {
  std::function<void(const Event&)> observer = {};  ///< gets the same events as the listeners
  bool wants_each_node = false;                     ///< if not, threads tell only of each batch
  std::recursive_mutex* turn = nullptr;             ///< held while the observer and the listeners are called
  std::function<bool()> checkpoint_is_due = {};
  std::function<void(Frontier, const Incumbent&)> save_checkpoint = {};
};

/// The search as a whole, at one moment.
struct SearchStatus {
  const Incumbent& incumbent;
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;
  double bound = -infinity;
};

/// Tells the observers and the listeners. It is called by one thread at a time.
class EventDispatcher {
 public:
  EventDispatcher(const Context& context, Observers observers, std::vector<Installed<EventListener>>& listeners);

  bool wants_each_node() const { return observers_.wants_each_node || !listeners_.empty(); }
  void announce(Event::Kind kind, const SearchStatus& status, std::optional<Event::Node> node = std::nullopt);
  /// The node takes the count of nodes for its number.
  void announce(const DoneNode& done, const SearchStatus& status);

  template <class MakeFrontier>
  void save_if_due(const Incumbent& incumbent, MakeFrontier make_frontier) {
    if (!is_saving_ && observers_.checkpoint_is_due && observers_.checkpoint_is_due()) save(make_frontier(), incumbent);
  }

  /// Between these calls, events and checkpoints are handed to another thread.
  void begin_deferring() { courier_ = std::make_unique<Courier>(); }
  void end_deferring();

 private:
  void deliver(const Event& event);
  void save(Frontier frontier, const Incumbent& incumbent);

  const Limits& limits_;
  double sign_;
  Observers observers_;
  std::vector<Installed<EventListener>>& listeners_;
  std::shared_ptr<const std::vector<double>> point_;  // the incumbent, for deferred events
  int improvements_ = -1;
  std::atomic<bool> is_saving_ = false;
  std::unique_ptr<Courier> courier_;
};

}  // namespace conecut::bcc
