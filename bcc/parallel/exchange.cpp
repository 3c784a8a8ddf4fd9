#include "bcc/parallel/exchange.hpp"

#include <algorithm>
#include <chrono>

namespace conecut::bcc {
namespace {

// Clocks advance without telling anybody, so those who wait look again. The more they are, the less often each must.
constexpr std::chrono::microseconds pause_for_each_seat(25);
constexpr std::chrono::milliseconds idle_pause(2);

}  // namespace

Exchange::Exchange(int seats, std::int64_t start, bool in_order) : clocks_(seats), in_order_(in_order), seats_(seats) {
  for (int seat = 1; seat < seats; ++seat) set_clock(seat, start);
}

void Exchange::open(Coordinator& coordinator, std::int64_t time) {
  const std::scoped_lock lock(mutex_);
  coordinator_ = &coordinator;
  now_ = time;
}

void Exchange::post(int seat, Report report) {
  const std::scoped_lock lock(mutex_);
  set_clock(seat, report.time);
  seats_[seat].report = std::move(report);
  enter_due_reports();
}

std::optional<Reply> Exchange::collect(int seat, const Limits& limits) {
  std::unique_lock lock(mutex_);
  Seat& own = seats_[seat];
  while (true) {
    enter_due_reports();
    if (limits.should_stop()) {
      close_while_locked();
      return std::nullopt;
    }
    if (own.reply || closed_) return std::exchange(own.reply, std::nullopt);
    own.wake.wait_for(lock, own.is_idle ? idle_pause : pause_for_each_seat * std::ssize(seats_));
  }
}

void Exchange::close() {
  const std::scoped_lock lock(mutex_);
  close_while_locked();
}

void Exchange::close_while_locked() {
  closed_ = true;
  for (Seat& seat : seats_) seat.wake.notify_one();
}

void Exchange::enter_due_reports() try {
  while (const std::optional<int> seat = next_due()) {
    Report report = *std::exchange(seats_[*seat].report, std::nullopt);
    now_ = std::max(now_, report.time);
    coordinator_->enter(*seat, std::move(report));
    if (coordinator_->is_closed()) return close_while_locked();
    seats_[*seat].is_idle = coordinator_->is_idle(*seat);
    for (int other = 0; other < std::ssize(seats_); ++other) {
      if (seats_[other].is_idle && other != *seat) try_to_reply(other);
    }
    try_to_reply(*seat);
  }
} catch (...) {  // from a callback, after which the coordinator is not whole
  close_while_locked();
  throw;
}

std::optional<int> Exchange::next_due() const {
  if (coordinator_ == nullptr || closed_) return std::nullopt;
  std::optional<std::pair<std::int64_t, int>> first;
  for (int seat = 0; seat < std::ssize(seats_); ++seat) {
    const auto& report = seats_[seat].report;
    if (seats_[seat].is_idle || (!report && !in_order_)) continue;
    const std::pair earliest(report ? report->time : clock(seat), seat);
    if (!first || earliest < *first) first = earliest;
  }
  return first && seats_[first->second].report ? std::optional(first->second) : std::nullopt;
}

void Exchange::try_to_reply(int seat) {
  Seat& own = seats_[seat];
  own.reply = coordinator_->reply_to(seat);
  if (!own.reply) return;
  own.reply->time = now_;
  own.is_idle = false;
  own.wake.notify_one();
}

}  // namespace conecut::bcc
