// What integrality gives before any solve.

#include <algorithm>

#include "bcc/incumbent/objective_lattice.hpp"
#include "certify/preparation/steps.hpp"

namespace conecut::certify {
namespace {

/// The terms are about the step times a whole form. The step is zero if there is none.
std::pair<double, Affine> lattice_of(std::span<const Entry> terms, const Ledger& ledger) {
  if (!std::ranges::all_of(terms, [&ledger](Entry term) { return ledger.is_integer(term.index); })) return {};
  Problem costs;
  for (const Entry& term : terms) costs.add_column(term.value, -infinity, infinity, true);
  const double step = bcc::ObjectiveLattice(costs).step();
  Affine whole;
  for (const auto& [j, value] : terms) whole.terms.push_back({j, std::round(value / step)});
  return {step, std::move(whole)};
}

}  // namespace

void round_sides(Formulation& formulation) {
  Ledger& ledger = formulation.ledger;
  for (std::size_t k = 0, given = formulation.rows.size(); k < given; ++k) {
    const Constraint row = formulation.rows[k];
    const auto [step, multiple] = lattice_of(row.terms, ledger);
    for (const double sign : {1.0, -1.0}) {
      if (step == 0.0 || !row.has_side(sign)) continue;
      const double least = -row.slack(sign).constant / step, gain = std::ceil(least) - least;
      if (gain < 1e-3 || gain > 1.0 - 1e-3 || std::abs(least) > 1e9) continue;
      // Below the split the row is a contradiction, and enough of that outweighs anything.
      const double weight = std::exp2(std::ceil(-std::log2(1.0 - gain)));
      const Affine whole{multiple.times(sign).terms, -std::floor(least)};
      const Reason below{.rows = {row.term(sign * weight)}, .hypothesis = step * (weight - 1.0)};
      formulation.add_row(ledger.derive_by_split(row.slack(sign).terms, whole, below, {.hypothesis = step}));
    }
  }
}

void add_big_m_rows(Formulation& formulation) {
  Ledger& ledger = formulation.ledger;
  for (const int id : formulation.guarded_rows) {
    const Constraint row = Constraint::of_row(ledger, id);
    const auto [z, value] = ledger.row(id).guard;
    for (const double sign : {1.0, -1.0}) {
      if (!row.has_side(sign) || !ledger.is_binary(z)) continue;
      const Affine slack = row.slack(sign);
      const double big = -ledger.range(slack).lower;
      if (!(big > 0.0 && big < 1e9)) continue;
      // The side on which the guard fails needs only the bounds. On the other, they absorb the binary.
      Reason on = Reason::of_row(id, sign), off{.hypothesis = big};
      const Affine cut = slack.plus(value > 0.0 ? -big : big, Affine::of_column(z));
      formulation.add_row(value > 0.0 ? ledger.derive_by_split(cut.terms, Affine::of_column(z), off, on)
                                      : ledger.derive_by_split(cut.terms, Affine::of_column(z), on, off));
    }
  }
}

void round_cutoff(Formulation& formulation) {
  Ledger& ledger = formulation.ledger;
  const auto is_objective = [&](const Constraint& row) {
    return !row.terms.empty() && row.terms.back() == Entry{ledger.objective(), -1.0} && row.lower == row.upper;
  };
  const auto row = std::ranges::find_if(formulation.rows, is_objective);
  if (row == formulation.rows.end()) return;
  const std::span<const Entry> terms = std::span(row->terms).first(row->terms.size() - 1);
  const auto lattice = lattice_of(terms, ledger);
  const double step = lattice.first;
  if (step == 0.0) return;
  const int equation = ledger.define(lattice.second), count = ledger.num_columns() - 1;
  const auto bound = [&](int column, Side side, double sign) {
    const auto is_wanted = [=](BoundChange change) { return change.column == column && change.side == side; };
    if (!ledger.is_closed()) ledger.tighten({.rows = {row->term(sign), {equation, -sign * step}}}, is_wanted);
  };
  bound(count, Side::upper, -1.0);
  bound(ledger.objective(), Side::upper, 1.0);
}

}  // namespace conecut::certify
