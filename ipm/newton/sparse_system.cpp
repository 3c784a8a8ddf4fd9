#include "ipm/newton/sparse_system.hpp"

namespace conecut::ipm {

void SparseSystem::analyze(const ConicMatrix& matrix, const Regularization& regularization) {
  matrix_ = &matrix;
  regularization_ = regularization;
  reduced_.analyze(matrix, elimination_);
  const Pattern& pattern = reduced_.pattern();
  const auto coordinates = static_cast<double>(pattern.coordinates.size());
  work_.analysis = 5.0 * coordinates;
  if (factor_ == nullptr || analyzed_for_cholmod_ != prefers_cholmod_ || pattern != analyzed_) {
    analyze_factor();
    work_.analysis += 20.0 * coordinates + 100.0 * pattern.size() + 5.0 * factor_nonzeros_;
  }
  unknowns_.resize(pattern.size());
  work_.factorization = 2.0 * coordinates + 10.0 * pattern.size() + 2.0 * factor_nonzeros_ + 0.06 * factor_flops_;
  work_.solve = 2.0 * matrix.products.work() + 2.0 * matrix.rows.size() + 6.0 * pattern.size() + factor_nonzeros_;
}

void SparseSystem::analyze_factor() {
  factor_ = nullptr;
  analyzed_ = reduced_.pattern();
  analyzed_for_cholmod_ = prefers_cholmod_;
  graph_.assign(analyzed_);
  const EliminationTree& tree = ordering_.find(graph_, analyzed_.labels);
  factor_nonzeros_ = tree.nonzeros;
  factor_flops_ = tree.flops;
  Factor* chosen = &signed_ldl_;
  constexpr double long_columns = 600.0;
  constexpr double flops_for_each_thread = 1e7;
  const auto threads = static_cast<int>(std::clamp<double>(tree.flops / flops_for_each_thread, 1, threads_));
  signed_ldl_.use_threads(threads);
  const bool wanted = prefers_cholmod_ || (threads == 1 && tree.flops > long_columns * tree.nonzeros);
  if (wanted && CholmodCholesky::suits(analyzed_)) chosen = &cholmod_;
  chosen->analyze(analyzed_, graph_, tree, positions_);
  factor_ = chosen;
}

bool SparseSystem::factorize(const ScalingPair& scaling) {
  scaling_ = scaling;
  reduced_.assemble(scaling, regularization_, positions_, factor_->values());
  return factor_->factorize();
}

// On an eliminated row dz = W^-1 A dx - bz. A kept row's unknown is W^-1 dz, and its right-hand side is W bz.
void SparseSystem::solve(In bx, In bz, Out dx, Out dz) {
  const auto kept = reduced_.kept_rows();
  const Out columns = Out(unknowns_).first(dx.size()), rows = Out(unknowns_).subspan(dx.size());
  const int orthant = matrix_->layout->orthant();
  const In weights = scaling_.forward.diagonal;

  if (!reduced_.kept_cones().empty()) {
    scaling_.forward.apply(bz, dz);
    for (std::size_t k = 0; k < kept.size(); ++k) rows[k] = dz[kept[k]];
  } else {
    for (std::size_t k = 0; k < kept.size(); ++k) rows[k] = bz[kept[k]] * (kept[k] < orthant ? weights[kept[k]] : 1.0);
  }
  std::ranges::fill(rows.subspan(kept.size()), 0.0);
  scaling_.inverse.apply(bz, dz);
  for (const int i : kept) dz[i] = 0.0;
  std::ranges::copy(bx, columns.begin());
  matrix_->products.add_transposed(dz, columns);

  factor_->solve(unknowns_);

  std::ranges::copy(columns, dx.begin());
  matrix_->products.multiply(dx, dz);
  scaling_.inverse.apply(dz, dz);
  add_multiple(dz, -1.0, bz);
  for (std::size_t k = 0; k < kept.size(); ++k) dz[kept[k]] = rows[k] * (kept[k] < orthant ? weights[kept[k]] : 1.0);
  for (const auto& cone : reduced_.kept_cones()) scaling_.forward.apply_to_cone(cone.cone, dz);
}

}  // namespace conecut::ipm
