#include "cuts/binary_symmetric/decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "cones/cone_type.hpp"
#include "cuts/binary_symmetric/continuous_part.hpp"
#include "presolve/structure/binary_symmetric/product_columns.hpp"

namespace conecut::cuts::binary_symmetric {
namespace {

using presolve::binary_symmetric::ProductColumns;

/// A relaxation without the continuous columns. It has the binaries with their rows, the slack that they leave in each
/// coupled cone, and one column for the continuous cost, which the symmetric cuts bound in terms of the slacks.
class Projection {
 public:
  Projection(const Problem& problem, const WeakCoupling& coupling, Products products)
      : problem_(problem), place_(problem.num_columns(), -1) {
    master_.cost_offset = problem.cost_offset;
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (coupling.is_binary[j]) place_[j] = master_.add_column(problem.cost[j], 0.0, 1.0, true);
    }
    const auto is_binary = [this](const Entry& term) { return place_[term.index] >= 0; };
    for (int i = 0; i < problem.num_rows(); ++i) {
      if (!std::ranges::all_of(problem.rows[i], is_binary)) continue;
      master_.add_row(mapped(problem.rows[i]), problem.row_lower[i], problem.row_upper[i]);
    }
    continuous_cost_ = master_.add_column(1.0, -infinity, infinity);
    for (std::size_t k = 0; k < coupling.cones.size(); ++k) master_.add_column(0.0, 0.0, 1.0);
    ProductColumns columns(master_,
                           [this](int /*first*/, int /*second*/) { return master_.add_column(0.0, 0.0, 1.0); });
    int slack = continuous_cost_;
    for (const CoupledCone& cone : coupling.cones) {
      if (takes_columns(cone, products)) {
        add_linear_cone(cone, ++slack, columns);
      } else {
        add_cone(cone, ++slack);
      }
    }
  }

  const Problem& problem() const { return master_; }

  /// Returns false when the cut does not project, since it needs a continuous column apart from its cost.
  bool add(const Linearizations& cuts) {
    std::vector<double> continuous(problem_.num_columns());
    std::vector<Entry> terms;
    for (const auto& [column, value] : cuts.beside_slacks.terms) {
      if (place_[column] >= 0) {
        terms.push_back({place_[column], value});
      } else {
        continuous[column] = value;
      }
    }
    for (int j = 0; j < problem_.num_columns(); ++j) {
      if (place_[j] < 0 && continuous[j] != (cuts.is_feasibility_cut ? 0.0 : problem_.cost[j])) return false;
    }
    if (!cuts.is_feasibility_cut) terms.push_back({continuous_cost_, 1.0});
    for (const auto& [cone, multiplier] : cuts.multipliers) terms.push_back({continuous_cost_ + 1 + cone, multiplier});
    const auto is_finite = [](const Entry& term) { return std::isfinite(term.value); };
    if (!std::isfinite(cuts.beside_slacks.constant) || !std::ranges::all_of(terms, is_finite)) return false;
    master_.add_row(terms, -cuts.beside_slacks.constant, infinity);
    return true;
  }

  /// A point of the original columns with the binaries of x, and zeros elsewhere.
  std::vector<double> binaries_of(std::span<const double> x) const {
    std::vector<double> columns(place_.size());
    for (std::size_t j = 0; j < place_.size(); ++j) {
      if (place_[j] >= 0) columns[j] = std::clamp(x[place_[j]], 0.0, 1.0);
    }
    return columns;
  }

 private:
  static bool takes_columns(const CoupledCone& cone, Products products) {
    if (products == Products::where_few) return cone.squares.has_few_products();
    return products == Products::on && cone.squares.num_products() > 0;
  }

  /// The paper's (4.1): products + slack <= capacity - the terms beside them, in units of the radius.
  void add_linear_cone(const CoupledCone& cone, int slack, ProductColumns& columns) {
    const double unit = 1.0 / (cone.radius * cone.radius);
    Affine room = Affine().add(unit, cone.capacity).add(-unit, cone.squares.beside_products());
    room.terms = mapped(room.terms);
    for (const auto& [first, second, weight] : cone.squares.products()) {
      room.add(-unit, {{columns.term_for({place_[first], place_[second], weight})}});
    }
    require_nonnegative(master_, room.add(-1.0, Affine::of_column(slack)));
  }

  /// ||rest||^2 + slack <= capacity - linear, in units of the radius.
  void add_cone(const CoupledCone& cone, int slack) {
    const double unit = 1.0 / cone.radius;
    Affine head = Affine().add(unit * unit, cone.capacity).add(-unit * unit, cone.squares.linear());
    normalize(head.terms);
    std::vector<Entry> terms = mapped(head.terms);
    terms.push_back({slack, -1.0});
    if (cone.squares.rest().empty()) {
      master_.add_row(terms, -head.constant, infinity);
      return;
    }
    master_.add_cone_row({}, 0.5);
    master_.add_cone_row(terms, head.constant);
    for (const Affine& entry : cone.squares.rest()) {
      const Affine scaled = Affine().add(unit, entry);
      master_.add_cone_row(mapped(scaled.terms), scaled.constant);
    }
    master_.finish_cone(rotated_norm.kind());
  }

  std::vector<Entry> mapped(std::span<const Entry> terms) const {
    std::vector<Entry> result;
    for (const auto& [column, value] : terms) result.push_back({place_[column], value});
    return result;
  }

  const Problem& problem_;
  Problem master_;
  std::vector<int> place_;   // of each binary in the master; -1 for the other columns
  int continuous_cost_ = 0;  // the slacks follow it
};

constexpr int most_masters = 20;
constexpr int relaxed_rounds = 25;
constexpr double least_gain = 1e-6;  // relative, of a relaxed round

// The first masters only show where the cuts are needed, and find a cutoff for the exact ones.
constexpr int rough_masters = 3;
constexpr double rough_gap = 1e-2;
constexpr double exact_gap = 1e-6;

constexpr double least_slack = 1e-6;  // a cone without slack has no finite multiplier
constexpr double whole_slack = 1.0;

class Decomposition {
 public:
  Decomposition(NodeView& node, const WeakCoupling& coupling, ContinuousPart& part, Products products,
                std::int64_t work)
      : node_(node),
        part_(part),
        projection_(node.problem(), coupling, products),
        work_limit_(node.effort().plugin + work) {}

  /// The cut at the whole slack bounds the first master. Those along the continuous relaxation save most of the others.
  bool add_first_cuts() {
    if (!add_cut(node_.x(), whole_slack) || !add_cut(node_.x(), least_slack)) return false;
    double bound = -infinity;
    for (int round = 0; round < relaxed_rounds && may_go_on(); ++round) {
      Problem relaxed = projection_.problem();
      relaxed.integer.assign(relaxed.integer.size(), false);
      const SubproblemResult result = node_.solve_subproblem(relaxed, {});
      if (result.x.empty()) break;
      if (!add_cut(projection_.binaries_of(result.x), least_slack)) return false;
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
    return add_cut(last_assignment_, least_slack) && !node_.solve_trial().pruned;
  }

  bool may_go_on() const { return work_left() > 0 && !node_.should_stop(); }

 private:
  std::int64_t work_left() const { return work_limit_ - node_.effort().plugin; }

  bool add_cut(std::span<const double> x, double slack) {
    const std::int64_t before = part_.work();
    const Linearizations cuts = part_.linearize(
        x, [this] { return node_.should_stop(); }, slack);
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

int decompose(NodeView& node, const WeakCoupling& coupling, ContinuousPart& part, Products products,
              std::int64_t work) {
  Decomposition decomposition(node, coupling, part, products, work);
  int masters = 0;
  bool is_open = decomposition.add_first_cuts();
  for (; is_open && masters < most_masters && decomposition.may_go_on(); ++masters) {
    is_open = decomposition.solve_master(masters < rough_masters);
  }
  return masters;
}

}  // namespace conecut::cuts::binary_symmetric
