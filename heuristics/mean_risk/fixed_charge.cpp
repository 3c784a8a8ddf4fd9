// Since sqrt(v) is the least of v / 2t + t / 2 over t > 0, the assets are independent once the risk t is given. Each is
// held from some risk on, and held in full from another, so one sweep over these risks finds the optimum.
//
// Atamtürk and Jeon (Proposition 5) also try the prefixes of one order, that of (charge + loss) / variance. The sweep
// has the same order for assets that enter in full, and also places rightly those that enter with a fraction.

#include "heuristics/mean_risk/fixed_charge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "conecut/problem.hpp"

namespace conecut::heuristics {
namespace {

// The choice under a limit usually repeats after two or three rounds.
constexpr int most_choices = 10;

/// The objective over a range of risks t: variance / 2t + (1 - relief) t / 2 + constant.
struct Piece {
  double variance = 0.0;
  double relief = 0.0;
  double constant = 0.0;
  int fractions = 0;  ///< assets that are held in part

  void add(const Piece& change) {
    variance += change.variance;
    constant += change.constant;
    fractions += change.fractions;
    relief = fractions == 0 ? 0.0 : relief + change.relief;  // sheds the rounding errors
  }
  double best_risk(double low, double high) const {
    return relief < 1.0 ? std::clamp(std::sqrt(variance / (1.0 - relief)), low, high) : high;
  }
  double at(double risk) const {
    return (variance > 0.0 ? variance / (2.0 * risk) : 0.0) + (1.0 - relief) * risk / 2.0 + constant;
  }
};

struct Breakpoint {
  double risk = 0.0;
  Piece change;
};

/// An asset that pays for being held is always held, so its charge decides nothing.
double avoidable_charge(const Asset& asset) { return std::max(asset.charge, 0.0); }

/// The least risk at which the asset is worth holding.
double entry_risk(const Asset& asset) {
  const double charge = avoidable_charge(asset);
  if (charge + asset.loss >= 0.0) return infinity;
  if (2.0 * charge + asset.loss < 0.0) return 2.0 * charge * asset.variance / (asset.loss * asset.loss);
  return asset.variance / (-2.0 * (charge + asset.loss));
}

double best_amount(const Asset& asset, double risk) {
  if (asset.loss >= 0.0) return 0.0;
  return -asset.loss * risk >= asset.variance ? 1.0 : -asset.loss * risk / asset.variance;
}

std::vector<Breakpoint> sorted_breakpoints(const std::vector<Asset>& assets) {
  std::vector<Breakpoint> breakpoints;
  for (const Asset& asset : assets) {
    const double entry = entry_risk(asset);
    if (entry == infinity) continue;
    const double full = asset.variance / -asset.loss;
    if (entry >= full) {
      breakpoints.push_back({entry, {asset.variance, 0.0, avoidable_charge(asset) + asset.loss, 0}});
    } else {
      const double relief = asset.loss * asset.loss / asset.variance;
      breakpoints.push_back({entry, {0.0, relief, avoidable_charge(asset), 1}});
      breakpoints.push_back({full, {asset.variance, -relief, asset.loss, -1}});
    }
  }
  breakpoints.push_back({infinity, {}});
  std::ranges::stable_sort(breakpoints, {}, &Breakpoint::risk);
  return breakpoints;
}

double optimal_risk(const FixedChargeProblem& problem) {
  Piece piece{.variance = problem.base_variance};
  double low = 0.0;
  std::pair best{infinity, 0.0};
  for (const Breakpoint& next : sorted_breakpoints(problem.assets)) {
    if (next.risk > low) {
      const double risk = piece.best_risk(low, next.risk);
      best = std::min(best, {piece.at(risk), risk});
    }
    piece.add(next.change);
    low = next.risk;
  }
  return best.second;
}

/// What holding the asset adds to the objective at a given risk.
double contribution(const Asset& asset, double risk) {
  const double amount = best_amount(asset, risk);
  const double variance = asset.variance * amount * amount;
  return asset.charge + asset.loss * amount + (variance > 0.0 ? variance / (2.0 * risk) : 0.0);
}

/// The problem in which only the `limit` assets that do best at the given risk are worth holding.
FixedChargeProblem shortlist(FixedChargeProblem problem, int limit, double risk) {
  std::vector<int> order(problem.assets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int j) { return contribution(problem.assets[j], risk); });
  for (int rank = limit; rank < std::ssize(order); ++rank) problem.assets[order[rank]] = {};
  return problem;
}

}  // namespace

Holdings optimal_holdings(const FixedChargeProblem& problem) {
  const double risk = optimal_risk(problem);
  Holdings holdings;
  double variance = problem.base_variance;
  for (const Asset& asset : problem.assets) {
    const double amount = entry_risk(asset) <= risk ? best_amount(asset, risk) : 0.0;
    const bool held = amount > 0.0 || asset.charge < 0.0;
    holdings.held.push_back(held);
    holdings.amount.push_back(amount);
    holdings.objective += (held ? asset.charge : 0.0) + asset.loss * amount;
    variance += asset.variance * amount * amount;
  }
  holdings.risk = std::sqrt(variance);
  holdings.objective += holdings.risk;
  return holdings;
}

Holdings limited_holdings(const FixedChargeProblem& problem, int limit) {
  Holdings best = optimal_holdings(problem);
  if (std::count(best.held.begin(), best.held.end(), true) <= limit) return best;
  best.objective = infinity;
  for (int choice = 0; choice < most_choices; ++choice) {
    Holdings next = optimal_holdings(shortlist(problem, limit, best.risk));
    if (next.objective >= best.objective) break;
    best = std::move(next);
  }
  return best;
}

}  // namespace conecut::heuristics
