#include "presolve/lattice/substitution.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "cones/cone_type.hpp"

namespace conecut::presolve::lattice {
namespace {

constexpr double most_cost_ratio = 1e9;
constexpr int most_bits = 50, most_bits_beside_cones = 30;  // a cone may square them
constexpr double error_of_coefficient = 4e-16;

/// Of a form with real coefficients. What is left of terms that cancel is no more than their rounding, and counts as 0.
double real_value_at(std::span<const Entry> entries, const Vector& x) {
  long double sum = 0.0, size = 0.0;
  for (const auto& [index, value] : entries) {
    sum += value * static_cast<long double>(x[index]);
    size += std::abs(value * static_cast<long double>(x[index]));
  }
  return std::abs(sum) <= error_of_coefficient * size ? 0.0 : static_cast<double>(sum);
}

class Substitution {
 public:
  Substitution(const Problem& problem, std::span<const Block> blocks, double tolerance)
      : problem_(problem), blocks_(blocks), tolerance_(tolerance), places_(problem.num_columns()) {
    result_.postsolve = Postsolve(problem.num_columns());
    for (int b = 0; b < std::ssize(blocks); ++b) {
      for (int k = 0; k < std::ssize(blocks[b].columns); ++k) places_[blocks[b].columns[k]] = {b, k};
    }
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (places_[j].block >= 0) continue;
      places_[j].index = result_.postsolve.keep(j);
      result_.problem.add_column(0.0, problem.lower[j], problem.upper[j], problem.integer[j]);
    }
    for (const Block& block : blocks) add_weights(block);
  }

  Result run() && {
    std::vector<Entry> costs;
    for (int j = 0; j < problem_.num_columns(); ++j) {
      if (problem_.cost[j] != 0.0) costs.push_back({j, problem_.cost[j]});
    }
    const Affine objective = image_of(costs);
    for (const auto& [column, cost] : objective.terms) result_.problem.cost[column] = cost;
    result_.problem.cost_offset = problem_.cost_offset + objective.constant;
    for (int i = 0; i < problem_.num_rows(); ++i) {
      add_row(image_of(problem_.rows[i]), problem_.row_lower[i], problem_.row_upper[i]);
    }
    for (const Block& block : blocks_) {
      for (const int j : block.columns) add_bounds(j);
    }
    for (const Cone& cone : problem_.cones) {
      for (int i = cone.start; i < cone.start + cone.size; ++i) {
        const Affine entry = image_of(problem_.cone_rows[i]);
        result_.problem.add_cone_row(entry.terms, entry.constant + problem_.cone_offset[i]);
      }
      finish_cone(result_.problem, cone.kind, ConeShape::parameters_of(problem_, cone));
    }
    return std::move(result_);
  }

 private:
  struct Place {
    int block = -1;
    int index = 0;  // within the block, or else among the new columns
  };

  void add_weights(const Block& block) {
    const auto& [columns, basis] = block;
    first_weights_.push_back(result_.problem.num_columns());
    std::vector<std::vector<Entry>> definitions(columns.size());
    for (std::size_t k = 0; k < basis.vectors().size(); ++k) {
      std::vector<Term> coordinate;
      Affine form;
      for (int i = 0; i < std::ssize(columns); ++i) {
        const Integer value = basis.coordinates()[k][i];
        if (value == 0) continue;
        coordinate.push_back({i, value});
        form.terms.push_back({columns[i], static_cast<double>(value)});
      }
      form.constant = -static_cast<double>(value_at(coordinate, basis.origin()));
      const int weight = result_.postsolve.add_variable(std::move(form));
      result_.problem.add_column(0.0, -infinity, infinity, true);
      for (std::size_t i = 0; i < columns.size(); ++i) {
        if (basis.vectors()[k][i] != 0) definitions[i].push_back({weight, static_cast<double>(basis.vectors()[k][i])});
      }
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const auto origin = static_cast<double>(basis.origin()[i]);
      result_.postsolve.record(Postsolve::Action::assign, columns[i], origin, definitions[i]);
    }
  }

  Affine image_of(std::span<const Entry> entries) const {
    Affine image;
    std::map<int, std::vector<Entry>> parts;
    for (const auto& [j, value] : entries) {
      const auto [block, index] = places_[j];
      (block < 0 ? image.terms : parts[block]).push_back({index, value});
    }
    for (const auto& [block, entries_in_block] : parts) {
      const std::span<const Entry> part = entries_in_block;
      const std::optional<IntegerForm> form = integer_form(part);
      const auto at = [&](const Vector& x) {
        return form ? static_cast<double>(value_at(form->terms, x)) / form->scale : real_value_at(part, x);
      };
      image.constant += at(blocks_[block].basis.origin());
      int column = first_weights_[block];
      for (const Vector& vector : blocks_[block].basis.vectors()) {
        if (const double value = at(vector); value != 0.0) image.terms.push_back({column, value});
        ++column;
      }
    }
    return image;
  }

  void add_bounds(int j) {
    const Entry column{j, 1.0};
    const double lower = std::ceil(problem_.lower[j] - tolerance_), upper = std::floor(problem_.upper[j] + tolerance_);
    add_row(image_of({&column, 1}), lower, upper);
  }

  void add_row(const Affine& form, double lower, double upper) {
    Problem& reduced = result_.problem;
    lower -= form.constant;
    upper -= form.constant;
    const double error = tolerance_ + error_of_coefficient * std::abs(form.constant);
    if ((lower == -infinity && upper == infinity) || (form.terms.empty() && lower <= error && upper >= -error)) return;
    if (form.terms.size() != 1 || form.terms[0].index < first_weights_.front()) {
      reduced.add_row(form.terms, lower, upper);
      return;
    }
    const auto [column, value] = form.terms[0];
    const double margin = error / std::max(1.0, std::abs(value));
    if (value < 0.0) std::swap(lower, upper);
    reduced.lower[column] = std::max(reduced.lower[column], std::ceil(lower / value - margin) + 0.0);
    reduced.upper[column] = std::min(reduced.upper[column], std::floor(upper / value + margin));
    if (reduced.lower[column] > reduced.upper[column]) result_.infeasible = true;
  }

  const Problem& problem_;
  std::span<const Block> blocks_;
  double tolerance_;
  std::vector<Place> places_;       // by column
  std::vector<int> first_weights_;  // by block
  Result result_;
};

}  // namespace

bool Block::is_moderate_for(const Problem& problem) const {
  const Integer largest = Integer{1} << (problem.num_cones() > 0 ? most_bits_beside_cones : most_bits);
  const auto is_small = [largest](const Vector& vector) {
    return std::ranges::all_of(vector, [largest](Integer entry) { return magnitude(entry) <= largest; });
  };
  // The costs of the block are summed, and one that is far above the others would leave nothing of them.
  double least_cost = infinity, largest_cost = 0.0;
  for (const double cost : problem.cost) least_cost = cost == 0.0 ? least_cost : std::min(least_cost, std::abs(cost));
  for (const int j : columns) largest_cost = std::max(largest_cost, std::abs(problem.cost[j]));
  return largest_cost <= most_cost_ratio * least_cost && is_small(basis.origin()) &&
         std::ranges::all_of(basis.vectors(), is_small) && std::ranges::all_of(basis.coordinates(), is_small);
}

Result substitute(const Problem& problem, std::span<const Block> blocks, double tolerance) {
  return Substitution(problem, blocks, tolerance).run();
}

bool drop_idle_vectors(std::span<Block> blocks, const Problem& substituted) {
  std::vector<bool> has_entry(substituted.num_columns());
  for (const SparseRows* rows : {&substituted.rows, &substituted.cone_rows}) {
    for (int i = 0; i < rows->size(); ++i) {
      for (const Entry& term : (*rows)[i]) has_entry[term.index] = true;
    }
  }
  bool dropped = false;
  int j = substituted.num_columns();
  for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) {
    for (int k = static_cast<int>(block->basis.vectors().size()); k-- > 0;) {
      --j;
      const bool is_free = substituted.lower[j] == -infinity && substituted.upper[j] == infinity;
      if (has_entry[j] || substituted.cost[j] != 0.0 || !is_free) continue;
      block->basis.drop(k);
      dropped = true;
    }
  }
  return dropped;
}

}  // namespace conecut::presolve::lattice
