#include "bcc/parallel/worker.hpp"

#include <algorithm>
#include <utility>

namespace conecut::bcc {
namespace {

// Short stretches spread points quickly, and nodes while those are scarce. Long ones keep the coordinator's lock free.
constexpr std::int64_t stretches_so_far = 50;
constexpr std::int64_t shortest_stretch = 500'000;
constexpr std::int64_t longest_stretch = 40'000'000;

}  // namespace

Worker::Worker(int seat, std::int64_t start, const Context& context, Explorer& explorer, Exchange& exchange,
               Duties duties)
    : seat_(seat),
      context_(context),
      explorer_(explorer),
      exchange_(exchange),
      duties_(std::move(duties)),
      idle_time_(start) {
  explorer_.processor().node().share_to(news_);
}

void Worker::run() {
  const auto timed = [](double& seconds, const auto& action) {
    const Stopwatch stopwatch;
    action();
    seconds += stopwatch.seconds();
  };
  while (true) {
    timed(usage_.synchronising, [&] { exchange_.post(seat_, report()); });
    const bool works_ahead = context_.settings.deterministic && !explorer_.queue().empty() && !restart_;
    if (works_ahead) explore();
    std::optional<Reply> reply;
    note_work(explorer_.work());
    timed(explorer_.queue().empty() ? usage_.idle : usage_.synchronising,
          [&] { reply = exchange_.collect(seat_, context_.limits); });
    if (!reply) return;
    timed(usage_.synchronising, [&] { take(std::move(*reply)); });
    if (!works_ahead) explore();
  }
}

void Worker::explore() {
  const std::int64_t usual = std::clamp(time() / stretches_so_far, shortest_stretch, longest_stretch);
  const std::int64_t end = time() + (others_starve_ ? shortest_stretch : usual);
  const double room = context_.settings.node_limit - static_cast<double>(nodes_done_);
  const double most_nodes = std::max(room / (4.0 * context_.settings.threads), 1.0);
  const Progress& progress = explorer_.progress();
  for (started_ = 0; !explorer_.queue().empty() && !restart_ && !context_.limits.should_stop();) {
    started_ += explorer_.queue().is_plunging() ? 0 : 1;
    DoneNode done = explorer_.process_next();
    if (duties_.lists_nodes) done_.push_back(std::move(done));
    if (duties_.restart_at) restart_ = duties_.restart_at(nodes_done_ + progress.nodes);
    if (time() >= end || static_cast<double>(progress.nodes + 1) > most_nodes) break;
  }
}

Report Worker::report() {
  note_points();
  ++idle_time_;  // so that even an empty stretch takes time
  Report report;
  report.time = time();
  report.progress = std::exchange(explorer_.progress(), {});
  report.news = std::make_shared<const News>(std::exchange(news_, {}));
  report.done = std::exchange(done_, {});
  report.wanted = 2 + 3 * started_ / 2;
  report.surplus = explorer_.queue().split_off(std::min(report.wanted, (explorer_.queue().size() + 1) / 2));
  explorer_.queue().copy_to(report.kept);
  report.restart = restart_;
  if (duties_.stats) report.stats = duties_.stats();
  return report;
}

void Worker::take(Reply reply) {
  idle_time_ += std::max<std::int64_t>(reply.time - time(), 0);
  note_work(explorer_.work());
  note_points();
  ActiveNode& node = explorer_.processor().node();
  if (reply.knowledge) node.adopt(*reply.knowledge);
  for (const auto& news : reply.news) node.adopt(*news);
  known_pool_ = context_.incumbent.pool_revision();
  nodes_done_ = reply.nodes_done;
  others_starve_ = reply.others_starve;
  explorer_.set_surroundings(reply.nodes_done, reply.open_bound);
  explorer_.receive(std::move(reply.nodes));
}

void Worker::note_points() {
  const Incumbent& incumbent = context_.incumbent;
  if (std::exchange(known_pool_, incumbent.pool_revision()) != incumbent.pool_revision()) {
    news_.points = incumbent.pool();
  }
}

void Worker::settle_with(Coordinator& coordinator) {
  if (std::optional<Report> waiting = exchange_.unentered_report(seat_)) coordinator.enter(seat_, std::move(*waiting));
  if (std::optional<Reply> reply = exchange_.uncollected_reply(seat_)) take(std::move(*reply));
  if (!coordinator.is_closed()) coordinator.enter(seat_, report());
}

}  // namespace conecut::bcc
