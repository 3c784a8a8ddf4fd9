#pragma once

#include <atomic>

namespace conecut::bcc {

/// Watches the resident memory of the process against a limit. Any thread may ask it.
class MemoryGauge {
 public:
  explicit MemoryGauge(double megabytes) : limit_(1e6 * megabytes) {}

  /// Looks at the process only now and then, by the clock of the solve.
  bool is_spent(double seconds);
  bool is_short() const { return peak_.load(std::memory_order_relaxed) >= short_share * limit_; }

 private:
  static constexpr double short_share = 0.8;

  double limit_;
  std::atomic<double> peak_ = 0.0;
  std::atomic<double> next_look_ = 0.0;
};

}  // namespace conecut::bcc
