#include "lp/factor/lu.hpp"

namespace conecut::lp {
namespace {

void assign_by_steps(Lists& target, const Lists& source, std::span<const int> steps) {
  target.start.resize(source.start.size());
  target.entries.resize(source.entries.size());
  int kept = 0;
  for (int list = 0; list < source.size(); ++list) {
    for (const auto& [index, value] : source[list]) {
      if (steps[index] >= 0) target.entries[kept++] = {steps[index], value};
    }
    target.start[list + 1] = kept;
  }
  target.entries.resize(kept);
}

void scale_lists(Lists& lists, std::span<const double> factors) {
  for (int list = 0; list < lists.size(); ++list) {
    for (int k = lists.start[list]; k < lists.start[list + 1]; ++k) lists.entries[k].value *= factors[list];
  }
}

}  // namespace

std::int64_t Lu::assign(const Pivots& pivots, std::span<const int> row_steps, std::span<const int> column_steps) {
  size_ = pivots.size();
  inverse_pivots_.resize(size_);
  for (int step = 0; step < size_; ++step) inverse_pivots_[step] = 1.0 / pivots.value[step];
  assign_by_steps(lower_.columns(), pivots.lower, row_steps);
  lower_transposed_.columns().assign_transposed(lower_.columns(), size_);
  assign_by_steps(upper_transposed_.columns(), pivots.upper, column_steps);
  upper_.columns().assign_transposed(upper_transposed_.columns(), size_);
  scale_lists(upper_.columns(), inverse_pivots_);
  scale_lists(upper_transposed_.columns(), inverse_pivots_);
  lower_.compress();
  lower_transposed_.compress();
  upper_.compress();
  upper_transposed_.compress();
  transformations_.truncate(0);
  spikes_.truncate(0);
  retired_.clear();
  update_work_ = 0;
  return 30 * size_ + 6 * (pivots.lower.nonzeros() + pivots.upper.nonzeros());
}

std::int64_t Lu::solve(Scattered<Pair>& x, Packed<Entry>& spike) {
  const std::int64_t lower_work = lower_.solve(x);
  for (int update = 0; update < num_updates(); ++update) {
    Pair& value = x.values[size_ + update];
    Pair sum = gather(transformations_[update], x.values);
    value = sum -= value;
    x.pattern.assign(size_ + update, (value.first != 0.0) | (value.second != 0.0));
  }
  spike.reset(num_steps());
  x.pattern.for_each([&](int step) {
    const double value = x.values[step].first;
    spike.push_if(is_significant(value) & (inverse_pivots_[step] != 0.0), {step, value});
  });
  std::int64_t work = 6 * num_updates() + transformations_.nonzeros() / 2;
  for (int update = num_updates() - 1; update >= 0; --update) {
    const Pair factor = -inverse_pivots_[size_ + update] * x.values[size_ + update];
    if (!is_significant(factor)) continue;
    x.add(spikes_[update], factor);
    work += 6 + std::ssize(spikes_[update]);
  }
  update_work_ += work;
  return work + lower_work + 2 * spike.size() + upper_.solve(x);
}

std::int64_t Lu::solve_transposed(Scattered<double>& x, Packed<Entry>& transformation) {
  const std::int64_t upper_work = upper_transposed_.solve(x);
  transformation.reset(num_steps());
  x.pattern.for_each([&](int step) {
    if (step >= size_) return;
    const double value = x.values[step] *= inverse_pivots_[step];
    transformation.push_if(is_significant(value), {step, value});
  });
  std::int64_t work = 6 * num_updates();
  for (int update = 0; update < num_updates(); ++update) {
    const int step = size_ + update;
    if (inverse_pivots_[step] == 0.0) continue;
    const double value = (x.values[step] - gather(spikes_[update], x.values)) * inverse_pivots_[step];
    const bool counts = is_significant(value);
    x.values[step] = counts ? value : 0.0;
    x.pattern.assign(step, counts);
    transformation.push_if(counts, {step, value});
    work += std::ssize(spikes_[update]) / 2;
  }
  for (int update = num_updates() - 1; update >= 0; --update) {
    double& value = x.values[size_ + update];
    if (!is_significant(value)) continue;
    x.add(transformations_[update], value);
    value = -value;
    work += 6 + std::ssize(transformations_[update]);
  }
  update_work_ += work;
  return work + upper_work + 2 * transformation.size() + lower_transposed_.solve(x);
}

// The transformation w solves w'U = h', where h expresses the leaving variable by the columns. So the new row w'U has
// no entry in any column that stays, and its pivot w'spike is the pivot of the simplex iteration. A bordering row comes
// with a right-hand side b of its own, and its variable is w'x - b; for other updates b is 0.
void Lu::update(int leaving, std::span<const Entry> transformation, std::span<const Entry> spike, double pivot) {
  transformations_.append(transformation);
  spikes_.append(spike);
  retired_.push_back({leaving, leaving >= 0 ? inverse_pivots_[leaving] : 0.0});
  if (leaving >= 0) set_inverse_pivot(leaving, 0.0);
  inverse_pivots_.push_back(1.0 / pivot);
}

int Lu::undo() {
  const Retired last = retired_.back();
  retired_.pop_back();
  inverse_pivots_.pop_back();
  transformations_.truncate(num_updates());
  spikes_.truncate(num_updates());
  if (last.step >= 0) set_inverse_pivot(last.step, last.inverse_pivot);
  return last.step;
}

void Lu::set_inverse_pivot(int step, double inverse) {
  inverse_pivots_[step] = inverse;
  if (step >= size_) return;
  upper_.set_active(step, inverse != 0.0);
  upper_transposed_.set_active(step, inverse != 0.0);
}

}  // namespace conecut::lp
