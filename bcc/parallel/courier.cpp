#include "bcc/parallel/courier.hpp"

#include <utility>

namespace conecut::bcc {
namespace {

// Listeners that never catch up must slow the search down, or they would run on long after its time limit.
constexpr std::size_t longest_backlog = 256;

}  // namespace

Courier::~Courier() {
  {
    const std::scoped_lock lock(mutex_);
    is_dismissed_ = true;
  }
  has_errand_.notify_one();
  thread_.join();
}

void Courier::send(std::function<void()> errand) {
  std::unique_lock lock(mutex_);
  if (errands_.size() >= longest_backlog)
    has_room_.wait(lock, [this] { return errands_.size() <= longest_backlog / 2; });
  if (failure_) std::rethrow_exception(failure_);
  errands_.push_back(std::move(errand));
  has_errand_.notify_one();
}

bool Courier::is_behind() {
  const std::scoped_lock lock(mutex_);
  return errands_.size() > longest_backlog / 8;
}

void Courier::finish() {
  std::unique_lock lock(mutex_);
  has_room_.wait(lock, [this] { return errands_.empty(); });
  if (failure_) std::rethrow_exception(failure_);
}

void Courier::run() {
  std::unique_lock lock(mutex_);
  while (true) {
    has_errand_.wait(lock, [this] { return is_dismissed_ || !errands_.empty(); });
    if (is_dismissed_) return;
    std::function<void()> errand = std::move(errands_.front());
    lock.unlock();
    std::exception_ptr failure;
    try {
      std::exchange(errand, nullptr)();
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    errands_.pop_front();
    if (failure) errands_.clear();
    failure_ = std::move(failure);
    if (errands_.size() <= longest_backlog / 2) has_room_.notify_all();
  }
}

}  // namespace conecut::bcc
