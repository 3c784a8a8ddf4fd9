#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "bcc/parallel/coordinator.hpp"

namespace conecut::bcc {

/// Carries reports to the coordinator and replies back.
///
/// Each worker has a clock that counts its work. A report is entered only when no earlier one can still come, so their
/// order, and with it the whole search, does not depend on real time. No thread owns the coordinator: whichever posts
/// or waits enters all the reports that are due.
class Exchange {
 public:
  /// All clocks but that of seat 0 begin at `start`. Without `in_order`, reports are entered as they come.
  Exchange(int seats, std::int64_t start, bool in_order);

  /// Promises that the seat's next report will be no earlier. It takes no lock.
  void set_clock(int seat, std::int64_t time) { clocks_[seat].time.store(time, std::memory_order_release); }
  std::int64_t clock(int seat) const { return clocks_[seat].time.load(std::memory_order_acquire); }

  /// Reports wait until this is called.
  void open(Coordinator& coordinator, std::int64_t time);
  /// A seat has one report under way at a time. It does not wait for its turn.
  void post(int seat, Report report);
  /// Waits for the reply to the seat's report. There is none once the exchange is closed, as a limit also makes it.
  std::optional<Reply> collect(int seat, const Limits& limits);
  void close();
  const std::atomic<bool>& closed() const { return closed_; }

  /// What is still under way for a seat, once all threads have ended.
  std::optional<Report> unentered_report(int seat) { return std::exchange(seats_[seat].report, std::nullopt); }
  std::optional<Reply> uncollected_reply(int seat) { return std::exchange(seats_[seat].reply, std::nullopt); }

 private:
  struct alignas(64) Clock {  // each on its own cache line
    std::atomic<std::int64_t> time = 0;
  };
  struct Seat {
    std::optional<Report> report;
    std::optional<Reply> reply;
    bool is_idle = false;  // its report is entered, and it waits for nodes
    std::condition_variable wake;
  };

  void enter_due_reports();
  std::optional<int> next_due() const;
  void try_to_reply(int seat);
  void close_while_locked();

  std::vector<Clock> clocks_;
  std::atomic<bool> closed_ = false;
  bool in_order_;

  std::mutex mutex_;
  std::vector<Seat> seats_;
  Coordinator* coordinator_ = nullptr;
  std::int64_t now_ = 0;
};

}  // namespace conecut::bcc
