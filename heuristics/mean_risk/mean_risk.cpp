#include "heuristics/mean_risk/mean_risk.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "conecut/plugins.hpp"
#include "cones/norm_view.hpp"

namespace conecut::heuristics {
namespace {

// Scaling a model leaves relative errors far below this.
constexpr double match_tolerance = 1e-9;

bool matches(double a, double b) {
  return std::abs(a - b) <= match_tolerance * std::max(1.0, std::min(std::abs(a), std::abs(b)));
}

/// The cost of a unit of the cone's head, or zero unless that is one continuous column.
double price_of_risk(const Problem& problem, const Cone& cone) {
  const auto head = problem.cone_rows[cone.start];
  if (as_norm(cone.kind) != plain_norm || head.size() != 1 || problem.integer[head[0].index]) return 0.0;
  return problem.cost[head[0].index] / head[0].value;
}

std::optional<Cone> largest_priced_cone(const Problem& problem) {
  std::optional<Cone> largest;
  for (const Cone& cone : problem.cones) {
    if (price_of_risk(problem, cone) > 0.0 && (!largest || cone.size > largest->size)) largest = cone;
  }
  return largest;
}

/// The asset whose deviation a cone row is: the row must vanish when the asset is not held.
std::optional<AssetColumns> asset_of(const Problem& problem, int cone_row,
                                     const std::vector<presolve::SwitchedRange>& ranges) {
  if (problem.cone_rows[cone_row].size() != 1) return std::nullopt;
  const auto [column, scale] = problem.cone_rows[cone_row][0];
  const double root = -problem.cone_offset[cone_row] / scale;
  const presolve::SwitchedRange& range = ranges[column];
  if (!range.has_indicator() || !std::isfinite(range.full)) return std::nullopt;
  AssetColumns asset{range.indicator.column, range.indicator.scale > 0.0 ? 1.0 : 0.0, column, range.off, range.full};
  if (asset.indicator == column && root > 0.5) asset = {column, 0.0, column, 1.0, 0.0};
  return matches(asset.empty, root) ? std::optional(asset) : std::nullopt;
}

Asset terms_of(const Problem& problem, const AssetColumns& columns, double deviation) {
  const double span = columns.full - columns.empty;
  const double loss = problem.cost[columns.amount] * span;
  const double variance = deviation * span * deviation * span;
  // With a charge as large as the net gain, an asset is never worth holding in part.
  if (columns.amount == columns.indicator) return {std::abs(loss), loss - std::abs(loss), variance};
  return {problem.cost[columns.indicator] * (2.0 * columns.on - 1.0), loss, variance};
}

/// The tightest limit among the rows that count all the assets held.
int holding_limit(std::span<const presolve::CountingRow> rows, int assets) {
  double limit = assets;
  for (const presolve::CountingRow& row : rows) {
    if (std::ssize(row.sizes) == assets && row.is_uniform()) limit = std::min(limit, row.count().upper);
  }
  return static_cast<int>(std::max(limit, 0.0));
}

double cone_entry(const Problem& problem, int cone_row, std::span<const double> x) {
  return dot(problem.cone_rows[cone_row], x) + problem.cone_offset[cone_row];
}

constexpr std::int64_t work_per_row_seen = 10;
constexpr std::int64_t work_per_asset = 1000;  // a few sorts

/// Solves the mean-risk problem within a model, once. The point is optimal when the model has nothing else.
class MeanRisk final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  /// The cuts find the same point about as soon, so it runs only on request.
  explicit MeanRisk(const PluginOptions& options) : is_due_(options.forced()) {}

  void search(NodeView& node) override {
    const Problem& problem = node.problem();
    if (!std::exchange(is_due_, false) || problem.num_cones() == 0) return;
    node.charge(work_per_row_seen * (problem.num_rows() + problem.cone_rows.size()));
    const std::optional<MeanRiskStructure> structure = recognize_mean_risk(node.structure(), node.x());
    if (!structure) return;

    node.charge(work_per_asset * std::ssize(structure->columns));
    const Holdings holdings = limited_holdings(structure->relaxation, structure->limit);
    const std::vector<double> point = with_holdings(problem, *structure, holdings, node.x());
    const bool taken = node.submit(point);
    // Other constraints may ask for other amounts, and the columns outside the structure still have stale values.
    const bool is_whole_problem =
        problem.num_cones() == 1 && problem.num_columns() <= 2 * std::ssize(holdings.held) + 1;
    if (!taken && problem.objective(point) >= node.incumbent_objective()) return;
    if (!taken || !is_whole_problem) node.complete(point);
  }

 private:
  bool is_due_;
};

}  // namespace

std::optional<MeanRiskStructure> recognize_mean_risk(const presolve::Structure& known, std::span<const double> x) {
  const Problem& problem = known.problem();
  const std::optional<Cone> cone = largest_priced_cone(problem);
  if (!cone) return std::nullopt;
  const double price = price_of_risk(problem, *cone);
  const auto ranges = presolve::switched_ranges(known, problem.lower, problem.upper);

  MeanRiskStructure structure;
  structure.cone = *cone;
  std::vector<double> signs(problem.num_columns());
  for (int row = cone->start + 1; row < cone->start + cone->size; ++row) {
    const std::optional<AssetColumns> asset = asset_of(problem, row, ranges);
    if (asset && signs[asset->indicator] == 0.0) {
      signs[asset->indicator] = asset->on == 1.0 ? 1.0 : -1.0;
      structure.columns.push_back(*asset);
      structure.relaxation.assets.push_back(terms_of(problem, *asset, price * problem.cone_rows[row][0].value));
    } else {
      const double deviation = price * cone_entry(problem, row, x);
      structure.relaxation.base_variance += deviation * deviation;
    }
  }
  const int assets = static_cast<int>(structure.columns.size());
  if (2 * assets < cone->size) return std::nullopt;
  structure.limit = holding_limit(known.counting_rows(signs), assets);
  return structure;
}

std::vector<double> with_holdings(const Problem& problem, const MeanRiskStructure& structure, const Holdings& holdings,
                                  std::span<const double> x) {
  std::vector<double> point(x.begin(), x.end());
  for (int j = 0; j < std::ssize(structure.columns); ++j) {
    const AssetColumns& asset = structure.columns[j];
    point[asset.amount] = std::lerp(asset.empty, asset.full, holdings.amount[j]);
    point[asset.indicator] = holdings.held[j] ? asset.on : 1.0 - asset.on;
  }
  const Cone& cone = structure.cone;
  double squares = 0.0;
  for (int row = cone.start + 1; row < cone.start + cone.size; ++row) {
    const double entry = cone_entry(problem, row, point);
    squares += entry * entry;
  }
  const auto [head, scale] = problem.cone_rows[cone.start][0];
  const double lowest = (std::sqrt(squares) - problem.cone_offset[cone.start]) / scale;
  point[head] = std::clamp(lowest, problem.lower[head], problem.upper[head]);
  return point;
}

PluginRecipe mean_risk_heuristic() { return recipe_for<Heuristic, MeanRisk>("mean_risk"); }

}  // namespace conecut::heuristics
