#include "bcc/tree/herald.hpp"

#include <utility>

namespace conecut::bcc {

Herald::Herald(const Context& context, Audience audience, std::vector<Installed<EventListener>>& listeners)
    : limits_(context.limits),
      sign_(context.variables.model().objective_sign()),
      audience_(std::move(audience)),
      listeners_(listeners) {}

void Herald::announce(Event::Kind kind, const Standing& standing, std::optional<Event::Node> node) {
  const Incumbent& incumbent = standing.incumbent;
  const auto objective = incumbent.exists() ? std::optional(sign_ * incumbent.objective()) : std::nullopt;
  const Event event{
      kind, standing.nodes, standing.open_nodes, objective, sign_ * standing.bound, incumbent.x(), limits_.seconds(),
      node};
  const auto lock =
      audience_.turn != nullptr ? std::unique_lock(*audience_.turn) : std::unique_lock<std::recursive_mutex>();
  if (audience_.observer) audience_.observer(event);
  for (auto& [listener, account] : listeners_) {
    const Stopwatch stopwatch;
    listener->notify(event);
    account.stats.calls += 1;
    account.stats.seconds += stopwatch.seconds();
  }
}

void Herald::announce(const DoneNode& done, const Standing& standing) {
  Step& step = *done.step;
  step.number = standing.nodes;
  const Event::Node node{step.parent ? step.parent->number : 0, step.depth, done.children, sign_ * done.bound,
                         done.work};
  announce(Event::Kind::node_done, standing, node);
}

}  // namespace conecut::bcc
