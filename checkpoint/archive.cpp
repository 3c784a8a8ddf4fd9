#include "checkpoint/archive.hpp"

#include <array>
#include <cmath>

#include "conecut/error.hpp"
#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::checkpoint {

void require(bool condition, const char* cause) {
  if (!condition) throw ModelError(cause);
}

std::uint64_t Archive::word(std::uint64_t value, std::size_t bytes) {
  if (!reads_) {
    std::array<char, sizeof value> letters{};
    for (std::size_t k = 0; k < sizeof value; ++k) letters[k] = static_cast<char>(value >> (8 * k));
    written_.append(letters.data(), bytes);
    return value;
  }
  require(unread_.size() >= bytes, "it ends in the middle of a record");
  value = 0;
  for (std::size_t k = 0; k < bytes; ++k) value |= std::uint64_t{static_cast<unsigned char>(unread_[k])} << (8 * k);
  unread_.remove_prefix(bytes);
  return value;
}

void Archive::transfer(double& value) {
  const std::uint64_t bits = word(std::bit_cast<std::uint64_t>(value), sizeof value);
  if (!reads_) return;
  value = std::bit_cast<double>(bits);
  require(!std::isnan(value), "a value is not a number");
}

void Archive::transfer(std::vector<bool>& flags) {
  const std::uint64_t count = length(flags.size());
  for (std::uint64_t k = 0; k < count; ++k) {
    const bool flag = word(!reads_ && flags[k] ? 1 : 0, 1) != 0;
    if (reads_) flags.push_back(flag);
  }
}

void Archive::transfer(SparseRows& rows) {
  const std::uint64_t count = length(rows.size());
  std::vector<Entry> row;
  for (std::uint64_t k = 0; k < count; ++k) {
    row.clear();
    if (!reads_) row.assign(rows[static_cast<int>(k)].begin(), rows[static_cast<int>(k)].end());
    transfer(row);
    if (reads_) rows.append(row);
  }
}

void Archive::transfer(Problem& problem) {
  (*this)(problem.cost, problem.cost_offset, problem.lower, problem.upper, problem.integer);
  (*this)(problem.rows, problem.row_lower, problem.row_upper, problem.cone_rows, problem.cone_offset);
  list(problem.cones, [this](Cone& cone) {
    (*this)(cone.kind, cone.start, cone.size);
    require(ConeShape::is_known(cone.kind), "a cone is of an unknown kind");
  });
  if (!has_only_norms(problem)) transfer(problem.cone_parameters);
  if (reads_) validate_and_normalize(problem);
}

}  // namespace conecut::checkpoint
