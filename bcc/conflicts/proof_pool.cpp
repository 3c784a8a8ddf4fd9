#include "bcc/conflicts/proof_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc {
namespace {

constexpr std::int64_t longest_idle_proof = 300;  // in nodes

/// A term that can vary by no more than this share of the largest coefficient is moved into the constant.
constexpr double negligible_share = 1e-7;

/// A bound farther away than this comes from a coefficient that is only noise.
constexpr double farthest_reach = 1e4;

constexpr std::int64_t work_per_proof = 25;
constexpr std::int64_t work_per_proof_term = 3;
constexpr std::int64_t work_per_swing = 2;
constexpr std::int64_t work_per_added_term = 50;

}  // namespace

ProofPool::ProofPool(const Problem& problem, Domain& domain, double feasibility_tolerance)
    : problem_(problem),
      domain_(domain),
      tolerance_(feasibility_tolerance),
      line_of_(2 * domain.lower().size(), unused) {
  last_use_.fill(unused);
}

bool ProofPool::add(const Proof& proof, int global_changes) {
  const auto is_unbounded = [&](const Entry& term) {
    return std::isinf(domain_.bound_before(term.index, least_side(term.value), global_changes));
  };
  if (std::ranges::any_of(proof.terms, is_unbounded)) return false;
  rewind();
  advance();
  const int slot = static_cast<int>(std::ranges::min_element(last_use_) - last_use_.begin());
  remove(slot);
  shorten(proof, global_changes, slot);
  least_[slot] = 0.0;
  for (const auto& [j, a] : proofs_[slot].terms) {
    int& line = line_of_[bound_index(j, least_side(a))];
    if (line == unused) {
      line = static_cast<int>(lines_.size());
      lines_.emplace_back();
    }
    lines_[line][slot] = a;
    least_[slot] += a * domain_.bound(j, least_side(a));
  }
  visited_[slot] = infinity;
  last_use_[slot] = time_;
  ++count_;
  work_ += work_per_added_term * std::ssize(proof.terms);
  return true;
}

/// Continuous terms that played no part, and negligible ones, are replaced by their least values in the whole tree.
void ProofPool::shorten(const Proof& proof, int global_changes, int slot) {
  Proof& kept = proofs_[slot];
  kept.terms.clear();
  kept.constant = proof.constant;
  kept.uses_objective = proof.uses_objective;
  swings_[slot].clear();
  double largest = 0.0;
  for (const Entry& term : proof.terms) largest = std::max(largest, std::abs(term.value));
  for (const auto& [j, a] : proof.terms) {
    const double base = domain_.bound_before(j, least_side(a), global_changes);
    const double width = a * (domain_.bound_before(j, least_side(-a), global_changes) - base);
    const bool is_idle = !problem_.integer[j] && domain_.bound(j, least_side(a)) == base;
    if (a == 0.0 || is_idle || width <= negligible_share * largest) {
      kept.constant += a * base;
    } else {
      kept.terms.push_back({j, a});
      if (problem_.integer[j]) swings_[slot].push_back({j, a, width});
    }
  }
  std::ranges::sort(swings_[slot], {}, [](const Swing& swing) { return std::pair(-swing.width, swing.column); });
}

void ProofPool::propagate(double objective_limit) {
  if (count_ == 0) return;
  rewind();
  advance();
  work_ += 2 * work_per_proof;
  for (int slot = 0; slot < slots && !domain_.empty(); ++slot) {
    if (last_use_[slot] == unused) continue;
    const double limit = limit_of(proofs_[slot], objective_limit);
    const double slack = limit - least_[slot];
    if (slack == std::exchange(visited_[slot], slack) || !may_tighten(slot, slack)) continue;
    visit(slot, limit);
    advance();
  }
}

void ProofPool::age() {
  ++time_;
  for (int slot = 0; slot < slots && count_ > 0; ++slot) {
    if (last_use_[slot] < time_ - longest_idle_proof) remove(slot);
  }
}

void ProofPool::clear() {
  for (int slot = 0; slot < slots; ++slot) remove(slot);
}

void ProofPool::rewind() {
  const int position = reader_.position();
  reader_.rewind(domain_, [this](const Domain::Change& change) {
    move_bound({change.bound.column, change.bound.side, change.replaced}, change.bound.value);
  });
  if (reader_.position() < position) visited_.fill(infinity);
}

void ProofPool::advance() {
  reader_.advance(domain_, [this](const Domain::Change& change) { move_bound(change.bound, change.replaced); });
}

void ProofPool::move_bound(BoundChange bound, double from) {
  const int line = line_of_[bound_index(bound.column, bound.side)];
  const double shift = bound.value - from;
  if (line == unused || std::isinf(shift)) return;
  const BySlot<double>& coefficients = lines_[line];
  for (int slot = 0; slot < slots; ++slot) least_[slot] += coefficients[slot] * shift;
  work_ += work_per_proof;
}

void ProofPool::remove(int slot) {
  if (last_use_[slot] == unused) return;
  for (const auto& [j, a] : proofs_[slot].terms) lines_[line_of_[bound_index(j, least_side(a))]][slot] = 0.0;
  domain_.forget_reasons([slot](Reason reason) { return reason == Reason{Reason::Kind::proof, slot}; });
  last_use_[slot] = unused;
  --count_;
}

bool ProofPool::may_tighten(int slot, double slack) {
  for (const auto& [j, a, width] : swings_[slot]) {
    if (width <= slack) return false;
    work_ += work_per_swing;
    if (std::abs(a) * (domain_.upper()[j] - domain_.lower()[j]) > slack) return true;
  }
  return slack < 0.0;
}

void ProofPool::visit(int slot, double limit) {
  const std::vector<Entry>& terms = proofs_[slot].terms;
  double least = 0.0;
  double scale = std::max({1.0, std::abs(limit), std::abs(proofs_[slot].constant)});
  for (const auto& [j, a] : terms) {
    const double term = std::min(a * domain_.lower()[j], a * domain_.upper()[j]);
    least += term;
    scale = std::max(scale, std::abs(term));
  }
  work_ += work_per_proof_term * std::ssize(terms);
  least_[slot] = least;
  visited_[slot] = limit - least;

  const Reason reason{Reason::Kind::proof, slot};
  const double slack = limit - least + tolerance_ * scale;
  if (slack < 0.0) {
    if (!proof::refutes(terms, 1.0, least + slack, domain_.box())) return;
    last_use_[slot] = time_;
    return domain_.make_empty(reason);
  }
  for (const auto& [j, a, width] : swings_[slot]) {
    if (width <= slack) return;
    if (std::abs(a) * (domain_.upper()[j] - domain_.lower()[j]) <= slack) continue;
    const double reach = std::floor(slack / std::abs(a));
    if (reach > farthest_reach) continue;
    domain_.tighten({j, least_side(-a), domain_.bound(j, least_side(a)) + std::copysign(reach, a)}, reason);
    last_use_[slot] = time_;
  }
}

}  // namespace conecut::bcc
