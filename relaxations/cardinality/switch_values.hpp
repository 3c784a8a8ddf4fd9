#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bcc/cut_pool/cuts.hpp"
#include "relaxations/cardinality/form.hpp"

namespace conecut::bcc::cardinality {

/// Gives values to the columns that the form has projected out.
class SwitchValues {
 public:
  SwitchValues(const Problem& problem, const Form& form, const ActiveCuts& cuts, double tolerance);

  /// Writes all columns, and returns the switch to branch on, or -1 if they are whole and satisfy their rows and the
  /// cuts. Returns nothing if neither can be had.
  std::optional<int> complete(const Support& support, const Box& box, bool is_exact);
  std::span<const double> columns() const { return columns_; }

 private:
  void make_up_counts(const Box& box);
  void write(const Support& support);
  std::optional<int> switch_of_broken_row(const Support& support, const Box& box);
  std::optional<int> switch_to_mend(std::span<const Entry> terms, Interval sides, const Support& support,
                                    const Box& box) const;

  const Problem& problem_;
  const Form& form_;
  const ActiveCuts& cuts_;
  double tolerance_;
  Vector on_, values_;  // by item
  Vector totals_;       // by count
  std::vector<double> columns_;
};

}  // namespace conecut::bcc::cardinality
