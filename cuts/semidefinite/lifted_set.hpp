#pragma once

#include "cuts/semidefinite/affine.hpp"
#include "ipm/semidefinite.hpp"

namespace conecut::cuts::semidefinite {

/// A relaxation's constraints, each multiplied by y and by 1 - y for some binaries y, with a new column for each
/// product of two columns. The matrix of the products of (1, y) is semidefinite.
class LiftedSet {
 public:
  /// What a column stands for: a column of the relaxation, times a binary unless that is `none`.
  struct Monomial {
    int column;
    int binary;
  };
  static constexpr int none = -1;

  /// `columns` are all those that the constraints hold and the bounds do not fix, `binaries` among them.
  LiftedSet(const Problem& relaxation, std::span<const int> columns, std::span<const int> binaries);

  /// Its columns are free, and begin with `columns`. Each row is an equality, or has a lower side alone.
  const Problem& constraints() const { return constraints_; }
  const ipm::MatrixInequality& moments() const { return moments_; }
  std::span<const Monomial> monomials() const { return monomials_; }
  std::span<const int> binaries() const { return binaries_; }
  /// The column for the product of two binaries, given by their places.
  int product(int first, int second) const { return products_[first][plain_[binaries_[second]]]; }

 private:
  /// The multiplier  constant + slope * the binary at `place`.
  struct Factor {
    int place;
    double constant;
    double slope;
  };

  void add_products();
  Affine times(Factor factor, std::span<const Entry> terms, double offset) const;
  void lift_row(std::span<const Entry> terms, double lower, double upper);
  void lift_cone(const Cone& cone);
  void add_moments();

  const Problem& relaxation_;
  std::vector<int> binaries_;
  std::vector<int> plain_;                  // for each column of the relaxation, its column here or `none`
  std::vector<std::vector<int>> products_;  // for each binary and plain column
  std::vector<Factor> factors_;
  std::vector<Monomial> monomials_;
  Problem constraints_;
  ipm::MatrixInequality moments_;
};

}  // namespace conecut::cuts::semidefinite
