#include "relaxations/cardinality/slots.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc::cardinality {

Slots::Slots(std::span<const Count> counts)
    : counts_(counts), rents_(counts.size() + 1), pools_(counts.size() + 1, -1), claimants_(counts.size()) {}

// A larger count can only lower the shares within a smaller one, so those go first, and their results become caps.
void Slots::share_out(std::span<Claim> claims, const Box& box) {
  std::ranges::fill(claimants_, 0);
  for (Claim& claim : claims) {
    claim.on = claim.price > claim.size * claim.size ? claim.size / std::sqrt(claim.price) : 1.0;
    for (int r = claim.count; r >= 0; r = counts_[r].parent) ++claimants_[r];
  }
  const auto slots_of = [&box](int r) { return std::max(box.slots_by_count[r], 1); };
  for (int r = 0; r < std::ssize(counts_); ++r) {
    rents_[r + 1] = 0.0;
    if (claimants_[r] < slots_of(r)) continue;
    members_.clear();
    double wanted = 0.0;
    for (Claim& claim : claims) {
      int count = claim.count;
      while (count >= 0 && count < r) count = counts_[count].parent;
      if (count != r) continue;
      members_.push_back(&claim);
      wanted += claim.on;
    }
    if (wanted >= slots_of(r)) rents_[r + 1] = rent_that_fills(slots_of(r));
  }
  income_ = 0.0;
  for (auto r = static_cast<int>(counts_.size()) - 1; r >= 0; --r) {
    const int parent = counts_[r].parent;
    pools_[r + 1] = rent(r) > rent(parent) ? r : pool(parent);
    rents_[r + 1] = std::max(rent(r), rent(parent));
    income_ += (rent(r) - rent(parent)) * slots_of(r);
  }
}

// Each member that leaves at its cap lowers the rent, so the order of leaving does not matter.
double Slots::rent_that_fills(double slots) {
  for (;;) {
    const double rent = rent_without_caps(slots);
    const auto is_capped = [rent](const Claim* claim) {
      return claim->size * claim->size > (1.0 + 1e-12) * claim->on * claim->on * (rent + claim->price);
    };
    double taken = 0.0;
    for (const Claim* claim : members_) taken += is_capped(claim) ? claim->on : 0.0;
    if (taken == 0.0 || taken >= slots || std::ranges::all_of(members_, is_capped)) {
      for (Claim* claim : members_) claim->on = std::min(claim->on, claim->size / std::sqrt(rent + claim->price));
      return rent;
    }
    slots -= taken;
    std::erase_if(members_, is_capped);
  }
}

// The reciprocal square of the total share is concave in the rent, so Newton's method rises to the root.
double Slots::rent_without_caps(double slots) const {
  double total = 0.0, dearest = 0.0, rent = 0.0;
  for (const Claim* claim : members_) {
    total += claim->size;
    dearest = std::max(dearest, claim->price);
    rent = std::max(rent, std::pow(claim->size / slots, 2) - claim->price);
  }
  rent = std::max(rent, std::pow(total / slots, 2) - dearest);
  for (int step = 0; step < 30 && dearest > 0.0; ++step) {
    double shares = 0.0, slope = 0.0;
    for (const Claim* claim : members_) {
      const double share = claim->size / std::sqrt(rent + claim->price);
      shares += share;
      slope += share / (rent + claim->price);
    }
    if (!(shares > (1.0 + 1e-11) * slots)) break;
    rent += shares * (std::pow(shares / slots, 2) - 1.0) / slope;
  }
  return rent;
}

}  // namespace conecut::bcc::cardinality
