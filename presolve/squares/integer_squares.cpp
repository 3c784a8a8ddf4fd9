// Between two integers, a square may be raised to its secant. For a binary that is a linear term.

#include <algorithm>
#include <cmath>
#include <iterator>

#include "model/validation.hpp"
#include "presolve/numerics.hpp"
#include "presolve/squares/cone_editor.hpp"
#include "presolve/squares/product_cliques.hpp"
#include "presolve/squares/squares.hpp"
#include "presolve/structure/binary_symmetric/binary_squares.hpp"

namespace conecut::presolve::squares {
namespace {

constexpr double most_secants = 6;
constexpr double largest_centre = 1e4;  // beyond it, the constants of the secants would cost digits
/// With more products and cliques than this for each binary, their columns cost more and bound less than a shifted
/// diagonal.
constexpr double most_products_per_binary = 4;
constexpr double least_shifted_share = 0.02;  // of the squared coefficients; less is not worth a dense factor

double squared_coefficients(std::span<const Affine> forms) {
  double sum = 0.0;
  for (const Affine& form : forms) {
    for (const Entry& term : form.terms) sum += term.value * term.value;
  }
  return sum;
}

/// Rewrites a quadric with a constant head as  squares of `rest_` + `linear_` <= first * second.
class Rewriting {
 public:
  Rewriting(ConeEditor& editor, Quadric quadric)
      : editor_(editor), problem_(editor.problem()), quadric_(std::move(quadric)) {}

  /// Returns whether it has added a tighter cone.
  bool run() {
    std::vector<Affine> binary;
    const auto is_binary_term = [this](const Entry& term) { return is_binary(problem_, term.index); };
    for (Affine& form : quadric_.rest)
      (std::ranges::all_of(form.terms, is_binary_term) ? binary : rest_).push_back(std::move(form));
    const std::vector<int> coupled = columns_of(rest_);
    for (const Square& square : quadric_.squares) {
      if (is_binary(problem_, square.column)) {
        binary.push_back(square.root());
      } else if (std::ranges::binary_search(coupled, square.column) || !take_secants(square)) {
        rest_.push_back(square.root());
      }
    }
    if (!binary.empty()) take_binaries(binary);
    if (!has_gained_) return false;
    const double scale = quadric_.second.constant;
    double size = std::abs(linear_.constant) + quadric_.constant;
    for (const Entry& term : linear_.terms) size += std::abs(term.value);
    linear_.constant += quadric_.constant - roundoff * size;  // a point on the boundary must stay inside
    rest_.insert(rest_.begin(), {quadric_.first.add(-1.0 / scale, linear_), Affine{{}, 0.5 * scale}});
    editor_.add({rotated_norm.kind(), std::move(rest_)});
    return true;
  }

 private:
  /// A wide column has the secants near the centre, and keeps its parabola for the rest.
  bool take_secants(const Square& square) {
    const double lower = problem_.lower[square.column], upper = problem_.upper[square.column];
    const double middle = std::clamp(std::round(square.centre), lower, upper);
    if (std::max(std::abs(square.centre), std::abs(middle)) > largest_centre || lower >= upper) return false;
    const double first = std::max(lower, std::min(middle - most_secants / 2, upper - most_secants));
    const double last = std::min(upper, first + most_secants);
    const Square unit{square.column, 1.0, square.centre};
    const int height =
        first == lower && last == upper ? editor_.add_square(unit.root()) : editor_.add_epigraph({unit.root()}, 0.0);
    add_secants(unit, height, first, last);
    linear_.terms.push_back({height, square.weight});
    return has_gained_ = true;
  }

  void take_binaries(const std::vector<Affine>& forms) {
    const binary_symmetric::BinarySquares sum(forms);
    const auto binaries = static_cast<double>(columns_of(forms).size());
    const auto cover = sum.num_products() > 0 && sum.rest().size() > 1
                           ? cover_by_cliques(sum.products(), most_products_per_binary * binaries)
                           : std::nullopt;
    if (cover) {
      linear_.add(1.0, sum.beside_products());
      for (const ProductClique& clique : cover->cliques) take_clique(clique);
      for (const Product& product : cover->products) linear_.terms.push_back(editor_.product_term(product));
    } else if (squared_coefficients(sum.rest()) < (1.0 - least_shifted_share) * squared_coefficients(forms)) {
      linear_.add(1.0, sum.linear());
      std::ranges::copy(sum.rest(), std::back_inserter(rest_));
    } else {
      std::ranges::copy(forms, std::back_inserter(rest_));
      return;
    }
    has_gained_ = true;
  }

  /// The secants of the square of its count are Padberg's clique inequalities, which imply McCormick's.
  void take_clique(const ProductClique& clique) {
    double most = 0.0;
    for (const auto& [column, multiple] : clique.members) {
      most += multiple;
      linear_.terms.push_back({column, -0.5 * clique.weight * multiple * multiple});
    }
    const int count = editor_.add_sum({clique.members}, most), height = editor_.add_square(Affine::of_column(count));
    add_secants({count, 1.0, 0.0}, height, 0.0, most);
    linear_.terms.push_back({height, 0.5 * clique.weight});
  }

  void add_secants(const Square& square, int height, double first, double last) {
    for (int step = 0; first + step < last; ++step) {
      const double z = first + step;
      require_nonnegative(
          problem_, Affine::of_column(height).add(-1.0, secant(square.column, z, square.at(z), square.at(z + 1.0))));
    }
  }

  ConeEditor& editor_;
  Problem& problem_;
  Quadric quadric_;
  std::vector<Affine> rest_;
  Affine linear_;
  bool has_gained_ = false;
};

bool has_integer_entry(const Problem& problem, const Cone& cone) {
  const auto is_integer = [&](const Entry& term) -> bool { return problem.integer[term.index]; };
  for (int i = cone.start + norm_of(cone.kind).heads; i < cone.start + cone.size; ++i) {
    if (!problem.cone_rows[i].empty() && std::ranges::all_of(problem.cone_rows[i], is_integer)) return true;
  }
  return false;
}

}  // namespace

int tighten_over_integers(Result& presolved, const Settings& settings) {
  if (!settings.wants_hulls) return 0;
  const Problem& problem = presolved.problem;
  ConeEditor editor(presolved);
  std::vector<bool> is_left;  // found when first needed
  for (int k = 0; k < problem.num_cones() && !(settings.should_stop && settings.should_stop()); ++k) {
    if (!as_norm(problem.cones[k].kind) || !has_integer_entry(problem, problem.cones[k])) continue;
    if (is_left.empty()) is_left = cones_left_to_master(problem, settings);
    if (is_left[k]) continue;
    Quadric quadric = quadric_of(problem, problem.cones[k]);
    if (quadric.has_constant_head() && quadric.second.constant > 0.0 && Rewriting(editor, std::move(quadric)).run())
      editor.remove(k);
  }
  const int tightened = editor.finish();
  if (tightened > 0) tidy(presolved, settings);
  return tightened;
}

}  // namespace conecut::presolve::squares
