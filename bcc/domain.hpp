#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bcc/activities.hpp"
#include "conecut/node.hpp"

namespace conecut::bcc {

/// The bounds of the columns at a node, with a trail to undo their changes.
class Domain {
 public:
  struct Mark {
    int trail_size = 0;
    bool empty = false;
  };

  explicit Domain(const Problem& problem);

  std::span<const double> lower() const { return lower_; }
  std::span<const double> upper() const { return upper_; }
  bool is_fixed(int column) const { return lower_[column] == upper_[column]; }
  bool empty() const { return empty_; }
  std::span<const int> integers() const { return integers_; }
  bool integers_fixed() const { return unfixed_integers_ == 0; }
  Activities& activities() { return activities_; }

  /// Whether a relaxation must enforce the column's bounds. The others follow from the constraints.
  bool is_imposed(int column) const { return imposed_[column] || is_fixed(column); }
  void impose(int column) { imposed_[column] = true; }

  /// Ignores a change that is no tighter. One that crosses the other bound empties the domain.
  void tighten(BoundChange change);
  void make_empty() { empty_ = true; }

  Mark mark() const { return {static_cast<int>(trail_.size()), empty_}; }
  void backtrack(Mark mark);

  /// The column of the oldest change that has not been handed out yet.
  std::optional<int> next_changed_column();

 private:
  void set_bound(BoundChange change);

  const Problem& problem_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<bool> imposed_;
  std::vector<int> integers_;
  Activities activities_;
  std::vector<BoundChange> trail_;  // the bounds that were replaced
  int handed_out_ = 0;
  int unfixed_integers_ = 0;
  bool empty_ = false;
};

}  // namespace conecut::bcc
