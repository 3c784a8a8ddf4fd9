#include "ipm/factor/signed_ldl.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <thread>

namespace conecut::ipm {
namespace {

// BLAS takes the updates of at least this depth and width, in a factor of at least these flops.
constexpr int side_for_blas = 24;
constexpr double flops_for_blas = 5e9;

}  // namespace

void SignedLdl::analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree,
                        std::vector<int>& positions, LimitCheck& check) {
  supernodes_.assign(graph, tree, check);
  const int size = pattern.size();
  uses_blas_ = tree.flops > flops_for_blas;
  check.resize(values_, supernodes_.values() + Panel::padding);
  for (Vector* each : {&signs_, &magnitudes_, &pivots_, &permuted_, &gathered_}) check.resize(*each, size);
  diagonal_.resize(size);
  identity_.resize(size);
  std::iota(identity_.begin(), identity_.end(), 0);
  scratch_.resize(threads_);
  for (auto& [place_of_row, places, packing] : scratch_) {
    place_of_row.resize(size);
    places.resize(size);
    packing.resize((uses_blas_ ? blas_packing_size : packing_size)(Supernodes::max_width, Supernodes::max_width));
  }
  check.resize(row_magnitudes_, supernodes_.total_rows());
  if (threads_ > 1) order_by_height();

  locate(pattern, positions, check);
  for (int node = 0; node < size; ++node) {
    const int column = supernodes_.column_of_node()[node];
    diagonal_[column] = positions[node];
    signs_[column] = pattern.signs[node];
  }
}

void SignedLdl::number_rows(int supernode, Scratch& scratch) const {
  int place = 0;
  for (const int row : supernodes_.rows(supernode)) scratch.place_of_row[row] = place++;
}

// Holds once the rows of the column's supernode are numbered.
int SignedLdl::position(int row, int column) const {
  const auto& supernode = supernodes_[supernodes_.supernode_of(column)];
  return supernode.values_start + (column - supernode.first_column) * supernode.rows + scratch_[0].place_of_row[row];
}

void SignedLdl::locate(const Pattern& pattern, std::vector<int>& positions, LimitCheck& check) {
  const std::vector<int>& column_of = supernodes_.column_of_node();
  const auto owner = [&](Coordinate at) {
    check.spend(8);
    return supernodes_.supernode_of(std::min(column_of[at.row], column_of[at.column]));
  };
  coordinates_of_.reset(supernodes_.size());
  for (const Coordinate at : pattern.coordinates) coordinates_of_.count(owner(at));
  coordinates_of_.allocate(check);
  for (int k = 0; k < std::ssize(pattern.coordinates); ++k) coordinates_of_.add(owner(pattern.coordinates[k]), k);

  const auto triangle = [](int side) { return side * (side + 1) / 2; };
  twig_start_.assign(1, 0);
  for (int k = 0; k < supernodes_.twigs(); ++k)
    twig_start_.push_back(twig_start_[k] + triangle(supernodes_[k].rows - 1));
  check.resize(twig_targets_, twig_start_.back());

  check.resize(positions, pattern.coordinates.size());
  for (int target = 0; target < supernodes_.size(); ++target) {
    number_rows(target, scratch_[0]);
    check.spend(supernodes_[target].rows +
                20 * (coordinates_of_[target].size() + supernodes_.updates_of(target).size()));
    for (const int k : coordinates_of_[target]) {
      const auto [low, high] =
          std::minmax(column_of[pattern.coordinates[k].row], column_of[pattern.coordinates[k].column]);
      positions[k] = position(high, low);
    }
    for (const auto [source, first_row, columns] : supernodes_.updates_of(target)) {
      if (source >= supernodes_.twigs()) break;
      const auto rows = supernodes_.rows(source);
      const int count = static_cast<int>(rows.size());
      int next = twig_start_[source + 1] - triangle(count - first_row);
      for (int a = first_row; a < first_row + columns; ++a) {
        for (int b = a; b < count; ++b) twig_targets_[next++] = position(rows[b], rows[a]);
      }
    }
  }
}

template <class Await>
void SignedLdl::eliminate_panel(int target, Scratch& scratch, Await await, LimitCheck& check) {
  number_rows(target, scratch);
  const auto& own = supernodes_[target];
  double* magnitudes = &row_magnitudes_[own.rows_start];
  std::copy_n(&magnitudes_[own.first_column], own.width, magnitudes);
  std::fill(magnitudes + own.width, magnitudes + own.rows, 0.0);
  int* places = scratch.places.data();
  for (const auto [source, first_row, columns] : supernodes_.updates_of(target)) {
    if (source < supernodes_.twigs()) continue;
    const auto rows = supernodes_.rows(source).subspan(first_row);
    for (std::size_t i = 0; i < rows.size(); ++i) places[i] = scratch.place_of_row[rows[i]];
    await(source);
    const double* added = &row_magnitudes_[supernodes_[source].rows_start + first_row];
    for (int i = 0; i < columns; ++i) magnitudes[places[i]] += added[i];
    const int depth = supernodes_[source].width;
    const auto subtract =
        uses_blas_ && std::min(depth, columns) >= side_for_blas ? subtract_large_update : subtract_update;
    subtract(panel(source), &pivots_[supernodes_[source].first_column], first_row, columns, places, panel(target),
             scratch.packing.data());
    check.spend(rows.size() * (2 + depth * columns / 8));
  }
  factor_panel(panel(target), &pivots_[own.first_column], magnitudes, identity_.data(), scratch.packing.data());
  check.spend(static_cast<std::int64_t>(own.rows) * (4 + own.width * own.width / 8));
}

bool SignedLdl::factorize(LimitCheck& check) {
  if (supernodes_.size() == 0) return true;
  pivots_ = signs_;
  for (std::size_t k = 0; k < pivots_.size(); ++k) magnitudes_[k] = std::abs(values_[diagonal_[k]]);
  eliminate_twigs();
  check.spend(4 * (pivots_.size() + twig_targets_.size()));
  if (threads_ > 1) {
    eliminate_panels_on_threads(check);
  } else {
    for (int k = supernodes_.twigs(); k < supernodes_.size(); ++k) {
      eliminate_panel(
          k, scratch_[0], [](int) {}, check);
    }
  }
  const Out pivots = pivots_;
  for_each(pivots.size(), [=](int k) { pivots[k] = 1.0 / pivots[k]; });
  return std::isfinite(inner(pivots, signs_));
}

void SignedLdl::eliminate_twigs() {
  double* values = values_.data();
  double* column = values;
  const int* row = supernodes_.rows(0).data();
  const int* target = twig_targets_.data();
  for (int k = 0, twigs = supernodes_.twigs(); k < twigs; ++k) {
    const int rows = supernodes_[k].rows;
    pivots_[k] = safe_pivot(column[0], pivots_[k], magnitudes_[k]);
    const double inverse = 1.0 / pivots_[k];
    for (int a = 1; a < rows; ++a) {
      const double multiplier = column[a] * inverse;
      for (int b = a; b < rows; ++b) values[*target++] -= multiplier * column[b];
      magnitudes_[row[a]] += std::abs(multiplier * column[a]);
      column[a] = multiplier;
    }
    column += rows;
    row += rows;
  }
}

// Panels of one height do not depend on each other.
void SignedLdl::order_by_height() {
  std::vector<int> height(supernodes_.size());
  by_height_.clear();
  for (int target = supernodes_.twigs(); target < supernodes_.size(); ++target) {
    for (const auto& update : supernodes_.updates_of(target)) {
      height[target] = std::max(height[target], height[update.source] + 1);
    }
    by_height_.push_back(target);
  }
  std::ranges::stable_sort(by_height_, {}, [&height](int k) { return height[k]; });
}

// Near the top the panels form a chain. A thread then applies the finished ones while another ends the last of them.
void SignedLdl::eliminate_panels_on_threads(LimitCheck& check) {
  constexpr int work_of_yield = 1000;
  std::vector<std::atomic<bool>> is_done(supernodes_.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&](int thread, LimitCheck& own_check) {
    const auto await = [&](int source) {
      for (; !is_done[source].load(std::memory_order_acquire); std::this_thread::yield())
        own_check.spend(work_of_yield);
    };
    for (std::size_t k = next++; k < by_height_.size(); k = next++) {
      eliminate_panel(by_height_[k], scratch_[thread], await, own_check);
      is_done[by_height_[k]].store(true, std::memory_order_release);
    }
  };
  // Only this thread may ask the limits. If it unwinds, the destructors of the others ask them to stop.
  const auto help = [&work](const std::stop_token& token, int thread) {
    LimitCheck own_check([&token] { return token.stop_requested(); });
    try {
      work(thread, own_check);
    } catch (const Stopped&) {
      return;
    }
  };
  std::vector<std::jthread> others;
  for (int thread = 1; thread < threads_; ++thread) others.emplace_back(help, thread);
  work(0, check);
  for (std::jthread& other : others) other.join();
}

void SignedLdl::solve(Out x, LimitCheck& check) {
  if (x.empty()) return;
  const std::vector<int>& column_of = supernodes_.column_of_node();
  double* y = permuted_.data();
  for (std::size_t node = 0; node < x.size(); ++node) y[column_of[node]] = x[node];

  // The twigs' rows and values lie at the same offsets, one column after another.
  const int twigs = supernodes_.twigs();
  const int* rows = supernodes_.rows(0).data();
  const double* values = values_.data();
  int at = 0;
  for (int k = 0; k < twigs; ++k) {
    const double known = y[k];
    const int end = at + supernodes_[k].rows;
    while (++at < end) y[rows[at]] -= values[at] * known;
  }
  check.spend(4 * (x.size() + at));
  solve_with_panels(check);
  for (int k = twigs - 1; k >= 0; --k) {
    double sum = y[k] * pivots_[k];
    const int start = at - supernodes_[k].rows;
    while (--at > start) sum -= values[at] * y[rows[at]];
    y[k] = sum;
  }

  for (std::size_t node = 0; node < x.size(); ++node) x[node] = y[column_of[node]];
}

void SignedLdl::solve_with_panels(LimitCheck& check) {
  double* y = permuted_.data();
  double* gathered = gathered_.data();
  for (int k = supernodes_.twigs(); k < supernodes_.size(); ++k) {
    const auto rows = supernodes_.rows(k);
    for (std::size_t i = 0; i < rows.size(); ++i) gathered[i] = y[rows[i]];
    solve_forward(panel(k), gathered);
    check.spend(rows.size() * supernodes_[k].width);
    for (std::size_t i = 0; i < rows.size(); ++i) y[rows[i]] = gathered[i];
  }
  for (std::size_t k = supernodes_.twigs(); k < pivots_.size(); ++k) y[k] *= pivots_[k];
  for (int k = supernodes_.size() - 1; k >= supernodes_.twigs(); --k) {
    const auto rows = supernodes_.rows(k);
    for (std::size_t i = 0; i < rows.size(); ++i) gathered[i] = y[rows[i]];
    solve_backward(panel(k), gathered);
    check.spend(rows.size() * supernodes_[k].width);
    std::copy_n(gathered, supernodes_[k].width, y + supernodes_[k].first_column);
  }
}

}  // namespace conecut::ipm
