// Stands in presolve for the constraints of a user's handler: each entry is a form whose rise may break them.
// The user's handler does all the rest.

#include "constraints/handler.hpp"

namespace conecut::constraints {
namespace {

class LocksHandler final : public Handler {
 public:
  bool allows(int size) const override { return size >= 1; }
  bool locks_down() const override { return false; }
  double violation(std::span<const double> /*v*/) const override { return 0.0; }
  void propagate(std::span<Interval> /*ranges*/) const override {}
  std::vector<Ranges> branch(std::span<const double> /*v*/, std::span<const Interval> /*ranges*/) const override {
    return {};
  }
};

}  // namespace

const Handler& locks_handler() {
  static const LocksHandler handler;
  return handler;
}

}  // namespace conecut::constraints
