#include "ipm/form/reduction.hpp"

#include <numbers>

#include "cones/norm_view.hpp"
#include "model/check.hpp"

namespace conecut::ipm {
namespace {

// A constraint that the bounds alone miss by less than this, for a cone relative to its terms, is not called
// infeasible.
constexpr double excusable = 1e-7;
// Differences this small are rounding.
constexpr double negligible = 1e-13;

}  // namespace

bool takes(const Problem& problem) {
  return std::ranges::all_of(problem.cones, [](const Cone& cone) {
    return is_norm(cone) || as_matrix(cone) || barrier_of(cone.kind) != nullptr;
  });
}

bool Reduction::build(const Problem& problem, Bounds bounds, In balances, StandardForm& form, LimitCheck check) {
  problem_ = &problem;
  bounds_ = bounds;
  balances_ = balances;
  for (std::vector<Source>* list : {&sources_, &squares_, &triples_, &matrices_, &equalities_, &conflict_})
    list->clear();
  cones_.clear();
  sizes_.nonsymmetric.clear();
  sizes_.matrix_orders.clear();
  flat_cones_.clear();
  shears_.clear();
  epigraphs_.clear();
  uses_.clear();
  cost_ = problem.cost;
  offset_ = problem.cost_offset;

  if (!fix_columns()) return false;
  for (int i = 0; i < problem.num_rows(); ++i) {
    check.spend(20 + 4 * problem.rows[i].size());
    if (!select(Source::Kind::row, i, problem.row_lower[i], problem.row_upper[i])) return false;
  }
  for (int cone = 0; cone < problem.num_cones(); ++cone) {
    check.spend(20 * problem.cones[cone].size);
    if (!select_cone(cone)) return false;
  }
  form.first_bound = static_cast<int>(sources_.size());
  select_columns(form, check);
  lay_out(form.cones, check);
  emit(form, check);
  return true;
}

bool Reduction::fix_columns() {
  column_of_.resize(problem_->num_columns());
  fixed_value_.resize(problem_->num_columns());
  for (int j = 0; j < problem_->num_columns(); ++j) {
    const double lower = bounds_.lower[j], upper = bounds_.upper[j], size = std::max(1.0, std::abs(lower));
    if (lower - upper > excusable * size) return false;
    const bool meets = lower > -infinity && upper - lower <= negligible * size;
    column_of_[j] = meets ? fixed : unused;
    fixed_value_[j] = meets ? lower : 0.0;
  }
  return true;
}

Reduction::Range Reduction::range_of(std::span<const Entry> row, double offset) const {
  Range range{offset, offset, std::max(1.0, std::abs(offset))};
  for (const auto& [j, value] : row) {
    const bool is_fixed = column_of_[j] == fixed;
    const double at_lower = value * bounds_.lower[j], at_upper = is_fixed ? at_lower : value * bounds_.upper[j];
    range.low += std::min(at_lower, at_upper);
    range.high += std::max(at_lower, at_upper);
    range.constant = range.constant && is_fixed;
    for (const double term : {at_lower, at_upper}) {
      if (std::isfinite(term)) range.scale = std::max(range.scale, std::abs(term));
    }
    if (range.low == -infinity && range.high == infinity) break;
  }
  return range;
}

// Keeps the sides of a row or cone row that the bounds do not already settle.
bool Reduction::select(Source::Kind kind, int index, double lower, double upper) {
  const bool is_row = kind == Source::Kind::row;
  const auto row = is_row ? problem_->rows[index] : problem_->cone_rows[index];
  const Range range = range_of(row, is_row ? 0.0 : problem_->cone_offset[index]);
  const auto excused = [&](double side) {
    const double scale = std::max(range.scale, std::abs(side));
    return is_row ? excusable + 4.0 * data_rounding * scale : excusable * scale;
  };
  const bool too_low = lower - range.high > excused(lower);
  if (too_low || range.low - upper > excused(upper)) {
    conflict_.push_back({kind, index, too_low ? 1.0 : -1.0, 0.0});
    return false;
  }
  if (range.constant || (range.low >= lower && range.high <= upper)) return true;
  mark_used(row);
  if (lower == upper) {
    equalities_.push_back({kind, index, 1.0, lower});
    return true;
  }
  if (range.low < lower) sources_.push_back({kind, index, 1.0, lower});
  if (range.high > upper) sources_.push_back({kind, index, -1.0, upper});
  return true;
}

bool Reduction::select_cone(int cone) {
  const Cone& block = problem_->cones[cone];
  if (is_norm(block)) return select_norm(cone);
  const ConeShape::Constants known = constants_of(block);
  if (std::ranges::all_of(known, &std::optional<double>::has_value)) return select_constant_cone(cone);
  face_.assign(block.size, std::nullopt);
  if (ConeShape(*problem_, block).find_face(known, face_)) flat_cones_.push_back({cone, FlatCone::Cause::face});
  for (int k = 0; k < block.size; ++k) {
    const std::optional<Interval> sides = face_[k];
    if (sides && !select(Source::Kind::cone_row, block.start + k, sides->lower, sides->upper)) return false;
  }
  if (const Barrier* barrier = barrier_of(block.kind)) {
    if (!face_[0]) select_triple(cone, *barrier);
  } else {
    select_matrix(cone);
  }
  return true;
}

void Reduction::select_triple(int cone, const Barrier& barrier) {
  const int start = problem_->cones[cone].start;
  const double parameter = parameter_of(*problem_, problem_->cones[cone]);
  Automorphism map = balances_.empty() ? Automorphism() : barrier.balance(balance(cone), parameter);
  if (map.shear != 0.0 && !is_constant(start + 1)) map = {};
  if (map.shear != 0.0) shears_.push_back({start + 1, map.shear});
  for (int k = 0; k < 3; ++k) {
    mark_used(problem_->cone_rows[start + k]);
    const double side = k == 2 && map.shear != 0.0 ? -map.shear * value_of(start + 1) : 0.0;
    triples_.push_back({Source::Kind::cone_row, start + k, map.factors[k], side});
  }
  sizes_.nonsymmetric.push_back({&barrier, parameter});
}

// The entries that are left on its face.
void Reduction::select_matrix(int cone) {
  const auto [kind, start, size] = problem_->cones[cone];
  const std::size_t before = matrices_.size();
  for (int i = 0, k = 0; k < size; ++i) {
    for (int j = 0; j <= i; ++j, ++k) {
      if (face_[k]) continue;
      mark_used(problem_->cone_rows[start + k]);
      matrices_.push_back({Source::Kind::cone_row, start + k, i == j ? 1.0 : SemidefiniteBatch::off_diagonal, 0.0});
    }
  }
  if (matrices_.size() > before) sizes_.matrix_orders.push_back(MatrixView::of_size(matrices_.size() - before).order);
}

bool Reduction::select_norm(int cone) {
  using Kind = Source::Kind;
  const auto [kind, start, size] = problem_->cones[cone];
  const int tail = start + norm_of(kind).heads, end = start + size;
  bool constant_tail = true, constant_heads = true;
  double tail_squared = 0.0;
  for (int i = tail; i < end && constant_tail; ++i) {
    constant_tail = is_constant(i);
    if (constant_tail) tail_squared += value_of(i) * value_of(i);
  }
  int zero_head = -1;
  for (int i = start; i < tail; ++i) {
    const bool constant = is_constant(i);
    constant_heads = constant_heads && constant;
    if (constant && value_of(i) <= 0.0) zero_head = i;
  }
  if (constant_heads && constant_tail) return select_constant_cone(cone);

  if (zero_head >= 0) {
    flat_cones_.push_back(
        {cone, zero_head == start ? FlatCone::Cause::zero_first_head : FlatCone::Cause::zero_second_head});
    for (int i = start; i < end; ++i) {
      if (!select(Kind::cone_row, i, 0.0, i < tail ? infinity : 0.0)) return false;
    }
  } else if (constant_tail && (!norm_of(kind).is_rotated() || tail_squared == 0.0)) {
    flat_cones_.push_back({cone, FlatCone::Cause::constant_tail});
    for (int i = start; i < tail; ++i) {
      if (!select(Kind::cone_row, i, std::sqrt(tail_squared), infinity)) return false;
    }
  } else if (constant_tail || !select_squares(cone)) {
    cones_.push_back(cone);
    for (int i = start; i < end; ++i) mark_used(problem_->cone_rows[i]);
  }
  return true;
}

bool Reduction::select_squares(int cone) {
  const auto [kind, start, size] = problem_->cones[cone];
  if (!norm_of(kind).is_rotated() || !(problem_->cone_rows[start].empty() || problem_->cone_rows[start + 1].empty()))
    return false;
  if (uses_.empty()) count_uses(*problem_, uses_);
  const std::optional<Epigraph> epigraph =
      Epigraph::of_objective(*problem_, {bounds_.lower, bounds_.upper}, cone, uses_);
  if (!epigraph) return false;
  epigraphs_.push_back(*epigraph);
  epigraph->move_cost_to_head(*problem_, cost_, offset_);
  column_of_[epigraph->column] = fixed;
  const double factor = std::sqrt(2.0 * epigraph->price(*problem_) * epigraph->curvature);
  for (int i = epigraph->first_of_tail(*problem_); i < start + size; ++i) {
    squares_.push_back({Source::Kind::cone_row, i, factor, 0.0});
    mark_used(problem_->cone_rows[i]);
  }
  return true;
}

bool Reduction::select_constant_cone(int cone) {
  const auto [kind, start, size] = problem_->cones[cone];
  Vector values(size), scales(size);
  for (int k = 0; k < size; ++k) {
    const Range range = range_of(problem_->cone_rows[start + k], problem_->cone_offset[start + k]);
    values[k] = range.low;
    scales[k] = range.scale;
  }
  const ConeShape shape(*problem_, problem_->cones[cone]);
  if (shape.violation(values, scales) <= excusable) return true;
  Vector cut(size);
  shape.separate(values, cut);
  for (int k = 0; k < size; ++k) conflict_.push_back({Source::Kind::cone_row, start + k, cut[k], 0.0});
  return false;
}

// A column that no remaining constraint holds goes to its cheaper bound.
void Reduction::select_columns(StandardForm& form, LimitCheck& check) {
  sources_.reserve(sources_.size() + 2 * column_of_.size() + problem_->cone_rows.size() + equalities_.size());
  form.c.clear();
  form.a.column_labels.clear();
  form.offset = offset_;
  for (int j = 0; j < problem_->num_columns(); ++j) {
    const double lower = bounds_.lower[j], upper = bounds_.upper[j], cost = cost_[j];
    if (column_of_[j] == unused) {
      const double best = cost > 0.0 ? lower : cost < 0.0 ? upper : std::clamp(0.0, lower, upper);
      if (std::isfinite(best)) {
        column_of_[j] = fixed;
        fixed_value_[j] = best;
      }
    }
    if (column_of_[j] == fixed) {
      form.offset += cost * fixed_value_[j];
      continue;
    }
    check.spend(40);
    column_of_[j] = form.columns();
    form.c.push_back(cost);
    form.a.column_labels.push_back(j);
    if (lower > -infinity) sources_.push_back({Source::Kind::bound, j, 1.0, lower});
    if (upper < infinity) sources_.push_back({Source::Kind::bound, j, -1.0, upper});
  }
}

// Sends each cone to its batch, and puts the sources in the order of the rows.
void Reduction::lay_out(Cones& cones, LimitCheck& check) {
  using Kind = Source::Kind;
  const auto size_of = [this](int cone) { return problem_->cones[cone].size; };
  if (!std::ranges::is_sorted(cones_, {}, size_of)) std::ranges::stable_sort(cones_, {}, size_of);
  sizes_.orthant = static_cast<int>(sources_.size());
  sizes_.squares = static_cast<int>(squares_.size());
  sources_.insert(sources_.end(), squares_.begin(), squares_.end());
  sizes_.second_order.resize(cones_.size());
  std::ranges::transform(cones_, sizes_.second_order.begin(), size_of);
  sizes_.equalities = static_cast<int>(equalities_.size());
  cones.assign(sizes_, check);
  check.spend(10 * cones.rows());

  const SecondOrderBatch& batch = cones.second_order();
  sources_.resize(batch.end());
  for (int k = 0; k < batch.count(); ++k) {
    const auto [kind, start, size] = problem_->cones[cones_[k]];
    check.spend(10 * size);
    for (int entry = 0; entry < size; ++entry)
      sources_[batch.row(k, entry)] = {Kind::cone_row, start + entry, 1.0, 0.0};
    if (as_norm(kind) != rotated_norm) continue;
    sources_[batch.row(k, 0)] = {Kind::head_sum, cones_[k], 1.0, 0.0};
    sources_[batch.row(k, 1)] = {Kind::head_difference, cones_[k], 1.0, 0.0};
  }
  for (const auto* list : {&triples_, &matrices_, &equalities_})
    sources_.insert(sources_.end(), list->begin(), list->end());
}

void Reduction::emit(StandardForm& form, LimitCheck& check) {
  using Kind = Source::Kind;
  form.a.rows.truncate(0);
  form.a.columns = form.columns();
  form.a.cones = &form.cones;
  form.a.row_labels.clear();
  form.b.clear();
  form.a.row_labels.reserve(sources_.size());
  form.b.reserve(sources_.size());
  const int columns = problem_->num_columns(), first_row_label = 3 * columns + problem_->cone_rows.size();
  for (const Source& source : sources_) {
    const int index = source.index, side = source.sign < 0.0 ? 1 : 0;
    form.b.push_back(-source.sign * source.side);
    if (source.kind == Kind::row) {
      emit_terms(problem_->rows[index], 0.0, source.sign, form);
      form.a.row_labels.push_back(first_row_label + 2 * index + side);
    } else if (source.kind == Kind::bound) {
      form.a.rows.push(column_of_[index], -source.sign);
      form.a.row_labels.push_back(columns + 2 * index + side);
    } else if (source.kind == Kind::cone_row) {
      emit_terms(problem_->cone_rows[index], problem_->cone_offset[index], source.sign, form);
      form.a.row_labels.push_back(3 * columns + index);
    } else {
      emit_head(source, form);
      form.a.row_labels.push_back(3 * columns + problem_->cones[index].start + (source.kind == Kind::head_sum ? 0 : 1));
    }
    form.a.rows.finish_row();
    check.spend(20 + 4 * form.a.rows[form.a.rows.size() - 1].size());
  }
}

void Reduction::emit_terms(std::span<const Entry> row, double offset, double factor, StandardForm& form) {
  for (const auto& [j, value] : row) {
    if (column_of_[j] == fixed) {
      offset += value * fixed_value_[j];
    } else {
      form.a.rows.push(column_of_[j], -factor * value);
    }
  }
  form.b.back() += factor * offset;
}

// 2 u v >= ||w||^2  is  (u + v) / sqrt(2) >= ||(u - v) / sqrt(2), w||.
void Reduction::emit_head(const Source& source, StandardForm& form) {
  const int u = problem_->cones[source.index].start, v = u + 1;
  const double on_u = balance(source.index);
  const double on_v = (source.kind == Source::Kind::head_sum ? 1.0 : -1.0) / on_u;
  terms_.clear();
  for (const auto& [j, value] : problem_->cone_rows[u]) terms_.push_back({j, on_u * value});
  const std::size_t middle = terms_.size();
  for (const auto& [j, value] : problem_->cone_rows[v]) terms_.push_back({j, on_v * value});
  if (middle == 1 && terms_.size() == 2 && terms_[0].index > terms_[1].index) std::swap(terms_[0], terms_[1]);
  normalize(terms_);
  emit_terms(terms_, on_u * problem_->cone_offset[u] + on_v * problem_->cone_offset[v], 1.0 / std::numbers::sqrt2,
             form);
}

void Reduction::mark_used(std::span<const Entry> row) {
  for (const Entry& term : row) column_of_[term.index] = column_of_[term.index] == fixed ? fixed : 0;
}

bool Reduction::is_constant(int cone_row) const {
  return std::ranges::all_of(problem_->cone_rows[cone_row],
                             [this](const Entry& term) { return column_of_[term.index] == fixed; });
}

double Reduction::value_of(int cone_row) const {
  return problem_->cone_offset[cone_row] + dot(problem_->cone_rows[cone_row], fixed_value_);
}

ConeShape::Constants Reduction::constants_of(const Cone& cone) const {
  constants_.resize(cone.size);
  for (int k = 0, i = cone.start; k < cone.size; ++k, ++i)
    constants_[k] = is_constant(i) ? std::optional(value_of(i)) : std::nullopt;
  return constants_;
}

void Reduction::reduce(const StandardForm& form, const Point& point, Out x, Out z) const {
  for (int k = 0; k < form.columns(); ++k) x[k] = point.x[form.a.column_labels[k]] / form.unscaled_x(k, 1.0);
  for (int i = 0; i < form.rows(); ++i) {
    const auto [kind, index, sign, side] = sources_[i];
    double dual = 0.0;  // of a square, it is left to follow from x
    if (kind == Source::Kind::head_sum || kind == Source::Kind::head_difference) {
      const double* heads = &point.cone_duals[problem_->cones[index].start];
      const double second = (kind == Source::Kind::head_sum ? heads[1] : -heads[1]) * balance(index);
      dual = (heads[0] / balance(index) + second) / std::numbers::sqrt2;
    } else if (i < form.cones.squares().start() || i >= form.cones.squares().end()) {
      dual = (kind == Source::Kind::row     ? point.row_duals
              : kind == Source::Kind::bound ? point.reduced_costs
                                            : point.cone_duals)[index] /
             sign;
    }
    z[i] = (i < form.cones.orthant().end() ? std::max(dual, 0.0) : dual) / form.unscaled_z(i, 1.0);
  }
}

}  // namespace conecut::ipm
