#include "verify/sum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace conecut::verify {

void Sum::begin(int level) {
  level_ = level;
  constant_.clear();
  for (const int j : listed_) {
    linear_[j].clear();
    is_listed_[j] = false;
  }
  listed_.clear();
  products_ = Products();
  linear_.resize(facts_.num_columns());
  is_listed_.resize(facts_.num_columns());
}

Exact& Sum::coefficient(int column) {
  if (!std::exchange(is_listed_[column], true)) listed_.push_back(column);
  return linear_[column];
}

Exact& Sum::coefficient(int first, int second) {
  return products_[static_cast<std::uint64_t>(std::min(first, second)) << 32 | std::max(first, second)];
}

void Sum::add(const Form& form, const Exact& factor) {
  if (factor.sign() == 0) return;
  for (const auto& [j, value] : form.terms) coefficient(j).add(factor, value);
  constant_.add(factor, form.constant);
}

void Sum::add(const RowFact& row, double factor) {
  if (factor == 0.0) return;
  const double side = factor > 0.0 ? row.lower : row.upper;
  require(std::isfinite(side), "a multiplier has the sign of a side that its row lacks");
  for (const auto& [j, value] : row.terms) coefficient(j).add(factor, value);
  for (const auto& [i, j, value] : row.products) coefficient(i, j).add(factor, value);
  constant_.add(-factor, side);
}

void Sum::add_product(const Form& left, const Form& right, double factor) {
  add(right, Exact().add(factor, left.constant));
  for (const auto& [i, first] : left.terms) {
    const Exact scaled = Exact().add(factor, first);
    for (const auto& [j, second] : right.terms) coefficient(i, j).add(scaled, second);
    coefficient(i).add(scaled, right.constant);
  }
}

// Half the work of a product, which counts for dense cones.
void Sum::add_square(const Form& form, double factor) {
  constant_.add(Exact().add(factor, form.constant), form.constant);
  for (std::size_t k = 0; k < form.terms.size(); ++k) {
    const auto [i, first] = form.terms[k];
    const Exact scaled = Exact().add(factor, first), twice = scaled + scaled;
    for (const auto& [j, second] : std::span(form.terms).first(k)) coefficient(i, j).add(twice, second);
    coefficient(i, i).add(scaled, first);
    coefficient(i).add(twice, form.constant);
  }
}

void Sum::add_determinant(const ConeFact& cone, double factor) {
  const bool is_rotated = cone.kind == ConeKind::rotated;
  require(is_rotated || cone.kind == ConeKind::quadratic, "only a quadratic or rotated cone has a determinant");
  const std::vector<Form>& v = cone.entries;
  add_product(v[0], v[is_rotated ? 1 : 0], factor);
  if (is_rotated) add_product(v[0], v[1], factor);
  for (std::size_t i = is_rotated ? 2 : 1; i < v.size(); ++i) add_square(v[i], -factor);
}

// A fixed column is a number;  q x y <= |q| (x^2 + y^2) / 2;  and a binary is its own square.
void Sum::linearise() {
  const auto is_fixed = [this](int j) {
    return facts_.lower(j, level_) == facts_.upper(j, level_) && std::isfinite(facts_.lower(j, level_));
  };
  std::map<int, Exact> squares;
  for (const auto& [pair, value] : std::exchange(products_, {})) {
    const auto i = static_cast<int>(pair >> 32), j = static_cast<int>(pair & 0xffffffff);
    if (is_fixed(i) || is_fixed(j)) {
      coefficient(is_fixed(i) ? j : i).add(value, facts_.lower(is_fixed(i) ? i : j, level_));
    } else if (i == j) {
      squares[i].add(value, 1.0);
    } else {
      squares[i].add(value, 0.5 * value.sign());
      squares[j].add(value, 0.5 * value.sign());
    }
  }
  for (const auto& [j, value] : squares) {
    if (facts_.is_binary(j, level_)) {
      coefficient(j).add(value, 1.0);
    } else if (value.sign() > 0) {
      const double far = std::max(std::abs(facts_.lower(j, level_)), std::abs(facts_.upper(j, level_)));
      if (std::isinf(far)) throw Refusal(fmt::format("the square of column {} is left over, and has no bound", j));
      constant_.add(value, Exact().add(far, far));
    }
  }
}

void Sum::maximise() {
  linearise();
  finite_part_.clear();
  finite_part_.add(constant_, 1.0);
  unbounded_.clear();
  for (const int j : listed_) {
    if (linear_[j].sign() == 0) continue;
    if (const double best = best_value(j); std::isfinite(best)) {
      finite_part_.add(linear_[j], best);
    } else {
      unbounded_.push_back(j);
    }
  }
}

std::optional<Exact> Sum::maximum() const { return unbounded_.empty() ? std::optional(finite_part_) : std::nullopt; }

bool Sum::implies(Bound bound) const {
  const auto [j, is_upper, value] = bound;
  // The nearest value at which the bound fails. A continuous column comes only close to it.
  const bool is_attained = facts_.is_integer(j) && std::abs(value) < 0x1p52;
  const double beyond = !is_attained ? value : is_upper ? std::floor(value) + 1.0 : std::ceil(value) - 1.0;
  const double known = facts_.bound(j, is_upper, level_);
  if (is_attained && (is_upper ? known < beyond : known > beyond)) return true;
  if (linear_[j].sign() != (is_upper ? -1 : 1)) return false;

  const double best = best_value(j);
  if (unbounded_.size() > (std::isinf(best) ? 1U : 0U)) return false;
  Exact most = finite_part_;
  if (std::isfinite(best)) most.add(linear_[j], -best);
  return most.add(linear_[j], beyond).sign() < (is_attained ? 0 : 1);
}

// With M the greatest of the directions, the sum is at most  rest + slope M.
int Sum::first_not_enclosed(std::span<const Bound> group, std::span<const std::pair<int, bool>> directions) const {
  struct Estimate {
    Exact rest, slope = {};
    int unbounded = 0;
  };
  const auto count = [&](int j, int times, Estimate& estimate) {
    const int sign = linear_[j].sign();
    if (sign == 0) return;
    if (std::ranges::binary_search(directions, std::pair(j, sign > 0))) {
      estimate.slope.add(linear_[j], times * sign);
    } else if (const double best = best_value(j); std::isfinite(best)) {
      estimate.rest.add(linear_[j], times * best);
    } else {
      estimate.unbounded += times;
    }
  };
  Estimate all{constant_};
  for (const int j : listed_) count(j, 1, all);
  for (const auto& [j, is_upper, value] : group) {
    const double side = is_upper ? 1.0 : -1.0;
    Estimate own = all;
    count(j, -1, own);
    own.slope.add(linear_[j], side);
    if (own.unbounded > 0 || own.slope.sign() >= 0 || own.rest.add(own.slope, side * value).sign() > 0) return j;
  }
  return -1;
}

bool is_nonnegative(const Form& form, const Facts& facts, int level) {
  Exact least = form.constant;
  for (const auto& [j, value] : form.terms) {
    if (value == 0.0) continue;
    const double worst = facts.bound(j, value < 0.0, level);
    if (std::isinf(worst)) return false;
    least.add(value, worst);
  }
  return least.sign() >= 0;
}

}  // namespace conecut::verify
