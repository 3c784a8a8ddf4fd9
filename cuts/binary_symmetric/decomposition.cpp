#include "cuts/binary_symmetric/decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cuts/binary_symmetric/projection.hpp"

namespace conecut::cuts::binary_symmetric {
namespace {

constexpr std::size_t most_cones = 10;  // the cuts describe a function of this many rooms
constexpr int most_masters = 20;
constexpr int relaxed_rounds = 25;
constexpr double least_gain = 1e-6;  // relative, of a relaxed round

// The first masters only show where the cuts are needed, and find a cutoff for the exact ones.
constexpr int rough_masters = 3;
constexpr double rough_gap = 1e-2;
constexpr double exact_gap = 1e-6;

constexpr double least_room = 1e-6;  // a cone without room has no finite multiplier
constexpr double whole_room = 1.0;

class Decomposition {
 public:
  Decomposition(NodeView& node, const WeakCoupling& coupling, ContinuousPart& part, std::int64_t work)
      : node_(node), part_(part), projection_(node.problem(), coupling), work_limit_(node.effort().plugin + work) {}

  /// The cut at the whole room bounds the first master. Those along the continuous relaxation save most of the others.
  bool add_first_cuts() {
    if (!add_cut(node_.x(), whole_room) || !add_cut(node_.x(), least_room)) return false;
    double bound = -infinity;
    for (int round = 0; round < relaxed_rounds && may_go_on(); ++round) {
      Problem relaxed = projection_.problem();
      relaxed.integer.assign(relaxed.integer.size(), false);
      const SubproblemResult result = node_.solve_subproblem(relaxed, {});
      if (result.x.empty()) break;
      if (!add_cut(projection_.binaries_of(result.x), least_room)) return false;
      const double gain = result.bound - std::exchange(bound, result.bound);
      if (gain < least_gain * std::abs(bound)) break;
    }
    return true;
  }

  /// Returns whether another master may do better.
  bool solve_master(bool is_rough) {
    const double best = node_.incumbent_objective();
    const double cutoff = best < infinity ? best - exact_gap * std::abs(best) : infinity;
    const SubproblemResult result = node_.solve_subproblem(
        projection_.problem(), {.work = work_left(), .cutoff = cutoff, .gap = is_rough ? rough_gap : exact_gap});
    node_.raise_bound(result.bound);
    if (result.x.empty()) return false;

    std::vector<double> assignment = projection_.binaries_of(result.x);
    for (double& value : assignment) value = std::round(value);
    node_.complete(assignment);
    if (!is_rough && assignment == last_assignment_) return false;
    last_assignment_ = std::move(assignment);
    return add_cut(last_assignment_, least_room) && !node_.solve_trial().pruned;
  }

  bool may_go_on() const { return work_left() > 0 && !node_.should_stop(); }

 private:
  std::int64_t work_left() const { return work_limit_ - node_.effort().plugin; }

  bool add_cut(std::span<const double> x, double room) {
    const std::int64_t before = part_.work();
    const Linearizations cuts = part_.linearize(
        x, [this] { return node_.should_stop(); }, room);
    node_.charge(part_.work() - before);
    return projection_.add(cuts);
  }

  NodeView& node_;
  ContinuousPart& part_;
  Projection projection_;
  std::int64_t work_limit_;
  std::vector<double> last_assignment_;
};

}  // namespace

bool decomposition_is_promising(const Problem& problem, const WeakCoupling& coupling) {
  const auto binaries = std::count(coupling.is_binary.begin(), coupling.is_binary.end(), true);
  return coupling.linking_rows == 0 && coupling.cones.size() <= most_cones && binaries == problem.num_integers() &&
         std::ssize(coupling.cones) == problem.num_cones() && 2 * binaries <= problem.num_columns();
}

int decompose(NodeView& node, const WeakCoupling& coupling, ContinuousPart& part, std::int64_t work) {
  Decomposition decomposition(node, coupling, part, work);
  int masters = 0;
  bool is_open = decomposition.add_first_cuts();
  for (; is_open && masters < most_masters && decomposition.may_go_on(); ++masters) {
    is_open = decomposition.solve_master(masters < rough_masters);
  }
  return masters;
}

}  // namespace conecut::cuts::binary_symmetric
