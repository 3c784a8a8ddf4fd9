// The ledger's cases, facts and new columns, and how reasons are added up and written.

#include "certify/ledger/ledger.hpp"

#include <algorithm>

#include "certify/ledger/rays.hpp"
#include "cones/norm_view.hpp"
#include "model/interval.hpp"

namespace conecut::certify {

Ledger::Ledger(Statement statement, Writer& writer, double horizon)
    : out_(writer), horizon_(horizon), objective_(statement.objective) {
  for (std::size_t j = 0; j < statement.lower.size(); ++j) {
    add_column({statement.lower[j], statement.upper[j]}, statement.integer[j]);
    is_closed_ = is_closed_ || lower_[j] > upper_[j];
  }
  for (RowFact& fact : statement.rows) {
    is_closed_ = is_closed_ || (!fact.guard.exists() && fact.lower > fact.upper);
    add_row(std::move(fact), 0);
  }
  for (ConeFact& fact : statement.cones) add_cone(std::move(fact));
}

Interval Ledger::range(const Affine& form) const {
  return range_over(form.terms, form.constant, [this](int j) { return range(j); });
}

bool Ledger::holds(Guard guard) const {
  return !guard.exists() || (integer_[guard.column] && is_fixed(guard.column) && lower_[guard.column] == guard.value);
}

int Ledger::add_column(Interval range, bool is_integer) {
  for (auto* bounds : {&lower_, &root_lower_}) bounds->push_back(range.lower);
  for (auto* bounds : {&upper_, &root_upper_}) bounds->push_back(range.upper);
  integer_.push_back(is_integer);
  definitions_.push_back(none);
  return num_columns() - 1;
}

int Ledger::add_row(RowFact fact, int level) {
  rows_.push_back(std::make_unique<StoredRow>(StoredRow{std::move(fact), rows_written_++, level}));
  return num_rows() - 1;
}

int Ledger::add_cone(ConeFact fact) {
  cones_.push_back(std::make_unique<ConeFact>(std::move(fact)));
  return num_cones() - 1;
}

void Ledger::forget_row(int id) {
  constexpr std::size_t batch = 64;
  if (rows_[id]->number != none) forgotten_.push_back(rows_[id]->number);
  rows_[id].reset();
  if (forgotten_.size() < batch) return;
  out_.step("forget") << forgotten_.size();
  for (const int number : std::exchange(forgotten_, {})) out_ << number;
  out_ << 0;
}

void Ledger::forget_cone(int id) {
  out_.step("forget") << 0 << 1 << id;
  cones_[id].reset();
}

// Cases.

void Ledger::apply(BoundChange bound) {
  const auto [j, side, value] = bound;
  double& present = side == Side::upper ? upper_[j] : lower_[j];
  if (side == Side::upper ? value >= present : value <= present) return;
  if (depth() > 0) trail_.push_back({j, side, present});
  present = value;
  if (is_at_root()) (side == Side::upper ? root_upper_[j] : root_lower_[j]) = value;
  changes_.push_back(j);
  is_closed_ = is_closed_ || lower_[j] > upper_[j];
}

void Ledger::assume(BoundChange bound) {
  out_.step("assume") << bound;
  cases_.push_back({bound, trail_.size()});
  apply(bound);
}

void Ledger::pop() {
  for (; trail_.size() > cases_.back().trail; trail_.pop_back()) {
    const auto [j, side, value] = trail_.back();
    (side == Side::upper ? upper_[j] : lower_[j]) = value;
  }
  cases_.pop_back();
  changes_.clear();
  is_closed_ = false;
}

void Ledger::end() {
  out_.step("end");
  auto [j, side, value] = cases_.back().assumption;
  pop();
  if (integer_[j] && std::abs(value) < 0x1p52) value += side == Side::upper ? 1.0 : -1.0;
  apply({j, side == Side::upper ? Side::lower : Side::upper, value});
}

void Ledger::leave() {
  out_.step("leave");
  least_left_ = std::min(least_left_, lower_[objective_]);
  is_closed_ = true;
}

void Ledger::suppose(int column, Side side) {
  const double value = side == Side::upper ? horizon_ : -horizon_;
  out_.step("suppose") << BoundChange{column, side, value};
  ++assumptions_;
  for (BoundChange& old : trail_) {
    if (old.column == column && old.side == side && std::isinf(old.value)) old.value = value;
  }
  for (auto* bounds : {side == Side::upper ? &upper_ : &lower_, side == Side::upper ? &root_upper_ : &root_lower_}) {
    if (std::isinf((*bounds)[column])) (*bounds)[column] = value;
  }
}

// New columns.

int Ledger::define(const Affine& form) {
  const auto is_whole = [](double value) { return value == std::round(value) && std::abs(value) < 0x1p52; };
  out_.step("define") << form;
  RowFact equation{form.terms, -form.constant, -form.constant};
  const bool is_integer = is_whole(form.constant) && std::ranges::all_of(form.terms, [&](Entry term) {
                            return integer_[term.index] && is_whole(term.value);
                          });
  equation.terms.push_back({add_column({}, is_integer), -1.0});
  return add_row(std::move(equation), depth());
}

int Ledger::define_product(int first, int second) {
  out_.step("product") << first << second;
  return add_row({{{add_column({}, false), -1.0}}, 0.0, 0.0, {{first, second, 1.0}}}, depth());
}

int Ledger::separate(int id) {
  out_.step("separate") << id;
  const ConeFact& whole = cone(id);
  const int heads = norm_of(whole.kind).heads;
  RowFact rest{whole.entries[0].terms, -whole.entries[0].constant};
  for (const Affine& entry : std::span(whole.entries).subspan(heads)) {
    const int share = add_column({0.0, infinity}, false);
    add_cone({ConeKind::rotated, {Affine::of_column(share), whole.entries[heads - 1], entry}});
    rest.terms.push_back({share, heads == 1 ? -2.0 : -1.0});
  }
  return add_row(std::move(rest), depth());
}

int Ledger::perspective(int id) {
  out_.step("perspective") << id;
  const BoundChange off = cases_.back().assumption;
  pop();
  ConeFact fact = cone(id);
  Affine& head = fact.entries[1];
  const double sign = off.side == Side::upper ? 1.0 : -1.0;
  Affine linear = sign > 0.0 ? Affine() : head;
  if (head.constant != 0.0) linear.terms.push_back({off.column, sign * head.constant});
  if (head.is_constant()) {
    head = std::move(linear);
  } else {
    RowFact equation{std::move(linear.terms), -linear.constant, -linear.constant};
    for (const auto& [j, value] : head.terms) equation.products.push_back({j, off.column, sign * value});
    head = Affine::of_column(add_column({}, false));
    equation.terms.push_back({num_columns() - 1, -1.0});
    add_row(std::move(equation), depth());
  }
  return add_cone(std::move(fact));
}

// Reasons.

int Ledger::level_of(const Reason& reason) const {
  const auto is_local = [this](Guard guard) { return guard.exists() && !is_point(root_range(guard.column)); };
  for (const Entry& term : reason.rows) {
    if (rows_[term.index]->level > root_depth_ || is_local(row(term.index).guard)) return depth();
  }
  for (const Reason::ConeTerm& term : reason.rays) {
    if (is_local(cone(term.cone).guard)) return depth();
  }
  return std::min(depth(), root_depth_);
}

void Ledger::add_up(const Reason& reason) {
  tally_.clear(num_columns());
  for (const auto& [id, multiplier] : reason.rows) tally_.add(row(id), multiplier);
  for (const Reason::ConeTerm& term : reason.rays) {
    const ConeFact& fact = cone(term.cone);
    for_each_weight(fact, term.ray, [&](int i, const Precise& weight) { tally_.add(fact.entries[i], weight); });
  }
  for (const auto& [id, weight] : reason.determinants) tally_.add_determinant(cone(id), weight);
  const auto require_nonnegative = [this](const Affine& factor) {
    Precise least = factor.constant;
    for (const auto& [j, value] : factor.terms) least.add(value, end_of(root_range(j), -value));
    if (!(least.below() >= 0.0)) tally_.add({}, infinity, 1.0);
  };
  for (const auto& [id, multiplier, factor] : reason.row_products) {
    if (!row(id).is_equation()) require_nonnegative(factor);
    tally_.add_product(row(id).slack(multiplier), factor, multiplier);
  }
  for (const auto& [left, right] : reason.bound_products) {
    require_nonnegative(left);
    require_nonnegative(right);
    tally_.add_product(left, right, 1.0);
  }
}

void Ledger::cancel(int column, Reason& reason) {
  const int id = definitions_[column];
  if (id == none) return;
  const RowFact& equation = row(id);
  const double multiplier = -tally_[column].value() / std::ranges::find(equation.terms, column, &Entry::index)->value;
  if (!(std::abs(multiplier) > 1e-100)) return;
  reason.rows.push_back({id, multiplier});
  tally_.add(equation, multiplier);
  for (const Entry& term : equation.terms) {
    if (term.index != column) cancel(term.index, reason);
  }
}

void Ledger::settle(Reason& reason) {
  std::erase_if(reason.rows, [this](const Entry& term) {
    const RowFact& fact = row(term.index);
    const double size = std::abs(term.value);
    return !(size > 1e-100 && size < 1e100) || std::isinf(term.value > 0.0 ? fact.lower : fact.upper);
  });
  add_up(reason);
  for (std::size_t k = 0, given = tally_.columns().size(); k < given; ++k) cancel(tally_.columns()[k], reason);
}

Affine Ledger::reduce(const Affine& form, Reason& reason) {
  constexpr double cancellation = 1e-15;
  add_up(reason);
  tally_.add(form, 1.0);
  for (std::size_t k = 0, given = tally_.columns().size(); k < given; ++k) cancel(tally_.columns()[k], reason);
  Precise constant = tally_.constant();
  Affine reduced;
  double largest = 0.0;
  for (const int j : tally_.columns()) largest = std::max(largest, std::abs(tally_[j].value()));
  for (const int j : tally_.columns()) {
    if (definitions_[j] != none) continue;
    if (is_point(root_range(j))) {
      constant.add(tally_[j], root_lower_[j]);
    } else if (const double value = tally_[j].value();
               std::abs(value) > (reason.rows.empty() ? 0.0 : cancellation * largest)) {
      reduced.terms.push_back({j, value});
    }
  }
  normalize(reduced.terms);
  reduced.constant = constant.value();
  return reduced;
}

void Ledger::write_row(int id) {
  StoredRow& stored = *rows_[id];
  write_pending(*stored.reason);
  out_.step("row") << stored.level << stored.fact.slack(1.0);
  write(*stored.reason);
  stored.reason.reset();
  stored.number = rows_written_++;
}

void Ledger::write_pending(const Reason& reason) {
  for (const Entry& term : reason.rows) {
    if (rows_[term.index]->number == none) write_row(term.index);
  }
}

void Ledger::write(const Reason& reason) {
  out_ << reason.rows.size() + reason.rays.size() + reason.determinants.size() + reason.row_products.size() +
              reason.bound_products.size() + (reason.hypothesis > 0.0 ? 1 : 0);
  for (const auto& [id, multiplier] : reason.rows) out_ << "r" << rows_[id]->number << multiplier;
  for (const auto& [id, ray] : reason.rays) out_ << "k" << id << ray;
  for (const auto& [id, weight] : reason.determinants) out_ << "d" << id << weight;
  for (const auto& [id, multiplier, factor] : reason.row_products)
    out_ << "p" << rows_[id]->number << multiplier << factor;
  for (const auto& [left, right] : reason.bound_products) out_ << "b" << left << right;
  if (reason.hypothesis > 0.0) out_ << "h" << reason.hypothesis;
}

}  // namespace conecut::certify
