#include "bcc/conflicts/proof_pool.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

constexpr std::int64_t longest_idle_time = 100;  // in nodes

/// A bound farther away than this comes from a coefficient that is only noise.
constexpr double farthest_reach = 1e4;

constexpr std::int64_t work_per_line = 15;
constexpr std::int64_t work_per_term = 4;

}  // namespace

ProofPool::ProofPool(const Problem& problem, Domain& domain, double feasibility_tolerance)
    : problem_(problem),
      domain_(domain),
      tolerance_(feasibility_tolerance),
      line_of_(2 * domain.lower().size(), unused) {
  last_use_.fill(unused);
}

void ProofPool::add(const Proof& proof, double widest_step) {
  rewind();
  advance();
  const int slot = static_cast<int>(std::ranges::min_element(last_use_) - last_use_.begin());
  remove(slot);
  proofs_[slot] = proof;
  least_[slot] = 0.0;
  for (const auto& [j, a] : proof.terms) {
    int& line = line_of_[bound_index(j, least_side(a))];
    if (line == unused) {
      line = static_cast<int>(lines_.size());
      lines_.emplace_back();
    }
    lines_[line][slot] = a;
    least_[slot] += a * domain_.bound(j, least_side(a));
  }
  visited_[slot] = infinity;
  widest_step_[slot] = widest_step;
  last_use_[slot] = time_;
  ++count_;
  work_ += 2 * work_per_term * std::ssize(proof.terms);
}

void ProofPool::propagate(double objective_limit) {
  if (count_ == 0) return;
  rewind();
  advance();
  work_ += 2 * work_per_line;
  for (int slot = 0; slot < slots && !domain_.empty(); ++slot) {
    if (last_use_[slot] == unused) continue;
    const double limit = limit_of(proofs_[slot], objective_limit);
    const double slack = limit - least_[slot];
    if (slack >= widest_step_[slot] || slack == visited_[slot]) continue;
    visit(slot, limit);
    advance();
  }
}

void ProofPool::age() {
  ++time_;
  for (int slot = 0; slot < slots && count_ > 0; ++slot) {
    if (last_use_[slot] < time_ - longest_idle_time) remove(slot);
  }
}

void ProofPool::clear() {
  for (int slot = 0; slot < slots; ++slot) remove(slot);
}

void ProofPool::rewind() {
  reader_.rewind(domain_, [this](const Domain::Change& change) {
    move_bound({change.bound.column, change.bound.side, change.replaced}, change.bound.value);
    visited_.fill(infinity);
  });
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
  work_ += work_per_line;
}

void ProofPool::remove(int slot) {
  if (last_use_[slot] == unused) return;
  for (const auto& [j, a] : proofs_[slot].terms) lines_[line_of_[bound_index(j, least_side(a))]][slot] = 0.0;
  domain_.forget_reasons([slot](Reason reason) { return reason == Reason{Reason::Kind::proof, slot}; });
  last_use_[slot] = unused;
  --count_;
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
  work_ += work_per_term * std::ssize(terms);
  least_[slot] = least;
  visited_[slot] = limit - least;

  const Reason reason{Reason::Kind::proof, slot};
  const double slack = limit - least + tolerance_ * scale;
  if (slack < 0.0) {
    last_use_[slot] = time_;
    return domain_.make_empty(reason);
  }
  for (const auto& [j, a] : terms) {
    if (std::abs(a) * (domain_.upper()[j] - domain_.lower()[j]) <= slack || !problem_.integer[j]) continue;
    const double reach = std::floor(slack / std::abs(a));
    if (reach > farthest_reach) continue;
    domain_.tighten({j, least_side(-a), domain_.bound(j, least_side(a)) + std::copysign(reach, a)}, reason);
    last_use_[slot] = time_;
  }
}

}  // namespace conecut::bcc
