#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "certify/ledger/tally.hpp"
#include "certify/ledger/writer.hpp"

namespace conecut::certify {

/// What the checker knows after the steps so far. Each method makes sure that its step follows before it writes it,
/// so the code above may propose anything: a poor reason costs strength, and never the certificate's validity.
///
/// Rows and cones have ids. A row or cone that is derived from facts of the root holds in the whole tree.
class Ledger {
 public:
  /// Whether a step may rest on an assumed bound for a column that has none.
  enum class Assuming { nothing, if_needed };
  static constexpr int none = -1;

  /// Assumed bounds lie at this distance.
  Ledger(Statement statement, Writer& writer, double horizon);

  int num_columns() const { return static_cast<int>(lower_.size()); }
  int num_rows() const { return static_cast<int>(rows_.size()); }
  int num_cones() const { return static_cast<int>(cones_.size()); }
  int objective() const { return objective_; }
  bool is_integer(int column) const { return integer_[column]; }
  proof::Box box() const { return {lower_, upper_}; }
  Interval range(int column) const { return {lower_[column], upper_[column]}; }
  Interval root_range(int column) const { return {root_lower_[column], root_upper_[column]}; }
  Interval range(const Affine& form) const;
  bool is_fixed(int column) const { return lower_[column] == upper_[column]; }
  bool is_binary(int column) const { return integer_[column] && lower_[column] == 0.0 && upper_[column] == 1.0; }
  bool holds(Guard guard) const;
  const RowFact& row(int id) const { return rows_[id]->fact; }
  int level_of_row(int id) const { return rows_[id]->level; }
  const ConeFact& cone(int id) const { return *cones_[id]; }
  /// The columns whose bounds have changed since the last call, with repeats.
  std::vector<int> take_changes() { return std::exchange(changes_, {}); }
  int num_assumptions() const { return assumptions_; }

  // Cases.

  int depth() const { return static_cast<int>(cases_.size()); }
  bool is_at_root() const { return depth() <= root_depth_; }
  /// The cases that are open now stay open for the whole search.
  void set_root() { root_depth_ = depth(); }
  void assume(BoundChange bound);
  /// Leaves a closed case, whose opposite then holds.
  void end();
  bool is_closed() const { return is_closed_; }
  /// Closes the case if the reason is a contradiction.
  bool close(Reason reason, Assuming assuming = Assuming::nothing);
  /// Takes the opposite of a bound under which the reason is a contradiction.
  bool refute(BoundChange bound, Reason reason);
  /// Whether the reason leaves something on a column that has no bound to absorb it.
  bool lacks_bounds(Reason reason) { return !maximise(reason).unbounded.empty(); }
  /// Closes the case with the bound that the objective has in it.
  void leave();
  /// The least bound of the cases that were left.
  double least_left() const { return least_left_; }
  /// Outside all cases.
  double proved_bound() const { return is_closed_ ? least_left_ : std::min(least_left_, lower_[objective_]); }

  // Bounds.

  /// Takes the bounds that follow from the reason and are wanted, or closes the case. Returns whether anything changed.
  bool tighten(Reason reason, const std::function<bool(BoundChange)>& is_wanted, Assuming assuming = Assuming::nothing);
  /// Makes the bounds of the integer columns whole.
  void round_bounds();
  struct Enclosure {
    std::vector<BoundChange> sides;  ///< their values are ignored
    Reason reason;                   ///< bounds each of them, but for small multiples of other sides
  };
  /// Gives finite bounds to as many of the sides as their reasons together allow.
  /// Returns whether there were any.
  bool enclose(std::vector<Enclosure> groups);

  // Rows and cones. Each of these returns an id, or none.

  /// The row that the reason adds up to, without fixed and substituted columns and negligible terms.
  int derive(Reason reason, Assuming assuming = Assuming::nothing);
  /// The same for a reason whose facts outlive the row. The step is written only once another one uses it.
  /// The bounds of the column `left_out`, if any, take its place.
  int derive_on_demand(Reason reason, Assuming assuming, int left_out = none);
  /// The best row with these terms that follows both where `whole` is at most 0 and where it is at least 1.
  int derive_by_split(std::vector<Entry> terms, const Affine& whole, Reason below, Reason above);
  /// A quadratic or rotated cone, from reasons for its determinant and for the sign of its heads. Where rounding
  /// demands it the heads grow, by no more than the allowance.
  int derive_cone(ConeFact cone, const Reason& determinant, Reason heads, double allowance,
                  Assuming assuming = Assuming::nothing);
  /// Writes a row that no step derives, so that the checker stops there.
  void state_unproved(const Affine& nonnegative, std::string_view origin);
  void forget_row(int id);
  void forget_cone(int id);

  /// From now on, reasons gain the multiples of the equation that cancel the column.
  void substitute(int column, int equation) { definitions_[column] = equation; }
  int definition_of(int column) const { return definitions_[column]; }
  /// Adds those multiples, and returns the form that the sum of `form` and the reason then is.
  Affine reduce(const Affine& form, Reason& reason);

  // New columns, at the root. Each returns its equation, which has the new column last, with the coefficient -1.

  int define(const Affine& form);
  int define_product(int first, int second);
  /// Gives each entry of the tail a share and a cone of its own, which become the last ones. Returns their row.
  int separate(int cone);
  /// In a case that switches a binary off and thus makes the tail zero. Leaves the case, and returns the new cone.
  int perspective(int cone);

 private:
  struct StoredRow {
    RowFact fact;
    int number = none;  // in the file; none until it is written
    int level = 0;
    std::unique_ptr<Reason> reason = nullptr;  // until it is written
  };
  struct Case {
    BoundChange assumption;
    std::size_t trail;
  };

  proof::Box box_at(int level) const { return level == depth() ? box() : proof::Box{root_lower_, root_upper_}; }
  int level_of(const Reason& reason) const;
  void apply(BoundChange bound);
  void pop();
  void suppose(int column, Side side);
  int add_column(Interval range, bool is_integer);
  int add_row(RowFact fact, int level);
  int add_cone(ConeFact fact);

  void add_up(const Reason& reason);
  void cancel(int column, Reason& reason);
  /// Drops the terms that are noise, adds the others up, and cancels the substituted columns.
  void settle(Reason& reason);
  /// The maximum of the reason, after dropping small terms that leave something on a column without bounds.
  Maximum maximise(Reason& reason);
  Maximum with_assumptions(const Maximum& most, int level);
  std::vector<Entry> stated_terms(int level) const;
  double shortfall(const ConeFact& cone, const Reason& determinant, Assuming assuming);
  double radius_for(BoundChange side, const std::vector<char>& is_listed) const;

  void write_pending(const Reason& reason);
  void write_row(int id);
  void write(const Reason& reason);

  Writer& out_;
  double horizon_;
  int objective_;
  std::vector<double> lower_, upper_, root_lower_, root_upper_;
  std::vector<bool> integer_;
  std::vector<int> definitions_;
  std::vector<std::unique_ptr<StoredRow>> rows_;
  std::vector<std::unique_ptr<ConeFact>> cones_;
  int rows_written_ = 0;
  std::vector<int> forgotten_;  // numbers of rows, for the next `forget`
  std::vector<Case> cases_;
  std::vector<BoundChange> trail_;  // the bounds as they were
  std::vector<int> changes_;
  int root_depth_ = 0;
  bool is_closed_ = false;
  double least_left_ = infinity;
  int assumptions_ = 0;
  Tally tally_;
};

}  // namespace conecut::certify
