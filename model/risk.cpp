#include "conecut/risk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "conecut/error.hpp"

namespace conecut::risk {
namespace {

// Lets probabilities pass that were rounded to single precision.
constexpr double probability_tolerance = 1e-6;
// Squares of returns stay finite, so that nothing is refused once the model has begun to change.
constexpr double largest_return = 1e100;
// Relative to the largest deviation: what rounding leaves of an asset that is a combination of others.
constexpr double negligible_deviation = 1e-12;

void require_order(double p) {
  if (!(p >= 1.0)) throw ModelError(fmt::format("p must be at least 1, not {}", p));
}

void require_alpha(double alpha) {
  if (!(alpha > 0.0 && alpha < 1.0)) throw ModelError(fmt::format("alpha must be above 0 and below 1, not {}", alpha));
}

void require_beta(double beta) {
  if (!(beta >= 0.0 && beta < infinity)) throw ModelError(fmt::format("beta must be finite and >= 0, not {}", beta));
}

void require_holdings(const Model& model, std::span<const Variable> holdings) {
  if (holdings.empty()) throw ModelError("holdings is empty");
  for (std::size_t i = 0; i < holdings.size(); ++i) {
    try {
      model.index_of(holdings[i]);
    } catch (const ModelError&) {
      throw ModelError(fmt::format("holdings[{}] is not a variable of this model", i));
    }
  }
}

void require_returns(const std::vector<std::vector<double>>& returns, std::size_t assets) {
  if (returns.empty()) throw ModelError("returns has no scenario");
  for (std::size_t j = 0; j < returns.size(); ++j) {
    if (returns[j].size() != assets) {
      throw ModelError(fmt::format("returns[{}] has {} entries for {} holdings", j, returns[j].size(), assets));
    }
    for (std::size_t i = 0; i < assets; ++i) {
      if (std::abs(returns[j][i]) <= largest_return) continue;
      throw ModelError(fmt::format("returns[{}][{}] must be a number of size at most {}, not {}", j, i, largest_return,
                                   returns[j][i]));
    }
  }
}

std::vector<double> checked_probabilities(const Scenarios& scenarios) {
  const std::size_t count = scenarios.returns.size();
  std::vector<double> probabilities = scenarios.probabilities;
  if (probabilities.empty()) {
    probabilities.assign(count, 1.0 / static_cast<double>(count));
    return probabilities;
  }
  if (probabilities.size() != count) {
    throw ModelError(fmt::format("probabilities has {} entries for {} scenarios", probabilities.size(), count));
  }
  for (std::size_t j = 0; j < count; ++j) {
    if (probabilities[j] > 0.0) continue;
    throw ModelError(fmt::format("probabilities[{}] must be positive, not {}", j, probabilities[j]));
  }
  const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (std::abs(total - 1.0) > probability_tolerance) {
    throw ModelError(fmt::format("probabilities must sum to 1, not {}", total));
  }
  for (double& probability : probabilities) probability /= total;
  return probabilities;
}

double inner_product(const std::vector<double>& left, const std::vector<double>& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

/// The rows of R in columns = QR, by modified Gram-Schmidt. Unlike Cholesky's method it takes dependent columns.
std::vector<std::vector<double>> triangular_factor(std::vector<std::vector<double>> columns, double negligible) {
  std::vector<std::vector<double>> rows;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const double length = std::sqrt(inner_product(columns[k], columns[k]));
    if (length <= negligible) continue;
    for (double& entry : columns[k]) entry /= length;
    std::vector<double>& row = rows.emplace_back(columns.size());
    row[k] = length;
    for (std::size_t i = k + 1; i < columns.size(); ++i) {
      const double along = row[i] = inner_product(columns[k], columns[i]);
      for (std::size_t j = 0; j < columns[i].size(); ++j) columns[i][j] -= along * columns[k][j];
    }
  }
  return rows;
}

/// The random loss of a portfolio. Construction checks the arguments, and leaves the model alone.
class Loss {
 public:
  Loss(const Model& model, const Scenarios& scenarios, std::span<const Variable> holdings)
      : returns_(scenarios.returns), holdings_(holdings), centre_(holdings.size()) {
    require_holdings(model, holdings);
    require_returns(returns_, holdings.size());
    probabilities_ = checked_probabilities(scenarios);
  }

  /// Subtracts the mean loss, and returns it.
  Expression centre() {
    // Summed as differences from one scenario, so that a riskless asset is left with exact zeros.
    for (std::size_t j = 0; j < returns_.size(); ++j) {
      for (std::size_t i = 0; i < centre_.size(); ++i) {
        centre_[i] += probabilities_[j] * (returns_[j][i] - returns_[0][i]);
      }
    }
    for (std::size_t i = 0; i < centre_.size(); ++i) centre_[i] += returns_[0][i];
    return -dot(centre_, holdings_);
  }

  /// Returns t >= ||(loss - threshold)+||. Each excess has one row and one entry of the norm, which is the shape from
  /// which the solver eliminates it.
  Variable add_tail(Model& model, const Expression& threshold, double p) const {
    const Variable bound = model.add_variable(0.0);
    const std::vector<Expression> units(holdings_.begin(), holdings_.end());
    std::vector<Expression> entries;
    entries.reserve(returns_.size());
    LinearConstraint row{{}, 0.0, infinity};
    const Expression nothing;
    Expression term;  // reused, as is the row: an allocation for each return would take most of the time
    for (std::size_t j = 0; j < returns_.size(); ++j) {
      row.expression = nothing;
      for (std::size_t i = 0; i < units.size(); ++i) {
        term = units[i];
        row.expression += term *= returns_[j][i] - centre_[i];
      }
      const Variable excess = model.add_variable(0.0);
      row.expression += threshold;
      row.expression += excess;
      model.add(row);
      entries.push_back(std::pow(probabilities_[j], 1.0 / p) * excess);
    }
    model.add(norm(std::move(entries), p) <= bound);
    return bound;
  }

  Expression add_higher_moment(Model& model, double p, double alpha) const {
    const Variable threshold = model.add_variable();
    return threshold + add_tail(model, threshold, p) / (1.0 - alpha);
  }

  /// Returns a bound on E loss^2, by a cone with at most one entry for each asset.
  Expression add_second_moment(Model& model) const {
    std::vector columns(holdings_.size(), std::vector<double>(returns_.size()));
    for (std::size_t j = 0; j < returns_.size(); ++j) {
      const double weight = std::sqrt(probabilities_[j]);
      for (std::size_t i = 0; i < columns.size(); ++i) columns[i][j] = weight * (returns_[j][i] - centre_[i]);
    }
    // In units of the largest moment of an asset, the cone is well scaled whatever the unit of the returns.
    double unit = 0.0;
    for (const auto& column : columns) unit = std::max(unit, inner_product(column, column));
    if (unit == 0.0) return 0.0;
    const double deviation = std::sqrt(unit);
    std::vector<Expression> entries;
    for (const auto& row : triangular_factor(std::move(columns), negligible_deviation * deviation)) {
      entries.push_back(dot(row, holdings_) / deviation);
    }
    const Variable bound = model.add_variable(0.0);
    model.add(rotated_cone(bound, 0.5, std::move(entries)));
    return unit * bound;
  }

 private:
  const std::vector<std::vector<double>>& returns_;
  std::span<const Variable> holdings_;
  std::vector<double> centre_;  // subtracted from each scenario's returns
  std::vector<double> probabilities_;
};

}  // namespace

Expression hmcr(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double alpha) {
  require_order(p);
  require_alpha(alpha);
  return Loss(model, scenarios, holdings).add_higher_moment(model, p, alpha);
}

Expression smcr(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double beta) {
  require_order(p);
  require_beta(beta);
  Loss loss(model, scenarios, holdings);
  const Expression mean = loss.centre();
  return mean + beta * loss.add_tail(model, 0.0, p);
}

Expression hmd(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double alpha) {
  require_order(p);
  require_alpha(alpha);
  Loss loss(model, scenarios, holdings);
  loss.centre();
  return loss.add_higher_moment(model, p, alpha);
}

Expression smd(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double beta) {
  require_order(p);
  require_beta(beta);
  Loss loss(model, scenarios, holdings);
  loss.centre();
  return beta * loss.add_tail(model, 0.0, p);
}

Expression cvar(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double alpha) {
  return hmcr(model, scenarios, holdings, 1.0, alpha);
}

Expression variance(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings) {
  Loss loss(model, scenarios, holdings);
  loss.centre();
  return loss.add_second_moment(model);
}

}  // namespace conecut::risk
