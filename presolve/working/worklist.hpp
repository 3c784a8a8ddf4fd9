#pragma once

#include <cstdint>
#include <vector>

namespace conecut::presolve {

/// The rows, columns or cones that wait for a visit, each at most once.
class Worklist {
 public:
  explicit Worklist(int count) : waiting_(count, State::idle) {
    next_.reserve(count);
    batch_.reserve(count);
  }

  void push(int index) {
    if (waiting_[index] == State::waiting) return;
    waiting_[index] = State::waiting;
    next_.push_back(index);
  }

  bool empty() const { return next_.empty() && postponed_.empty(); }

  /// Visits items until none waits, or `visit` returns false. Long items wait until no short one does, so that a chain
  /// of small changes does not rescan a long row at each of its links.
  template <class Length, class Visit>
  void drain(Length length_of, Visit visit) {
    while (!empty()) {
      const bool only_long_left = next_.empty();
      batch_.clear();
      batch_.swap(only_long_left ? postponed_ : next_);
      for (const int index : batch_) {
        if (!only_long_left && length_of(index) > long_length) {
          postponed_.push_back(index);
          continue;
        }
        waiting_[index] = State::idle;
        if (!visit(index)) return;
      }
    }
  }

 private:
  enum class State : std::uint8_t { idle, waiting };
  static constexpr int long_length = 64;

  std::vector<State> waiting_;
  std::vector<int> next_;
  std::vector<int> postponed_;
  std::vector<int> batch_;
};

}  // namespace conecut::presolve
