// What ReducedMatrix does in each iteration.

#include "ipm/newton/reduced_matrix.hpp"

namespace conecut::ipm {
namespace {

// W^2 / eta^2 has the eigenvalues beta^2 and beta^-2 on (1, +-w1 / ||w1||), for beta = w0 + ||w1||, and 1 elsewhere.
// So it is I + u u' - v v', with u = (u_head, u_tail w1) and v = (v_head, v_tail w1).
struct LowRankPart {
  double u_head = 0.0, u_tail = 0.0, v_head = 0.0, v_tail = 0.0;

  LowRankPart(const ScalingMatrix& scaling, int cone) {
    const In tail = scaling.point;
    const ConeLayout& layout = *scaling.layout;
    double squared = 0.0;
    for (int entry = 1; entry < layout.size(cone); ++entry) {
      squared += tail[layout.row(cone, entry)] * tail[layout.row(cone, entry)];
    }
    if (squared == 0.0) return;
    const double norm = std::sqrt(squared), beta = scaling.point[layout.row(cone, 0)] + norm;
    u_head = scaling.eta(cone) * std::sqrt(beta * norm);
    v_head = scaling.eta(cone) * std::sqrt(norm / beta);
    u_tail = scaling.tail_sign * u_head / norm;
    v_tail = -scaling.tail_sign * v_head / norm;
  }
};

}  // namespace

// Adds values to the coordinates of the pattern, one after another.
class ReducedMatrix::Writer {
 public:
  Writer(const int* positions, double* values) : position_(positions), values_(values) {}

  void add(double value) { values_[*position_++] += value; }

  void add_clique(std::span<const Entry> row, double weight) {
    for (std::size_t a = 0; a < row.size(); ++a) {
      const double weighted = weight * row[a].value;
      for (std::size_t b = 0; b <= a; ++b) add(weighted * row[b].value);
    }
  }

 private:
  const int* position_;
  double* values_;
};

void ReducedMatrix::assemble(const ScalingPair& scaling, const Regularization& regularization,
                             std::span<const int> positions, Out values, LimitCheck& check) {
  check.clear(values);
  Writer writer(positions.data() + pattern_.size(), values.data());
  for (const int i : eliminated_rows_) {
    writer.add_clique(matrix_->rows[i], scaling.inverse.diagonal[i] * scaling.inverse.diagonal[i]);
  }
  const double* gram = grams_.data();
  for (const ConeBlock& block : dense_cones_) write_dense_cone(block, scaling.inverse, gram, writer);
  check.spend(positions.size());
  for (const int i : kept_rows_) {
    for (const Entry& term : matrix_->rows[i]) writer.add(term.value);
  }
  for (const ConeBlock& block : large_cones_) write_large_cone(block, scaling.inverse, writer);
  for (const KeptCone& kept : kept_cones_) write_kept_cone(kept, scaling.forward, writer);
  write_diagonal(scaling.forward, regularization, positions, values);
}

void ReducedMatrix::combine_rows(const ConeBlock& block, double head_weight, double tail_weight, In point) {
  const ConeLayout& layout = *matrix_->layout;
  double* sum = combined_.data();
  for (int a = 0; a < block.support_size; ++a) sum[a] = 0.0;
  const int* slot = slots_.data() + block.slots_start;
  for (const Entry& term : matrix_->rows[layout.row(block.cone, 0)]) sum[*slot++] = head_weight * term.value;
  for (int entry = 1, size = layout.size(block.cone); entry < size; ++entry) {
    const int i = layout.row(block.cone, entry);
    const double weight = tail_weight * point[i];
    for (const Entry& term : matrix_->rows[i]) sum[*slot++] += weight * term.value;
  }
}

void ReducedMatrix::write_dense_cone(const ConeBlock& block, const ScalingMatrix& inverse, const double*& gram,
                                     Writer& writer) {
  combine_rows(block, inverse.point[matrix_->layout->row(block.cone, 0)], inverse.tail_sign, inverse.point);
  const double factor = inverse.eta(block.cone) * inverse.eta(block.cone);
  const double* sum = combined_.data();
  for (int a = 0; a < block.support_size; ++a) {
    const double twice = 2.0 * sum[a];
    for (int b = 0; b <= a; ++b) writer.add(factor * (twice * sum[b] + *gram++));
  }
}

void ReducedMatrix::write_large_cone(const ConeBlock& block, const ScalingMatrix& inverse, Writer& writer) {
  const ConeLayout& layout = *matrix_->layout;
  const double factor = inverse.eta(block.cone) * inverse.eta(block.cone);
  for (int entry = 0; entry < layout.size(block.cone); ++entry) {
    writer.add_clique(matrix_->rows[layout.row(block.cone, entry)], factor);
  }
  const LowRankPart part(inverse, block.cone);
  for (const auto& [head, tail] : {std::pair(part.u_head, part.u_tail), std::pair(part.v_head, part.v_tail)}) {
    combine_rows(block, head, tail, inverse.point);
    for (int a = 0; a < block.support_size; ++a) writer.add(combined_[a]);
  }
}

void ReducedMatrix::write_kept_cone(const KeptCone& kept, const ScalingMatrix& forward, Writer& writer) const {
  const ConeLayout& layout = *matrix_->layout;
  const LowRankPart part(forward, kept.cone);
  for (const auto& [head, tail] : {std::pair(part.u_head, part.u_tail), std::pair(part.v_head, part.v_tail)}) {
    writer.add(head);
    for (int entry = 1; entry < layout.size(kept.cone); ++entry) {
      writer.add(tail * forward.point[layout.row(kept.cone, entry)]);
    }
  }
}

void ReducedMatrix::write_diagonal(const ScalingMatrix& forward, const Regularization& regularization,
                                   std::span<const int> positions, Out values) const {
  const ConeLayout& layout = *matrix_->layout;
  int node = 0;
  for (; node < matrix_->columns; ++node) {
    double& entry = values[positions[node]];
    entry += entry == 0.0 ? regularization.on_zeros : regularization.on_others;
  }
  for (const int i : kept_rows_) {
    values[positions[node++]] = i < layout.orthant()
                                    ? -forward.diagonal[i] * forward.diagonal[i] - regularization.on_others
                                    : -regularization.on_zeros;
  }
  for (const auto [cone, first_kept] : kept_cones_) {
    const double entry = -forward.eta(cone) * forward.eta(cone);
    for (int k = 0; k < layout.size(cone); ++k) {
      values[positions[matrix_->columns + first_kept + k]] = entry - regularization.on_others;
    }
  }
  for (; node < pattern_.size(); ++node) values[positions[node]] = pattern_.signs[node];
}

}  // namespace conecut::ipm
