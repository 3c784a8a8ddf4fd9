// A row q <= 0 becomes a cone whose determinant is at least -q. The lowering's factorisation proposes the cone.

#include <algorithm>
#include <map>

#include "certify/preparation/steps.hpp"
#include "cones/norm_view.hpp"
#include "model/interval.hpp"
#include "model/lowering/diagonal_shift.hpp"
#include "model/lowering/squares.hpp"

namespace conecut::certify {
namespace {

/// products + linear <= 0, and the reason whose sum is the negative of that.
struct Quadratic {
  std::vector<Product> products;
  Affine linear;
  Reason reason;
};

class QuadraticRows {
 public:
  QuadraticRows(Formulation& formulation, bool is_last_chance)
      : formulation_(formulation), ledger_(formulation.ledger), is_last_chance_(is_last_chance) {}

  bool state(int id, double sign) {
    const RowFact& row = ledger_.row(id);
    Quadratic q{row.products, row.slack(sign).times(-sign), Reason::of_row(id, sign)};
    for (Product& product : q.products) product.value *= -sign;
    if (state_as_cone(q)) return true;
    if (!is_last_chance_ || !replace_binary_products(q)) return false;
    if (!q.products.empty()) return state_as_cone(q);
    formulation_.add_row(ledger_.derive(q.reason));
    return true;
  }

 private:
  // A slightly smaller diagonal leaves a dominant one to cover the rounding, which needs no bounds.
  bool state_as_cone(const Quadratic& q) {
    std::vector<Product> lessened = q.products, raised = q.products;
    for (Product& product : lessened)
      product.value -= product.first == product.second ? 1e-11 * std::abs(product.value) : 0.0;
    if (try_squares(q, q.products, false) || try_squares(q, lessened, false)) return true;
    if (!is_last_chance_) return false;
    if (try_squares(q, q.products, true)) return true;
    const auto shift = lowering::diagonal_shift(q.products, 0, check_);
    if (!shift) return false;
    for (const auto& [j, value] : *shift) raised.push_back({j, j, value});
    normalize(raised);
    return try_squares(q, raised, true);
  }

  bool try_squares(const Quadratic& q, const std::vector<Product>& products, bool at_any_cost) {
    lowering::Squares squares = lowering::as_squares(products, {}, check_);
    std::vector<Affine> heads{q.linear.times(-1.0), {{}, 0.5}};
    if (squares.negative.size() > 1) return false;
    if (!squares.negative.empty()) {
      squares = lowering::as_squares(products, q.linear, check_);
      if (squares.negative.size() != 1 || !squares.rest.terms.empty()) return false;
      if (squares.rest.constant > 0.0) squares.positive.push_back({{}, std::sqrt(squares.rest.constant)});
      heads = hidden_heads(squares, products);
      if (heads.empty()) return false;
    }
    for (const double shrink : {1.0, 1.0 - 1e-14}) {
      ConeFact cone{NormView{static_cast<int>(heads.size())}.kind(), heads};
      for (const Affine& entry : squares.positive) cone.entries.push_back(entry.times(shrink));
      const int id = at_any_cost ? ledger_.derive_cone(cone, q.reason, {}, infinity, Ledger::Assuming::if_needed)
                                 : ledger_.derive_cone(cone, q.reason, {}, 1e-9);
      if (id == Ledger::none) continue;
      formulation_.cones.push_back(formulation_.working(id));
      return true;
    }
    return false;
  }

  /// The negative square n is the head, or makes two with a positive one:  n^2 - p^2 = 2 (n + p) (n - p) / 2.
  std::vector<Affine> hidden_heads(lowering::Squares& squares, const std::vector<Product>& products) const {
    const auto is_nonnegative = [this](const Affine& form) { return ledger_.range(form).lower >= -1e-9; };
    for (const double sign : {1.0, -1.0}) {
      const Affine n = squares.negative[0].times(sign);
      for (auto p = squares.positive.begin(); p != squares.positive.end(); ++p) {
        std::vector<Affine> heads{n.plus(1.0, *p), n.plus(-1.0, *p).times(0.5)};
        const bool is_sparser = heads[0].terms.size() + heads[1].terms.size() < n.terms.size() + p->terms.size();
        if (!is_sparser || !std::ranges::all_of(heads, is_nonnegative)) continue;
        squares.positive.erase(p);
        make_exact(heads, products);
        return heads;
      }
      if (is_nonnegative(n)) return {n};
    }
    return {};
  }

  /// Heads of one column each take their product's own coefficient, so that no rounding is left on them.
  static void make_exact(std::vector<Affine>& heads, const std::vector<Product>& products) {
    if (heads[0].terms.size() != 1 || heads[1].terms.size() != 1) return;
    const Entry u = heads[0].terms[0], v = heads[1].terms[0];
    for (const auto& [i, j, value] : products) {
      if (std::minmax(i, j) != std::minmax(u.index, v.index) || i == j) continue;
      const double second = std::copysign(0.5, v.value), first = -0.5 * value / second;
      heads = {{{{u.index, first}}, heads[0].constant * first / u.value},
               {{{v.index, second}}, heads[1].constant * second / v.value}};
    }
  }

  bool replace_binary_products(Quadratic& q) {
    return 0 < std::erase_if(q.products, [&](const Product& product) {
             const auto [z, x] = ledger_.is_binary(product.first) ? std::pair(product.first, product.second)
                                                                  : std::pair(product.second, product.first);
             if (ledger_.is_fixed(z) || ledger_.is_fixed(x)) {
               const int fixed = ledger_.is_fixed(z) ? z : x;
               q.linear = q.linear.plus(product.value * ledger_.range(fixed).lower, Affine::of_column(z + x - fixed));
               return true;
             }
             if (!ledger_.is_binary(z)) return false;
             int column = z;
             if (z != x) {
               const auto [place, is_new] = equations_.try_emplace({z, x}, Ledger::none);
               if (is_new) {
                 place->second = ledger_.define_product(z, x);
                 add_envelope(formulation_, place->second, Affine::of_column(x), Affine::of_column(z));
               }
               q.reason.rows.push_back({place->second, product.value});
               column = ledger_.row(place->second).terms.back().index;
             }
             q.linear.terms.push_back({column, product.value});
             return true;
           });
  }

  Formulation& formulation_;
  Ledger& ledger_;
  bool is_last_chance_;
  LimitCheck check_;
  std::map<std::pair<int, int>, int> equations_;
};

}  // namespace

bool restate_quadratics(Formulation& formulation, bool is_last_chance) {
  if (formulation.quadratic_rows.empty()) return false;
  QuadraticRows rows(formulation, is_last_chance);
  const Ledger& ledger = formulation.ledger;
  for (const int id : std::exchange(formulation.quadratic_rows, {})) {
    const RowFact& row = ledger.row(id);
    const bool is_objective = !row.terms.empty() && row.terms.back().index == ledger.objective();
    const bool has_lower = row.lower > -infinity && !is_objective, has_upper = row.upper < infinity;
    const bool waits = has_lower && has_upper && !is_last_chance;
    const bool lacks_lower = has_lower && (waits || !rows.state(id, 1.0));
    const bool lacks_upper = has_upper && (waits || !rows.state(id, -1.0));
    if (lacks_lower || lacks_upper) formulation.quadratic_rows.push_back(id);
  }
  return true;
}

void add_envelope(Formulation& formulation, int equation, const Affine& factor, const Affine& binary) {
  Ledger& ledger = formulation.ledger;
  const Interval range = ledger.range(factor);
  const bool is_plain = factor.terms.size() == 1 && factor.terms[0].value == 1.0 && factor.constant == 0.0;
  for (const double sign : {1.0, -1.0}) {
    const double end = end_of(range, -sign);
    if (std::isinf(end)) continue;
    Affine distance = factor.times(sign);
    distance.constant += -sign * end + (is_plain ? 0.0 : 1e-12 * (std::abs(end) + std::abs(factor.constant)));
    for (const double state : {1.0, -1.0}) {
      Reason reason = Reason::of_row(equation, -sign * state);
      reason.bound_products = {{distance, state > 0.0 ? binary : Affine{{}, 1.0}.plus(-1.0, binary)}};
      formulation.add_row(ledger.derive(std::move(reason)));
    }
  }
}

}  // namespace conecut::certify
