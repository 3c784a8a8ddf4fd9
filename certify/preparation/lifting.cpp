#include <algorithm>
#include <map>

#include "certify/preparation/steps.hpp"
#include "cones/norm_view.hpp"

namespace conecut::certify {
namespace {

class Lifting {
 public:
  explicit Lifting(Formulation& formulation)
      : formulation_(formulation), ledger_(formulation.ledger), switches_(find_switches(formulation)) {}

  void lift(WorkingCone cone) {
    const ConeFact& fact = ledger_.cone(cone.id);
    const std::optional<NormView> norm = as_norm(fact.kind);
    if (!norm || fact.guard.exists()) return formulation_.cones.push_back(std::move(cone));
    const std::span<const Affine> tail = std::span(fact.entries).subspan(norm->heads);
    const bool has_fixed_head = fact.entries[norm->heads - 1].is_constant();
    cone.is_of_binaries = !has_fixed_head && tail.size() > 2 && is_of_binaries(tail);
    const auto live = std::ranges::count_if(tail, [](const Affine& entry) { return !entry.is_constant(); });
    const bool has_long_head = fact.entries[0].terms.size() > 2 || mentions_objective(fact.entries[0]);
    const bool separates = live > 2 || (has_fixed_head && (live > 1 || !norm->is_rotated() || has_long_head));
    if (cone.is_of_binaries) return formulation_.cones.push_back(std::move(cone));
    if (!separates) return take(cone.id, has_fixed_head && norm->is_rotated());

    const int first = ledger_.num_cones(), rest = ledger_.separate(cone.id), last = ledger_.num_cones();
    formulation_.rows.push_back(formulation_.restated(Constraint::of_row(ledger_, rest)));
    products_.clear();
    head_equation_ = Ledger::none;
    for (int id = first; id < last; ++id) take(id, ledger_.cone(id).entries[1].terms.size() <= 1, true);
    if (!products_.empty()) multiply_rows(fact.entries[norm->heads - 1]);
    ledger_.forget_cone(cone.id);
  }

 private:
  bool mentions_objective(const Affine& form) const {
    return std::ranges::count(form.terms, ledger_.objective(), &Entry::index) > 0;
  }

  bool is_of_binaries(std::span<const Affine> tail) const {
    return std::ranges::all_of(tail, [this](const Affine& entry) {
      return entry.is_constant() ||
             (entry.terms.size() == 1 && entry.constant == 0.0 && ledger_.is_binary(entry.terms[0].index));
    });
  }

  /// The cones of one separation share their second head.
  void take(int id, bool wants_perspective, bool is_share = false) {
    constexpr std::size_t longest_entry = 4;
    WorkingCone cone = formulation_.working(wants_perspective ? perspective_of(id) : id);
    if (is_share && cone.entries[2].is_constant() && cone.entries[2].constant == 0.0) return;
    for (std::size_t i = 0; i < cone.entries.size(); ++i) {
      if (cone.entries[i].terms.size() <= longest_entry) continue;
      int own = Ledger::none;
      int& equation = is_share && i == 1 ? head_equation_ : own;
      if (equation == Ledger::none) {
        equation = ledger_.define(ledger_.cone(cone.id).entries[i]);
        formulation_.rows.push_back(formulation_.restated(Constraint::of_row(ledger_, equation)));
      }
      cone.equations.resize(cone.entries.size(), Ledger::none);
      cone.equations[i] = equation;
      cone.entries[i] = Affine::of_column(ledger_.row(equation).terms.back().index);
    }
    formulation_.cones.push_back(std::move(cone));
  }

  /// Returns the cone itself if no binary switches its whole tail off.
  int perspective_of(int id) {
    const ConeFact& fact = ledger_.cone(id);
    std::vector<const Switch*> switches;
    for (const Affine& entry : std::span(fact.entries).subspan(2)) {
      if (entry.constant != 0.0) return id;
      for (const Entry& term : entry.terms) {
        if (term.index >= std::ssize(switches_)) return id;
        const BoundChange off = switches.emplace_back(&switches_[term.index])->off, first = switches[0]->off;
        if (off.column < 0 || off.column != first.column || off.side != first.side) return id;
      }
    }
    if (switches.empty() || ledger_.is_closed() || !ledger_.is_binary(switches[0]->off.column)) return id;
    const BoundChange off = switches[0]->off;
    ledger_.assume(off);
    for (const Switch* column : switches) {
      for (const Entry& row : column->rows) {
        if (!ledger_.is_closed()) ledger_.tighten({.rows = {row}}, [](BoundChange) { return true; });
      }
    }
    if (ledger_.is_closed()) {
      ledger_.end();
      return id;
    }
    const int result = ledger_.perspective(id);
    if (const Affine& head = fact.entries[1]; !head.is_constant()) {
      const Affine on = off.side == Side::upper ? Affine::of_column(off.column) : Affine{{{off.column, -1.0}}, 1.0};
      const int equation = ledger_.num_rows() - 1;
      add_envelope(formulation_, equation, head, on);
      if (off.side == Side::upper) {
        products_[off.column] = equation;
        formulation_.switched_heads.push_back({ledger_.num_columns() - 1, off.column, head});
      }
    }
    ledger_.forget_cone(id);
    return result;
  }

  /// A row that limits the switches, times the head, limits their products.
  void multiply_rows(const Affine& head) {
    for (std::size_t k = 0, given = formulation_.rows.size(); k < given; ++k) {
      const Constraint row = formulation_.rows[k];
      const auto known =
          std::ranges::count_if(row.terms, [this](Entry term) { return products_.contains(term.index); });
      if (known < 3 || 2 * known < std::ssize(row.terms)) continue;
      const double sign = row.terms[0].value > 0.0 ? -1.0 : 1.0;
      if (!row.has_side(sign)) continue;
      const auto [id, multiplier] = row.term(sign);
      Reason reason{.row_products = {{id, multiplier, head}}};
      for (const auto& [j, value] : ledger_.row(id).terms) {
        if (const auto product = products_.find(j); product != products_.end()) {
          reason.rows.push_back({product->second, -multiplier * value});
        } else {
          reason.bound_products.emplace_back(Affine::of_column(j, -multiplier * value), head);
        }
      }
      formulation_.add_row(ledger_.derive(std::move(reason)));
    }
  }

  Formulation& formulation_;
  Ledger& ledger_;
  std::vector<Switch> switches_;
  std::map<int, int> products_;  // by binary: the equation of its product with the shared head
  int head_equation_ = Ledger::none;
};

}  // namespace

std::vector<Switch> find_switches(const Formulation& formulation) {
  const Ledger& ledger = formulation.ledger;
  struct Partial {
    Switch found;
    bool is_held_above = false, is_held_below = false;
  };
  std::vector<Partial> partial(ledger.num_columns());
  const auto hold = [&](int x, double sign, BoundChange off, Entry row) {
    Partial& own = partial[x];
    if (own.found.off.column >= 0 && (own.found.off.column != off.column || own.found.off.side != off.side)) return;
    own.found.off = off;
    if (!std::exchange(sign < 0.0 ? own.is_held_above : own.is_held_below, true)) own.found.rows.push_back(row);
  };
  for (const Constraint& row : formulation.rows) {
    for (const double sign : {1.0, -1.0}) {
      if (row.terms.size() != 2 || !row.has_side(sign)) continue;
      const Entry side = row.term(sign);
      const Affine slack = ledger.row(side.index).slack(side.value).times(side.value);
      for (int k = 0; k < 2 && slack.terms.size() == 2; ++k) {
        const Entry x = slack.terms[k], z = slack.terms[1 - k];
        if (!ledger.is_binary(z.index) || ledger.is_binary(x.index)) continue;
        if (z.value > 0.0 && slack.constant == 0.0) hold(x.index, x.value, BoundChange::at_most(z.index, 0.0), side);
        if (z.value < 0.0 && slack.constant == -z.value)
          hold(x.index, x.value, BoundChange::at_least(z.index, 1.0), side);
      }
    }
  }
  std::vector<Switch> switches(ledger.num_columns());
  for (int j = 0; j < ledger.num_columns(); ++j) {
    const auto& [found, is_held_above, is_held_below] = partial[j];
    if ((is_held_above || ledger.range(j).upper == 0.0) && (is_held_below || ledger.range(j).lower == 0.0))
      switches[j] = found;
    if (ledger.is_binary(j)) switches[j] = {BoundChange::at_most(j, 0.0)};
  }
  return switches;
}

void lift_norms(Formulation& formulation) {
  Lifting lifting(formulation);
  for (WorkingCone& cone : std::exchange(formulation.cones, {})) lifting.lift(std::move(cone));
}

}  // namespace conecut::certify
