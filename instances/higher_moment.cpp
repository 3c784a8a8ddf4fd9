// The portfolios (4.1) and (5.4) of Soberanis, "Risk optimization with p-order conic constraints".

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "conecut/error.hpp"
#include "conecut/risk.hpp"
#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

constexpr int scenario_sectors = 5;
constexpr double most_returns = 5e6;
// Returns are multiples of the inverse, and so are short in a file.
constexpr double steps_per_unit = 1e5;

/// Student's t with four degrees of freedom, scaled to variance 1. Bailey's polar method needs only square roots for
/// it, which are the same on every platform.
double heavy_tailed(Random& random) {
  constexpr int radius = 1'000'000;
  while (true) {
    const double u = random.integer(-radius, radius);
    const double v = random.integer(-radius, radius);
    const double squared = u * u + v * v;
    const double length = std::sqrt(squared);
    if (length > 0.0 && length < radius) return u * std::sqrt(2.0 * (radius / length - 1.0) / squared);
  }
}

/// The mean of a share's move over ten days, and its deviations by source.
struct Share {
  explicit Share(Random& random)
      : drift(random.thousandths(-2, 4)),
        market(random.thousandths(15, 40)),
        sector(random.thousandths(10, 30)),
        own(random.thousandths(25, 65)) {}

  double drift;
  double market;
  double sector;
  double own;
};

Expression add_measure(Model& model, const risk::Scenarios& scenarios, std::span<const Variable> weight,
                       const Shape& shape) {
  if (shape.measure == "hmcr") return risk::hmcr(model, scenarios, weight, shape.order, shape.alpha);
  if (shape.measure == "smcr") return risk::smcr(model, scenarios, weight, shape.order, shape.beta);
  if (shape.measure == "hmd") return risk::hmd(model, scenarios, weight, shape.order, shape.alpha);
  if (shape.measure == "smd") return risk::smd(model, scenarios, weight, shape.order, shape.beta);
  if (shape.measure == "cvar") return risk::cvar(model, scenarios, weight, shape.alpha);
  if (shape.measure == "variance") return risk::variance(model, scenarios, weight);
  throw ModelError("--measure must be hmcr, smcr, hmd, smd, cvar or variance, not '" + shape.measure + "'");
}

std::vector<double> mean_returns(const risk::Scenarios& scenarios) {
  std::vector<double> means(scenarios.returns[0].size());
  for (const auto& returns : scenarios.returns) {
    for (std::size_t i = 0; i < means.size(); ++i) means[i] += returns[i];
  }
  for (double& mean : means) mean /= static_cast<double>(scenarios.returns.size());
  return means;
}

//   minimise    the measure of -return'weight
//   subject to  sum(weight) = 1,  E return'weight >= least return,  weight >= 0
//   and, with a limit,  weight <= held,  sum(held) <= limit,  held binary
Model least_risk(int count, std::uint64_t seed, const Shape& shape, int limit) {
  if (shape.assets < 1) throw ModelError("--assets must be 1 or more");
  if (shape.assets > most_returns / count) throw ModelError("--assets times --size must be at most 5000000");
  if (limit < 0) throw ModelError("--holdings must be 0 or more");
  if (!std::isfinite(shape.least_return)) throw ModelError("--least-return must be finite");
  const risk::Scenarios scenarios = ten_day_returns(count, shape.assets, seed);
  const std::vector<double> means = mean_returns(scenarios);

  Model model;
  std::vector<Variable> held(limit > 0 ? shape.assets : 0);
  for (Variable& each : held) each = model.add_binary();
  const std::vector<Variable> weight = model.add_variables(shape.assets, 0.0);
  model.add(sum(weight) == 1.0);
  const double within_reach = std::floor(std::ranges::max(means) * steps_per_unit) / steps_per_unit;
  model.add(dot(means, weight) >= std::min(shape.least_return, within_reach));
  for (std::size_t i = 0; i < held.size(); ++i) model.add(weight[i] <= held[i]);
  if (limit > 0) model.add(sum(held) <= limit);
  model.minimize(add_measure(model, scenarios, weight, shape));
  return model;
}

}  // namespace

risk::Scenarios ten_day_returns(int scenarios, int assets, std::uint64_t seed) {
  Random random(seed);
  std::vector<Share> shares;
  shares.reserve(assets);
  for (int i = 0; i < assets; ++i) shares.emplace_back(random);
  risk::Scenarios drawn{std::vector(scenarios, std::vector<double>(assets))};
  std::vector<double> sector(scenario_sectors);
  for (std::vector<double>& returns : drawn.returns) {
    const double market = heavy_tailed(random);
    for (double& each : sector) each = heavy_tailed(random);
    for (int i = 0; i < assets; ++i) {
      const Share& share = shares[i];
      const double common = share.drift + share.market * market + share.sector * sector[i % scenario_sectors];
      const double move = common + share.own * heavy_tailed(random);
      // Close to exp(move), and like it positive: no share loses more than its price.
      const double growth = move + std::sqrt(1.0 + move * move);
      returns[i] = std::round((growth - 1.0) * steps_per_unit) / steps_per_unit;
    }
  }
  return drawn;
}

Model higher_moment(int scenarios, std::uint64_t seed, const Shape& shape) {
  return least_risk(scenarios, seed, shape, 0);
}

Model higher_moment_cardinality(int scenarios, std::uint64_t seed, const Shape& shape) {
  return least_risk(scenarios, seed, shape, shape.holdings);
}

}  // namespace conecut::instances
