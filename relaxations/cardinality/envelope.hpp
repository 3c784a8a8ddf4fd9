#pragma once

#include <span>
#include <vector>

#include "relaxations/cardinality/gram.hpp"
#include "relaxations/cardinality/slots.hpp"

namespace conecut::bcc::cardinality {

/// A cone as a convex function that must not be positive, strengthened by the switches.
///
/// The gram matrix has a diagonal d to spare. Its part of q is replaced by the least sum of d y^2 / z over fractional
/// switches z within the counts. For one count that is the square of Argyriou, Foygel and Srebro's k-support norm: it
/// keeps the largest values of sqrt(d) y, and pools the others evenly over the remaining slots.
///
/// A norm with head h is taken as q / 2h - h / 2. The norm itself is flat along rays, so steps would run to the apex.
///
/// Any other cone can take on the switches' prices, divided by its multiplier. They then enter that least sum.
class Envelope {
 public:
  Envelope(const Form& form, const DenseCone& cone, Gram& gram);

  /// Returns the value at x and writes a subgradient, both with the prices if `multiplier` is positive.
  double evaluate(const Vector& x, const Support& support, const Box& box, double multiplier, Vector& gradient);

  // The rest is of the last point.

  /// Squaring doubles the digits that cancel.
  double rounding_error() const { return rounding_error_; }
  /// On the free pieces, of which an item has one at most: adds to the lower triangle of a matrix, stored by rows.
  void add_hessian(double weight, double caution, std::span<const int> free, Vector& matrix);

  /// What it has taken on of an undecided item's price. The rest is best charged by the item's share of its reach.
  double taken_price(int item) const { return priced_by_ * prices_[item]; }
  /// The prices' part of the value, and of the gradient.
  double price_part() const { return price_part_; }
  double price_slope(int piece) const;
  /// How fast the value without that part falls as the multiplier rises, and the switches with it.
  double give() const { return give_; }

  /// For a cone that is not a norm: the reduced cost of an undecided item's switch. `slack` is the least of its pieces.
  double switch_cost(int item, double value, double slack, double multiplier) const;

 private:
  /// Sums over the nonzero items of a pool, of size / level^3 and of that times the price.
  struct Pool {
    double mean_price() const { return weight > 0.0 ? price / weight : 0.0; }
    double weight = 0.0;
    double price = 0.0;
  };

  void take_prices(double multiplier);
  void find_levels(const Support& support, const Box& box);
  double level(int item) const { return std::sqrt(slots_.rent(counts_[item]) + prices_[item]); }
  const Pool& pool_of(int item) const { return pools_[slots_.pool(counts_[item]) + 1]; }

  const Form& form_;
  const DenseCone& cone_;
  Gram& gram_;
  Slots slots_;

  // By item.
  std::vector<int> counts_;
  Vector prices_;  // in units of q
  Vector lifts_;   // the root times the level if it is pooled, and otherwise 0
  Vector item_slope_;

  Vector slope_;  // half the gradient of q
  double square_ = 0.0;
  double rounding_error_ = 0.0;
  double divisor_ = 1.0;
  bool divides_by_head_ = false;
  double priced_by_ = 0.0;  // what a unit of q costs
  double price_part_ = 0.0;
  double give_ = 0.0;
  std::vector<Claim> claims_;
  std::vector<Pool> pools_;  // the first is for no pool, and stays empty
  Vector levels_;            // by count, likewise
  std::vector<int> free_items_, free_pools_;
  Vector free_signs_, free_pooled_, free_slope_, free_pull_;
};

}  // namespace conecut::bcc::cardinality
