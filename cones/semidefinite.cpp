// The extreme rays of the dual cone are the matrices w w', which give the cuts  w'V w >= 0.

#include "cones/semidefinite.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace conecut {
namespace {

/// What a Cholesky factorisation may miss, for each unit of the order and relative to the diagonal.
constexpr double factor_rounding = 4e-16;
/// Of the most negative eigenvalue or of the largest dual one, for another to be worth a cut.
constexpr double least_violated_share = 0.02, least_dual_share = 1e-4;
/// Of a unit vector w. A smaller entry would only spoil the scaling of an LP, and any w gives a valid cut.
constexpr double least_entry = 1e-5;
/// Of the largest. Any more might be meant, and a solution might then lie far out.
constexpr double zero_eigenvalue = 4e-15;
constexpr int most_cuts = 12;
constexpr int largest_order_with_pair_cuts = 30;
/// From this order on, a few factorisations are far cheaper than the eigenvalues.
constexpr int large_order = 100;

bool is_definite(SquareMatrix matrix, double relative_shift, double shift) {
  for (int i = 0; i < matrix.order(); ++i) matrix(i, i) += relative_shift * matrix(i, i) + shift;
  return factor_if_definite(matrix);
}

/// Within rounding.
bool is_semidefinite(const SquareMatrix& matrix) {
  return is_definite(matrix, factor_rounding * matrix.order(), std::numeric_limits<double>::min());
}

/// Adds the dual vector of  factor * w w'.
void add_outer_product(double factor, std::span<const double> w, std::span<double> dual) {
  for (std::size_t i = 0, k = 0; i < w.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) dual[k++] += (i == j ? factor : 2.0 * factor) * w[i] * w[j];
  }
}

void append_outer_product(ConeType::Rays& cuts, std::span<const double> w) {
  for (int i = 0; i < std::ssize(w); ++i) {
    for (int j = 0; j <= i && std::abs(w[i]) > least_entry; ++j) {
      if (std::abs(w[j]) > least_entry) cuts.push(MatrixView::place(i, j), (i == j ? 1.0 : 2.0) * w[i] * w[j]);
    }
  }
  cuts.finish_row();
}

/// Visits the eigenvectors that make up most of a dual matrix.
void for_each_axis(std::span<const double> dual, auto visit) {
  SquareMatrix matrix = MatrixView::of_size(dual.size()).matrix_of_dual(dual);
  EigenSolver solver;
  const std::span<const double> values = solver.decompose(matrix);
  for (int k = matrix.order() - 1; k >= 0 && values[k] > least_dual_share * values.back(); --k) visit(matrix.column(k));
}

bool has_zero_diagonal(ConeType::Constants known, int i) {
  const std::optional<double> entry = known[MatrixView::place(i, i)];
  return entry && *entry <= 0.0;
}

/// A principal block of constants with a positive diagonal, and the vectors that it takes to zero.
class ConstantBlock {
 public:
  explicit ConstantBlock(ConeType::Constants known) : known_(known), order_(MatrixView::of_size(known.size()).order) {
    for (int i = 0; i < order_; ++i) {
      if (entry(i, i) > 0.0 && is_constant_beside(i)) indices_.push_back(i);
    }
    // On a unit diagonal, no eigenvalue is small for its units alone.
    const auto root = [this](int a) { return std::sqrt(entry(indices_[a], indices_[a])); };
    SquareMatrix matrix(static_cast<int>(indices_.size()));
    for (int a = 0; a < matrix.order(); ++a) {
      for (int b = 0; b <= a; ++b) matrix(a, b) = entry(indices_[a], indices_[b]) / (root(a) * root(b));
    }
    if (indices_.empty()) return;
    EigenSolver solver;
    const std::span<const double> values = solver.decompose(matrix);
    for (int k = 0; k < matrix.order() && values[k] < zero_eigenvalue * values.back(); ++k) {
      std::vector<double>& w = kernel_.emplace_back(order_);
      for (int a = 0; a < matrix.order(); ++a) w[indices_[a]] = matrix(a, k) / root(a);
    }
  }

  bool is_constant_beside(int i) const {
    return std::ranges::all_of(indices_, [&](int j) { return known_[MatrixView::place(i, j)].has_value(); });
  }
  const std::vector<std::vector<double>>& kernel() const { return kernel_; }
  /// Of a row that is constant beside the block.
  double product(int i, std::span<const double> w) const {
    double sum = 0.0;
    for (const int j : indices_) sum += entry(i, j) * w[j];
    return sum;
  }

 private:
  double entry(int i, int j) const { return known_[MatrixView::place(i, j)].value_or(0.0); }

  ConeType::Constants known_;
  int order_;
  std::vector<int> indices_;
  std::vector<std::vector<double>> kernel_;
};

class SemidefiniteCone final : public ConeType {
 public:
  bool allows(int size, In /*parameters*/) const override {
    return size >= 1 && MatrixView::of_size(size).size() == size;
  }
  Monotony monotony(int entry, In /*parameters*/) const override {
    return MatrixView::of_size(entry + 1).size() == entry + 1 ? Monotony::rising : Monotony::none;
  }
  bool propagates(In /*parameters*/) const override { return true; }
  double work(int size) const override {
    const double order = MatrixView::of_size(size).order;
    return order * order * (150.0 + order);
  }

  // The least m for which V + m D is semidefinite, where D has the largest scale of each row.
  double violation(In v, In scales, In /*parameters*/) const override {
    const MatrixView view = MatrixView::of_size(v.size());
    SquareMatrix matrix = view.matrix_of(scales);
    std::vector<double> roots(view.order);
    for (int i = 0; i < view.order; ++i) roots[i] = 1.0 / std::sqrt(std::ranges::max(matrix.column(i)));
    view.read(v, 1.0, matrix);
    for (int j = 0; j < view.order; ++j) {
      for (int i = 0; i < view.order; ++i) matrix(i, j) *= roots[i] * roots[j];
    }
    if (is_semidefinite(matrix)) return 0.0;
    for (const double shift : {1e-9, 1e-7}) {
      if (view.order >= large_order && is_definite(matrix, 0.0, shift)) return shift;
    }
    const double least = EigenSolver().eigenvalues(matrix).front();
    return least >= 0.0 ? 0.0 : -least;
  }

  bool separate(In v, Out cut, In /*parameters*/) const override {
    SquareMatrix matrix = MatrixView::of_size(v.size()).matrix_of(v);
    if (is_semidefinite(matrix) || !(EigenSolver().decompose(matrix).front() < 0.0)) return false;
    std::ranges::fill(cut, 0.0);
    add_outer_product(1.0, matrix.column(0), cut);
    return true;
  }

  void move_into_dual(Out dual, In /*parameters*/) const override {
    SquareMatrix matrix = MatrixView::of_size(dual.size()).matrix_of_dual(dual);
    if (is_semidefinite(matrix)) return;
    EigenSolver solver;
    const In values = solver.decompose(matrix);
    if (std::isnan(values[0])) return void(std::ranges::fill(dual, 0.0));
    // Each eigenvalue has an error in proportion to the largest.
    const double error = factor_rounding * matrix.order() * std::max(-values.front(), values.back());
    for (int i = 0; i < matrix.order(); ++i) dual[MatrixView::place(i, i)] += error;
    for (int k = 0; k < matrix.order() && values[k] < 0.0; ++k) add_outer_product(-values[k], matrix.column(k), dual);
  }

  // Each minor of order 2 has  V_ij^2 <= V_ii V_jj.
  void tighten(std::span<Interval> entries, In /*parameters*/) const override {
    // Keeps a division by a diagonal that is zero but for rounding from proving a huge bound.
    constexpr double margin = 1e-6, rounding = 1e-12;
    const int order = MatrixView::of_size(entries.size()).order;
    const auto diagonal = [&](int i) -> Interval& { return entries[MatrixView::place(i, i)]; };
    for (int i = 0; i < order; ++i) diagonal(i) = {0.0, std::max(diagonal(i).upper, 0.0)};
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j < i; ++j) {
        Interval &entry = entries[MatrixView::place(i, j)], &first = diagonal(i), &second = diagonal(j);
        const double least = std::max({entry.lower, -entry.upper, 0.0});
        first.lower = std::max(first.lower, least * least / (second.upper + margin));
        second.lower = std::max(second.lower, least * least / (first.upper + margin));
        const bool is_zero = first.upper == 0.0 || second.upper == 0.0;
        const double radius = is_zero ? 0.0 : (1.0 + rounding) * std::sqrt(first.upper * second.upper);
        entry = {-radius, radius};
      }
    }
    for (int i = 0; i < order; ++i) diagonal(i).upper = infinity;
  }

  void add_first_cuts(std::span<const Interval> ranges, Rays& cuts, In /*parameters*/) const override {
    const int order = MatrixView::of_size(ranges.size()).order;
    for (int i = 0; i < order; ++i) {
      const Entry diagonal{MatrixView::place(i, i), 1.0};
      cuts.append({&diagonal, 1});
      for (int j = 0; j < i && order <= largest_order_with_pair_cuts; ++j) {
        const int place = MatrixView::place(i, j);
        const auto add_pair = [&](double weight) {
          cuts.append(std::array{Entry{MatrixView::place(j, j), 1.0}, Entry{place, weight}, diagonal});
        };
        if (ranges[place].upper > 0.0) add_pair(-2.0);
        if (ranges[place].lower < 0.0) add_pair(2.0);
      }
    }
  }

  void add_tangents(In v, Rays& cuts, In /*parameters*/) const override {
    SquareMatrix matrix = MatrixView::of_size(v.size()).matrix_of(v);
    if (is_semidefinite(matrix)) return;
    EigenSolver solver;
    const In values = solver.decompose(matrix);
    for (int k = 0; k < std::min(matrix.order(), most_cuts) && values[k] < least_violated_share * values[0]; ++k)
      append_outer_product(cuts, matrix.column(k));
  }

  void add_extreme_rays(In dual, Rays& cuts, In /*parameters*/) const override {
    for_each_axis(dual, [&cuts](Out w) { append_outer_product(cuts, w); });
  }

  // With w split into its largest entry, at i, and a rest u, the cuts for all values of that entry together say
  // V_ii (u'V u) >= (V_i u)^2.
  void add_rotated_cones(In dual, SparseRows& triples, In /*parameters*/) const override {
    for_each_axis(dual, [&triples](Out u) {
      const auto i =
          static_cast<int>(std::ranges::max_element(u, {}, [](double value) { return std::abs(value); }) - u.begin());
      u[i] = 0.0;
      triples.append(std::array{Entry{MatrixView::place(i, i), 0.5}});
      append_outer_product(triples, u);
      for (int j = 0; j < std::ssize(u); ++j) {
        if (std::abs(u[j]) > least_entry) triples.push(MatrixView::place(i, j), u[j]);
      }
      triples.finish_row();
    });
  }

  // A zero on the diagonal makes its row zero, and a row with no other entry is a cone of its own.
  bool find_face(Constants known, Face face, In /*parameters*/) const override {
    const int order = MatrixView::of_size(known.size()).order;
    bool is_restricted = false;
    for (int i = 0; i < order; ++i) {
      bool stands_alone = true;
      for (int j = 0; j < order && stands_alone; ++j) stands_alone = j == i || known[MatrixView::place(i, j)] == 0.0;
      if (!stands_alone && !has_zero_diagonal(known, i)) continue;
      is_restricted = true;
      for (int j = 0; j < order; ++j) face[MatrixView::place(i, j)] = Interval{0.0, j == i ? infinity : 0.0};
    }
    return is_restricted;
  }

  // On a face the dual need not be attained, but tiny additions to the other diagonals and a huge one come close.
  void complete_dual(Constants known, Out dual, In /*parameters*/) const override {
    constexpr double least_weight = 1e-9;
    const int order = MatrixView::of_size(known.size()).order;
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j < order && has_zero_diagonal(known, i); ++j) {
        const double size = 0.5 * std::abs(dual[MatrixView::place(i, j)]);
        if (j == i || size == 0.0) continue;
        const double weight = has_zero_diagonal(known, j) ? 1.0 : least_weight;
        dual[MatrixView::place(j, j)] += weight * size;
        dual[MatrixView::place(i, i)] += size / weight;
      }
    }
  }

  // Where a block of constants has  B w = 0,  each other row needs  V_i w = 0.  If that is some g instead, the form at
  // w - (g / T) e_i  is at most  -g^2 / T  for any  V_ii <= T.
  bool separate_constants(Constants known, double farthest, Out cut, In /*parameters*/) const override {
    const int order = MatrixView::of_size(known.size()).order;
    const ConstantBlock block(known);
    std::vector<double> best;
    double largest = 0.0;
    for (int i = 0; i < order; ++i) {
      if (known[MatrixView::place(i, i)] || !block.is_constant_beside(i)) continue;
      for (const std::vector<double>& w : block.kernel()) {
        const double miss = block.product(i, w);
        if (std::abs(miss) <= largest) continue;
        largest = std::abs(miss);
        best = w;
        best[i] = -miss / farthest;
      }
    }
    if (largest * largest <= zero_eigenvalue * farthest) return false;
    std::ranges::fill(cut, 0.0);
    add_outer_product(1.0, best, cut);
    // Just inside the cone, or a proof would move it there by more than its least entry.
    for (int i = 0; i < order; ++i) cut[MatrixView::place(i, i)] *= 1.0 + factor_rounding * order;
    return true;
  }
};

}  // namespace

void MatrixView::read(std::span<const double> triangle, double factor, SquareMatrix& matrix) const {
  matrix.resize(order);
  const double* entry = triangle.data();
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < i; ++j) matrix(i, j) = matrix(j, i) = factor * *entry++;
    matrix(i, i) = *entry++;
  }
}

void MatrixView::write(const SquareMatrix& matrix, double factor, std::span<double> triangle) const {
  double* entry = triangle.data();
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < i; ++j) *entry++ = 0.5 * factor * (matrix(i, j) + matrix(j, i));
    *entry++ = matrix(i, i);
  }
}

const ConeType& semidefinite_cone_type() {
  static const SemidefiniteCone type;
  return type;
}

}  // namespace conecut
