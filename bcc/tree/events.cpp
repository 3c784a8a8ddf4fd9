#include "bcc/tree/events.hpp"

#include <utility>

namespace conecut::bcc {

EventDispatcher::EventDispatcher(const Context& context, Observers observers,
                                 std::vector<Installed<EventListener>>& listeners)
    : limits_(context.limits),
      sign_(context.formulation.variables().model().objective_sign()),
      observers_(std::move(observers)),
      listeners_(listeners) {}

void EventDispatcher::announce(Event::Kind kind, const SearchStatus& status, std::optional<Event::Node> node) {
  const Incumbent& incumbent = status.incumbent;
  const auto objective = incumbent.exists() ? std::optional(sign_ * incumbent.objective()) : std::nullopt;
  const Event event{
      kind, status.nodes, status.open_nodes, objective, sign_ * status.bound, incumbent.x(), limits_.seconds(), node};
  if (!courier_) return deliver(event);
  const bool is_mere_progress = kind == Event::Kind::node_done && !node;
  if (is_mere_progress && courier_->is_behind()) return;
  if (std::exchange(improvements_, incumbent.improvements()) != incumbent.improvements())
    point_ = std::make_shared<const std::vector<double>>(event.x.begin(), event.x.end());
  courier_->send([this, later = event, point = point_]() mutable {
    later.x = *point;
    deliver(later);
  });
}

void EventDispatcher::save(Frontier frontier, const Incumbent& incumbent) {
  if (!courier_) return observers_.save_checkpoint(std::move(frontier), incumbent);
  is_saving_ = true;
  courier_->send([this, state = std::move(frontier), points = incumbent]() mutable {
    observers_.save_checkpoint(std::move(state), points);
    is_saving_ = false;
  });
}

void EventDispatcher::end_deferring() {
  courier_->finish();
  courier_.reset();
}

void EventDispatcher::deliver(const Event& event) {
  const auto lock =
      observers_.turn != nullptr ? std::unique_lock(*observers_.turn) : std::unique_lock<std::recursive_mutex>();
  if (observers_.observer) observers_.observer(event);
  for (auto& [listener, account] : listeners_) {
    const Stopwatch stopwatch;
    listener->notify(event);
    account.stats.calls += 1;
    account.stats.seconds += stopwatch.seconds();
  }
}

void EventDispatcher::announce(const DoneNode& done, const SearchStatus& status) {
  Step& step = *done.step;
  step.number = status.nodes;
  const Event::Node node{step.parent ? step.parent->number : 0, step.depth, done.children, sign_ * done.bound,
                         done.work};
  announce(Event::Kind::node_done, status, node);
}

}  // namespace conecut::bcc
