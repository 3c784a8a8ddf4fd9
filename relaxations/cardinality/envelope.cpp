#include "relaxations/cardinality/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc::cardinality {
namespace {

constexpr double relative_rounding = 1e-15;
constexpr double least_divisor_share = 0.5;  // of the norm
constexpr double least_square = 1e-24;       // overstating q keeps the tangent valid at the apex
constexpr double least_claim = 1e-100;       // its cube is still a number

}  // namespace

Envelope::Envelope(const Form& form, const DenseCone& cone, Gram& gram)
    : form_(form),
      cone_(cone),
      gram_(gram),
      slots_(form.counts),
      prices_(form.num_items()),
      lifts_(prices_),
      item_slope_(prices_),
      slope_(form.size()),
      pools_(form.counts.size() + 1),
      levels_(pools_.size()) {
  for (const Item& item : form.items) counts_.push_back(item.count);
}

// At a higher price, z would fall below the item's share of its reach.
void Envelope::take_prices(double multiplier) {
  if (multiplier == 0.0 && priced_by_ == 0.0) return;
  priced_by_ = 0.5 * multiplier / cone_.scale;
  for (int i = 0; i < form_.num_items(); ++i) {
    const Item& item = form_.items[i];
    const double root = gram_.roots()[i];
    prices_[i] = multiplier > 0.0 && item.price > 0.0 && root > 0.0
                     ? std::min(item.price / priced_by_, std::pow(root * greatest_magnitude(item.range), 2))
                     : 0.0;
  }
}

void Envelope::find_levels(const Support& support, const Box& box) {
  const Vector& roots = gram_.roots();
  claims_.clear();
  for (const int i : support.items) {
    const double size = box.undecided[i] * roots[i] * std::abs(support.y[i]);
    if (size > least_claim) claims_.push_back({i, counts_[i], size, prices_[i]});
  }
  slots_.share_out(claims_, box);
  if (priced_by_ > 0.0) {
    for (int i = 0; i < form_.num_items(); ++i) lifts_[i] = box.undecided[i] * roots[i] * level(i);
  } else {
    for (int r = 0; r < std::ssize(form_.counts); ++r) levels_[r + 1] = std::sqrt(slots_.rent(r));
    for (int i = 0; i < form_.num_items(); ++i) lifts_[i] = box.undecided[i] * roots[i] * levels_[counts_[i] + 1];
  }

  std::ranges::fill(item_slope_, 0.0);
  std::ranges::fill(pools_, Pool());
  double prices = -slots_.income();
  for (Claim& claim : claims_) {
    const int i = claim.item, pool = slots_.pool(claim.count);
    const double level = lifts_[i] / roots[i];
    const bool is_pooled = claim.size <= (1.0 + 1e-12) * level;
    prices += level * std::min(level, claim.size);
    claim.on = is_pooled ? claim.size / (level * level * level) : 0.0;
    (is_pooled ? item_slope_[i] : lifts_[i]) = is_pooled ? -roots[i] * roots[i] * support.y[i] : 0.0;
    if (pool < 0) continue;
    pools_[pool + 1].weight += claim.on;
    pools_[pool + 1].price += claim.on * claim.price;
  }
  price_part_ = give_ = 0.0;
  if (priced_by_ == 0.0) return;
  price_part_ = 0.5 * prices / cone_.scale;
  for (const Claim& claim : claims_) give_ += claim.on * std::pow(claim.price - pool_of(claim.item).mean_price(), 2);
  give_ /= 8.0 * priced_by_ * cone_.scale * cone_.scale;
}

double Envelope::evaluate(const Vector& x, const Support& support, const Box& box, double multiplier,
                          Vector& gradient) {
  take_prices(multiplier);
  find_levels(support, box);
  gram_.add_product(support.y, support.items, item_slope_);
  const int n = form_.size();
  double* const slope = slope_.data();
  for (int p = 0; p < n; ++p)
    slope[p] = form_.pieces[p].sign * item_slope_[form_.pieces[p].item] + lifts_[form_.pieces[p].item];

  double square = 0.0, head = 0.0;
  for (const int p : support.pieces) {
    square += slope[p] * x[p];
    head += cone_.head[p] * x[p];
  }
  square_ = std::max(square, least_square);
  const double least_divisor = least_divisor_share * std::sqrt(square_);
  divides_by_head_ = head > least_divisor;
  divisor_ = cone_.is_norm() ? std::max(head, least_divisor) : cone_.scale;
  const double inverse = 1.0 / divisor_;
  rounding_error_ = relative_rounding * std::pow(gram_.gross_norm(support.y, support.items), 2) * inverse;
  // For any divisor s, the norm over s is at most (1 + q / s^2) / 2, so the cone implies this tangent.
  const double head_weight = cone_.is_norm() ? 0.5 * (1.0 + square_ * inverse * inverse) : 1.0;
  for (int p = 0; p < n; ++p) gradient[p] = slope[p] * inverse - head_weight * cone_.head[p];
  return (cone_.is_norm() ? 1.0 : 0.5) * square * inverse - head_weight * head + price_part_;
}

double Envelope::price_slope(int piece) const {
  const int i = form_.pieces[piece].item;
  if (priced_by_ == 0.0 || lifts_[i] == 0.0) return 0.0;
  return 0.5 / cone_.scale * gram_.roots()[i] * (prices_[i] - pool_of(i).mean_price()) / level(i);
}

// The tangent of y^2 / z may touch at any level, and leaves z the difference of the squares of that and its own.
double Envelope::switch_cost(int item, double value, double slack, double multiplier) const {
  const double weight = 0.5 * multiplier / cone_.scale, root = gram_.roots()[item], own = level(item);
  if (root == 0.0 || weight <= 0.0) return 0.0;
  const double touch =
      value != 0.0 ? std::max(root * std::abs(value), own) : std::clamp(own - slack / (2.0 * weight * root), 0.0, own);
  return weight * (own * own - touch * touch);
}

void Envelope::add_hessian(double weight, double caution, std::span<const int> free, Vector& matrix) {
  const int count = static_cast<int>(free.size());
  for (auto* each : {&free_items_, &free_pools_}) each->resize(count);
  for (Vector* each : {&free_signs_, &free_pooled_, &free_slope_, &free_pull_}) each->resize(count);
  const Vector& roots = gram_.roots();
  for (int a = 0; a < count; ++a) {
    const int p = free[a], i = form_.pieces[p].item;
    free_items_[a] = i;
    free_signs_[a] = form_.pieces[p].sign;
    free_pools_[a] = slots_.pool(counts_[i]);
    const double pool_weight = pool_of(i).weight;
    free_pooled_[a] =
        lifts_[i] > 0.0 && pool_weight > 0.0 ? roots[i] * roots[i] / (lifts_[i] * std::sqrt(pool_weight)) : 0.0;
    // The gradient of the divisor's logarithm.
    free_pull_[a] = !cone_.is_norm() ? 0.0 : divides_by_head_ ? cone_.head[p] / divisor_ : slope_[p] / square_;
    free_slope_[a] = slope_[p] - 0.5 * square_ * free_pull_[a];
  }
  const double factor = weight / divisor_;
  const double removed = gram_.is_conditioned() ? 1.0 - caution : 1.0;
  gram_.add_block(factor, free_items_, free_signs_, matrix.data());
  for (int a = 0; a < count; ++a) {
    double* const target = &matrix[static_cast<std::size_t>(a) * count];
    const double pooled = free_pooled_[a], slope = free_slope_[a], pull = free_pull_[a];
    const int pool = free_pools_[a], i = free_items_[a];
    for (int b = 0; b <= a; ++b) {
      target[b] += factor * ((pool == free_pools_[b] ? pooled : 0.0) * free_pooled_[b] - slope * free_pull_[b] -
                             pull * free_slope_[b]);
    }
    if (lifts_[i] > 0.0) target[a] -= removed * factor * roots[i] * roots[i];
  }
}

}  // namespace conecut::bcc::cardinality
