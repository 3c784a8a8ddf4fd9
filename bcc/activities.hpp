#pragma once

#include <span>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

struct Interval {
  double lower = -infinity;
  double upper = infinity;
};

/// One end of the range of a linear form: the sum of its finite terms, and the count of the others.
struct Extreme {
  double sum = 0.0;
  int infinite_terms = 0;
};

/// The least and greatest values of a problem's linear forms: its rows, then its objective, then its cone rows.
///
/// Updates are incremental, so rounding errors build up. The stored values therefore only say where a deduction
/// is worth trying; a deduction itself starts with refresh().
class Activities {
 public:
  explicit Activities(const Problem& problem);

  int objective_form() const { return objective_form_; }
  int cone_form(int cone_row) const { return objective_form_ + 1 + cone_row; }
  std::span<const Entry> terms(int form) const { return forms_[form]; }
  /// Indexed by form.
  std::span<const Entry> forms_with(int column) const { return by_column_[column]; }
  int nonzeros() const { return forms_.nonzeros(); }

  const Extreme& least(int form) const { return ranges_[form].least; }
  const Extreme& greatest(int form) const { return ranges_[form].greatest; }
  Interval range(int form) const;

  void move_bound(int column, Side side, double from, double to);
  /// Recomputes a form. Returns the magnitude of its largest finite term.
  double refresh(int form, std::span<const double> lower, std::span<const double> upper);
  /// Whether keeping the form within `allowed` might tighten a bound.
  bool may_tighten(int form, Interval allowed) const;

 private:
  struct Range {
    Extreme least;
    Extreme greatest;
    double widest_term = 0.0;  // under the problem's own bounds, so it holds at every node
  };

  int objective_form_;
  SparseRows forms_;
  SparseRows by_column_;
  std::vector<Range> ranges_;
};

}  // namespace conecut::bcc
