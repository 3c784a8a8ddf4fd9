#pragma once

#include <memory>

#include "algebra/blas.hpp"
#include "ipm/factor/factor.hpp"
#include "ipm/factor/panel.hpp"

namespace conecut::ipm {

/// CHOLMOD's supernodal Cholesky factor of the normal equations, which are the leading positive nodes of a pattern.
/// The few nodes after them (dense columns, equalities, the low-rank parts of large cones) stay out of the factor,
/// and are solved for through their dense Schur complement.
class CholmodCholesky final : public Factor {
 public:
  static bool suits(const Pattern& pattern);

  CholmodCholesky();
  CholmodCholesky(const CholmodCholesky&) = delete;
  CholmodCholesky& operator=(const CholmodCholesky&) = delete;
  ~CholmodCholesky() override;

  void analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree, std::vector<int>& positions,
               LimitCheck& check) override;
  Out values() override { return values_; }
  bool factorize(LimitCheck& check) override;
  void solve(Out x, LimitCheck& check) override;

 private:
  class Library;

  void lay_out_columns(const Graph& graph);
  int position(Coordinate at) const;
  bool factorize_definite_part(LimitCheck& check);
  void factorize_border();
  void solve_definite_part(Out x);

  // values_ holds the sparse columns, then the border's columns, then the square where the border meets itself.
  Out border() { return Out(values_).subspan(rows_.size(), static_cast<std::size_t>(definite_) * border_); }
  Panel corner() { return {border().data() + border().size(), border_, border_}; }

  std::unique_ptr<Library> library_;
  int definite_ = 0, border_ = 0;
  std::vector<int> column_of_, start_, rows_, identity_;
  Vector values_, solved_border_, permuted_, signs_, pivots_, magnitudes_, packing_;
};

}  // namespace conecut::ipm
