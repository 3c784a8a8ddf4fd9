#include "relaxations/cardinality/form.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include "algebra/blas.hpp"
#include "cones/norm_view.hpp"

namespace conecut::bcc::cardinality {
namespace {

/// The values of the leader's column at which the follower changes its line.
void add_kinks(const Follower& follower, Vector& kinks) {
  for (const Follower::Line& one : follower.lines) {
    for (const Follower::Line& other : follower.lines) {
      if (one.slope >= other.slope) continue;
      const double x = (one.height - other.height) / (other.slope - one.slope), slope = follower.line_at(x).slope;
      if (slope >= one.slope && slope <= other.slope) kinks.push_back(x);
    }
  }
}

void cut_into_pieces(Form& form, int index, const Vector& kinks) {
  Item& item = form.items[index];
  item.first_piece = form.size();
  if (!item.has_switch() && kinks.empty()) form.pieces.push_back({index});
  for (const double sign : {1.0, -1.0}) {
    if (!item.has_switch() && kinks.empty()) break;
    Vector ends{item.reach(sign)};
    for (const double kink : kinks) ends.push_back(std::min(sign * (kink - item.origin), ends[0]));
    std::ranges::sort(ends);
    for (double start = 0.0; const double end : ends) {
      if (end > start) form.pieces.push_back({index, sign, std::exchange(start, end), end});
    }
  }
  if (form.size() == item.first_piece) form.pieces.push_back({index, 1.0, 0.0, 0.0});
  item.end_piece = form.size();
}

void index_columns(Form& form, int columns) {
  form.item_of.assign(columns, -1);
  form.follower_of = form.item_of;
  form.is_settled.assign(columns, false);
  for (int i = 0; i + 1 < form.num_items(); ++i) {
    form.item_of[form.items[i].column] = i;
    if (form.items[i].has_switch()) form.item_of[form.items[i].under.binary] = i;
  }
  std::vector<Vector> kinks(form.num_items());
  for (int k = 0; k < std::ssize(form.followers); ++k) {
    form.follower_of[form.followers[k].column] = k;
    add_kinks(form.followers[k], kinks[form.item_of[form.followers[k].leader]]);
  }
  for (int i = 0; i < form.num_items(); ++i) cut_into_pieces(form, i, kinks[i]);
}

void add_follower(const Form& form, const Follower& follower, double factor, Vector& terms) {
  const Item& item = form.items[form.item_of[follower.leader]];
  factor *= follower.direction;
  terms.back() += factor * follower.line_at(item.origin).at(item.origin);
  for (int p = item.first_piece; p < item.end_piece; ++p) {
    const auto& [leader, sign, start, end] = form.pieces[p];
    const double inside = start == -infinity ? 0.0 : end == infinity ? 2.0 * start + 1.0 : 0.5 * (start + end);
    terms[p] += factor * sign * follower.line_at(item.origin + sign * inside).slope;
  }
}

class ConeDensifier {
 public:
  ConeDensifier(const Problem& problem, Form& form, LimitCheck& check)
      : problem_(problem), form_(form), check_(check) {}

  void add_cone(const Cone& cone) {
    const bool is_rotated = norm_of(cone.kind).is_rotated();
    std::vector<Affine> tail;
    for (int i = is_rotated ? 2 : 1; i < cone.size; ++i) tail.push_back(Affine::of_cone_row(problem_, cone.start + i));
    Affine head = Affine::of_cone_row(problem_, cone.start);
    DenseCone result{0, {}, 0.0, {{cone.start, 1.0}}};
    if (is_constant(cone.start)) {
      result.scale = head.constant;
      head = is_rotated ? Affine::of_cone_row(problem_, cone.start + 1) : head.times(0.5);
      if (is_rotated) result.head_rows = {{cone.start + 1, 1.0}};
    } else if (is_rotated && is_constant(cone.start + 1)) {
      result.scale = problem_.cone_offset[cone.start + 1];
    } else if (is_rotated) {
      constexpr double share = 1.0 / std::numbers::sqrt2;
      const Affine second = Affine::of_cone_row(problem_, cone.start + 1);
      tail.push_back(head.plus(-1.0, second).times(share));
      head = head.plus(1.0, second).times(share);
      result.head_rows = {{cone.start, share}, {cone.start + 1, share}};
    }
    Vector gram = gram_of(tail);
    double factor = 0.0;
    for (; result.gram < std::ssize(form_.grams) && factor == 0.0; result.gram += static_cast<int>(factor == 0.0))
      factor = ratio_of(gram, form_.grams[result.gram]);
    if (factor == 0.0) {
      form_.grams.push_back(std::move(gram));
    } else if (result.is_norm()) {
      head = head.times(1.0 / std::sqrt(factor));
      for (Entry& row : result.head_rows) row.value *= std::sqrt(factor);
    } else {
      result.scale /= factor;
    }
    result.head = form_.dense(head.terms, head.constant).terms;
    form_.cones.push_back(std::move(result));
  }

 private:
  Vector gram_of(std::span<const Affine> forms) const {
    constexpr int height = 64;
    const std::size_t n = form_.num_items();
    Vector gram, slice(height * n);
    check_.assign(gram, n * n);
    const SerialLinearAlgebra serial;
    int filled = 0;
    const auto flush = [&] {
      if (filled > 0)
        add_gram({slice.data(), std::exchange(filled, 0), static_cast<int>(n), height}, gram.data(),
                 static_cast<int>(n), check_);
      std::ranges::fill(slice, 0.0);
    };
    std::vector<Entry> terms;
    for (const Affine& form : forms) {
      terms.assign(1, {static_cast<int>(n) - 1, form.constant});
      for (const auto& [j, value] : form.terms) {
        terms[0].value += value * form_.items[form_.item_of[j]].origin;
        terms.push_back({form_.item_of[j], value});
      }
      if (8 * terms.size() > n) {
        for (const auto& [i, value] : terms) slice[i * height + filled] = value;
        if (++filled == height) flush();
        continue;
      }
      for (const auto& [i, one] : terms) {
        for (const auto& [k, other] : terms) gram[i * n + k] += k >= i ? one * other : 0.0;
      }
      check_.spend(terms.size() * terms.size());
    }
    flush();
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t k = 0; k < i; ++k) gram[i * n + k] = gram[k * n + i];
      check_.spend(4 * i);
    }
    return gram;
  }

  /// The factor by which the first matrix is the second, up to rounding, or 0.
  double ratio_of(const Vector& one, const Vector& other) const {
    const std::size_t n = form_.num_items();
    const auto largest = std::ranges::max_element(other) - other.begin();
    const double factor = other[largest] > 0.0 ? one[largest] / other[largest] : 0.0;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t k = 0; k <= i; ++k) {
        if (std::pow(one[i * n + k] - factor * other[i * n + k], 2) > 1e-26 * one[i * (n + 1)] * one[k * (n + 1)])
          return 0.0;
      }
    }
    return std::max(factor, 0.0);
  }

  bool is_constant(int row) const { return problem_.cone_rows[row].empty() && problem_.cone_offset[row] > 0.0; }

  const Problem& problem_;
  Form& form_;
  LimitCheck& check_;
};

bool is_free_of_rows(const Form& form, const Item& item) {
  const auto lacks_it = [&](const DenseRow& row) { return row.terms[item.first_piece] == 0.0; };
  return form.pieces[item.first_piece].start == -infinity && item.range.lower == -infinity &&
         item.range.upper == infinity && std::ranges::all_of(form.rows, lacks_it);
}

void project_out(Form& form, std::size_t i, Vector& gram, const Vector& first_diagonal) {
  constexpr double least_rest = 1e-4;  // of a diagonal entry, so that few digits cancel
  const std::size_t n = form.items.size();
  Vector weights(n);
  for (std::size_t j = 0; j < n; ++j) {
    weights[j] = -gram[i * n + j] / gram[i * n + i];
    if (j != i && gram[j * n + j] + weights[j] * gram[i * n + j] < least_rest * first_diagonal[j] &&
        gram[j * n + j] > 0.0)
      return;
  }
  const Vector row(&gram[i * n], &gram[i * n] + n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t k = 0; k < n; ++k)
      gram[j * n + k] = j == i || k == i ? 0.0 : gram[j * n + k] - row[j] * row[k] / row[i];
  }
  weights[i] = 0.0;
  form.items[i].range = {0.0, 0.0};
  form.is_settled[form.items[i].column] = true;
  form.projections.push_back({static_cast<int>(i), std::move(weights)});
}

/// A free item leaves no bound until its reduced cost is zero, which steps reach only in the end.
void settle_free_items(const Problem& problem, Form& form, LimitCheck& check) {
  const std::size_t n = form.items.size();
  std::vector diagonals(form.grams.size(), Vector(n));
  for (std::size_t g = 0; g < form.grams.size(); ++g) {
    for (std::size_t i = 0; i < n; ++i) diagonals[g][i] = form.grams[g][i * (n + 1)];
  }
  for (std::size_t i = 0; i + 1 < n; ++i) {
    if (problem.integer[form.items[i].column] || !is_free_of_rows(form, form.items[i])) continue;
    const int p = form.items[i].first_piece;
    const auto is_in_gram = [i](const Vector& diagonal) { return diagonal[i] != 0.0; };
    const auto is_in_head = [p](const DenseCone& cone) { return cone.head[p] != 0.0; };
    const auto heads = std::ranges::count_if(form.cones, is_in_head),
               grams = std::ranges::count_if(diagonals, is_in_gram);
    if (heads == 1 && grams == 0) {
      DenseCone& cone = *std::ranges::find_if(form.cones, is_in_head);
      if (!cone.is_norm()) cone.price = std::max(form.cost[p] / cone.head[p], 0.0);
      form.is_settled[form.items[i].column] = cone.price > 0.0;
    } else if (heads == 0 && grams == 1 && form.cost[p] == 0.0) {
      const auto g = std::ranges::find_if(diagonals, is_in_gram) - diagonals.begin();
      project_out(form, i, form.grams[g], diagonals[g]);
      check.spend(2 * n * n);
    }
  }
}

/// They let the steps compare items in any units.
Vector spreads_of(const Form& form) {
  const std::size_t n = form.items.size();
  Vector spreads(n);
  for (const Vector& gram : form.grams) {
    const double largest = std::ranges::max(gram);
    for (std::size_t i = 0; i + 1 < n && largest > 0.0; ++i)
      spreads[i] = std::hypot(spreads[i], std::sqrt(std::max(gram[i * (n + 1)], 0.0) / largest));
  }
  const Vector in_cones = spreads;
  for (const DenseRow& row : form.rows) {
    double weight = 0.0, length = 0.0;
    for (int p = 0; p < form.size(); ++p) {
      const double spread = row.terms[p] != 0.0 ? in_cones[form.pieces[p].item] : 0.0;
      weight += spread;
      length += spread > 0.0 ? std::abs(row.terms[p]) : 0.0;
    }
    for (int p = 0; p + 1 < form.size() && weight > 0.0; ++p) {
      if (double& spread = spreads[form.pieces[p].item]; spread == 0.0)
        spread = std::abs(row.terms[p]) * weight / length;
    }
  }
  for (double& spread : spreads) spread = std::max(spread, 1e-12);
  return spreads;
}

}  // namespace

Form::Form(const Problem& problem, Roles roles, LimitCheck check)
    : items(std::move(roles.items)),
      counts(std::move(roles.counts)),
      followers(std::move(roles.followers)),
      switch_rows(std::move(roles.switch_rows)) {
  items.emplace_back();
  has_prices = std::ranges::any_of(items, [](const Item& item) { return item.price != 0.0; });
  index_columns(*this, problem.num_columns());
  std::vector<Entry> objective(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) objective[j] = {j, problem.cost[j]};
  cost = dense(objective, problem.cost_offset).terms;
  for (const int i : roles.held_rows) {
    add_row(problem.rows[i], {problem.row_lower[i], problem.row_upper[i]});
    check.spend(size());
  }
  ConeDensifier densifier(problem, *this, check);
  for (const Cone& cone : problem.cones) densifier.add_cone(cone);
  settle_free_items(problem, *this, check);
  spreads = spreads_of(*this);
}

void Form::spread(int item, double value, Vector& x) const {
  for (int p = items[item].first_piece; p < items[item].end_piece; ++p) x[p] = pieces[p].part_of(value);
}

DenseRow Form::dense(std::span<const Entry> terms, double constant) const {
  DenseRow row{Vector(size()), {}};
  row.terms.back() = constant;
  for (const auto& [j, value] : terms) {
    if (const int k = follower_of[j]; k >= 0) {
      add_follower(*this, followers[k], value, row.terms);
    } else if (const Item& item = items[item_of[j]]; j == item.column) {
      for (int p = item.first_piece; p < item.end_piece; ++p) row.terms[p] += pieces[p].sign * value;
      row.terms.back() += value * item.origin;
    } else {
      row.switches.push_back({item_of[j], item.under.slope() * value});
      row.terms.back() += value * item.under.off;
    }
  }
  return row;
}

void Form::add_row(std::span<const Entry> terms, Interval sides) {
  for (const auto& [j, value] : terms) {
    if (is_settled[j]) return;
    // A follower may leave its lines to meet such a side.
    const double lift = follower_of[j] >= 0 ? value * followers[follower_of[j]].direction : 0.0;
    if (lift > 0.0) sides.lower = -infinity;
    if (lift < 0.0) sides.upper = infinity;
  }
  if (sides.lower == -infinity && sides.upper == infinity) return;
  const DenseRow row = dense(terms, 0.0);
  if (row.switches.empty()) return rows.push_back({row.terms, {}, sides.lower, sides.upper});
  for (const double sign : {1.0, -1.0}) {
    DenseRow side{row.terms, row.switches, -infinity, (sign * sides).upper};
    for (double& term : side.terms) term *= sign;
    for (Entry& term : side.switches) term.value *= sign;
    const bool can_bind = side.switches.size() < terms.size() ||
                          std::ranges::any_of(side.switches, [](const Entry& term) { return term.value > 0.0; });
    if (side.upper < infinity && can_bind) rows.push_back(std::move(side));
  }
}

void Box::count_slots(const Form& form) {
  kept.clear();
  const std::size_t counts = form.counts.size();
  slots_by_count.assign(2 * counts + 1, 0);
  // The second half is scratch: for each count, and before them for the whole, how many its parts would allow.
  int* const allowed = slots_by_count.data() + counts + 1;
  for (int i = 0; i < form.num_items(); ++i) {
    const Item& item = form.items[i];
    if (on[i] > 0.0 || !item.has_switch()) kept.push_back(i);
    if (on[i] == 0.0) allowed[item.count] += static_cast<int>(item.has_switch());
    for (int r = on[i] > 0.0 ? item.count : -1; r >= 0; r = form.counts[r].parent) --slots_by_count[r];
  }
  for (std::size_t r = 0; r < counts; ++r) {
    slots_by_count[r] += form.counts[r].most;
    allowed[form.counts[r].parent] += std::min(allowed[r], slots_by_count[r]);
  }
  slots = allowed[-1];
  slots_by_count.resize(counts);
}

void Support::assign(const Form& form, const Vector& x) {
  y.resize(form.num_items());
  for (const int i : items) y[i] = 0.0;
  pieces.clear();
  items.clear();
  for (int p = 0; p < form.size(); ++p) {
    if (x[p] == 0.0) continue;
    const Piece& piece = form.pieces[p];
    pieces.push_back(p);
    if (items.empty() || items.back() != piece.item) items.push_back(piece.item);
    y[piece.item] += piece.sign * x[p];
  }
}

bool fits(const presolve::Structure& structure) { return Roles::in(structure).has_value(); }

}  // namespace conecut::bcc::cardinality
