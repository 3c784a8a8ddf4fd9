#include "bcc/parallel/coordinator.hpp"

#include <algorithm>
#include <utility>

#include "bcc/plugins/plugin_set.hpp"

namespace conecut::bcc {

Coordinator::Coordinator(const Context& context, Explorer& first, EventDispatcher& events)
    : context_(context),
      events_(events),
      incumbent_(context.incumbent),
      queue_(std::exchange(first.queue(), NodeQueue(context.settings.warm_start_megabytes))),
      progress_(std::exchange(first.progress(), {})),
      knowledge_(first.processor().node().knowledge()),
      seats_(context.settings.threads) {
  incumbent_.on_improvement([this] { events_.announce(Event::Kind::incumbent, status()); });
  const auto knowledge = std::make_shared<const Knowledge>(knowledge_);
  const auto points = std::make_shared<News>();
  points->points = incumbent_.pool();
  for (Seat& seat : std::span(seats_).subspan(1)) {
    seat.knowledge = knowledge;
    seat.inbox.push_back(points);
  }
}

void Coordinator::enter(int seat, Report report) {
  take_news(seat, report.news);
  Seat& own = seats_[seat];
  own.stats = std::move(report.stats);
  // The copies of its nodes then stand in for the work that is dropped.
  if (static_cast<double>(progress_.nodes + report.progress.nodes) > context_.settings.node_limit) {
    at_node_limit_ = true;
    return;
  }
  progress_.merge(report.progress);
  lent_ -= std::ssize(own.lent);
  own.lent.clear();
  own.lowest_bound = infinity;
  own.wanted = report.wanted;
  for (RankedNode& ranked : report.kept) lend(own, std::move(ranked));
  for (RankedNode& ranked : report.surplus) queue_.push(std::move(ranked));
  progress_.merge({.closed_bound = queue_.prune(incumbent_.cutoff())});
  if (report.restart) restart_ = std::move(report.restart);

  SearchStatus now = status();
  if (report.done.empty() && report.progress.nodes > 0) events_.announce(Event::Kind::node_done, now);
  now.nodes -= std::ssize(report.done);
  for (const DoneNode& done : report.done) {
    ++now.nodes;
    events_.announce(done, now);
  }
  events_.save_if_due(incumbent_, [this] { return frontier(); });
}

void Coordinator::take_news(int seat, const std::shared_ptr<const News>& news) {
  for (const Solution& point : news->points) incumbent_.adopt(point);
  for (const Pseudocosts::Observation& seen : news->gains) knowledge_.pseudocosts.add(seen);
  for (Seat& other : seats_) {
    if (&other != &seats_[seat]) other.inbox.push_back(news);
  }
}

std::optional<Reply> Coordinator::reply_to(int seat) {
  Seat& own = seats_[seat];
  if (is_idle(seat) && queue_.empty()) return std::nullopt;
  // While nodes are scarce, only the idle get any.
  const std::int64_t share = std::min(own.wanted, queue_.size() / (2 * std::ssize(seats_)));
  Reply reply{0, std::move(own.knowledge), std::exchange(own.inbox, {}), {}, progress_.nodes, open_bound()};
  for (std::int64_t left = std::max<std::int64_t>(share, is_idle(seat) ? 1 : 0); left > 0; --left) {
    lend(own, reply.nodes.emplace_back(queue_.pop()));
  }
  const auto starves = [&own](const Seat& other) { return &other != &own && other.lent.empty(); };
  reply.others_starve = std::ranges::count_if(seats_, starves) > queue_.size();
  return reply;
}

void Coordinator::lend(Seat& seat, RankedNode ranked) {
  seat.lowest_bound = std::min(seat.lowest_bound, ranked.node.bound);
  seat.lent.push_back(std::move(ranked));
  ++lent_;
}

bool Coordinator::is_closed() const {
  return (queue_.empty() && lent_ == 0) || progress_.is_decided(incumbent_) || restart_ || at_node_limit_ ||
         static_cast<double>(progress_.nodes) >= context_.settings.node_limit;
}

std::optional<Problem> Coordinator::hand_back(Explorer& first, Stats& stats) {
  for (const Solution& point : context_.incumbent.pool()) incumbent_.adopt(point);
  for (const Solution& point : incumbent_.pool()) context_.incumbent.adopt(point);
  first.queue() = std::move(queue_);
  first.progress() = progress_;
  first.set_surroundings(0, infinity);
  for (Seat& seat : seats_) {
    first.receive(std::move(seat.lent));
    if (seat.stats) add_counts(*seat.stats, stats);
  }
  return std::move(restart_);
}

double Coordinator::open_bound() const {
  double bound = queue_.lowest_bound();
  for (const Seat& seat : seats_) bound = std::min(bound, seat.lowest_bound);
  return bound;
}

SearchStatus Coordinator::status() const {
  return {incumbent_, progress_.nodes, queue_.size() + lent_, progress_.bound(open_bound(), incumbent_.objective())};
}

Frontier Coordinator::frontier() const {
  Frontier frontier{{}, progress_, knowledge_};
  queue_.copy_to(frontier.open);
  for (const Seat& seat : seats_) frontier.open.insert(frontier.open.end(), seat.lent.begin(), seat.lent.end());
  return frontier;
}

}  // namespace conecut::bcc
