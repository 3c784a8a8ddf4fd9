#pragma once

#include "ipm/path/iterate.hpp"
#include "ipm/semidefinite.hpp"

namespace conecut::ipm {

/// The way from a problem with matrix inequalities to its standard form, and back. Nothing is reduced.
class SemidefiniteForm {
 public:
  SemidefiniteForm(const Problem& problem, std::span<const MatrixInequality> inequalities);
  SemidefiniteForm(const SemidefiniteForm&) = delete;
  SemidefiniteForm& operator=(const SemidefiniteForm&) = delete;

  const StandardForm& standard() const { return form_; }
  /// Writes the values and duals of `point`, over `divisor`.
  void restore(const Iterate& point, double divisor, SemidefiniteSolution& solution) const;

 private:
  /// The source of a row whose slack is  sign * (the source's value - side).
  struct Side {
    bool is_bound;
    int index;
    double sign;
    double side;
  };
  struct Slack {
    std::vector<Entry> terms;
    double constant = 0.0;

    void add(double factor, std::span<const Entry> entries, double offset);
  };

  void select(bool is_bound, int index, double lower, double upper);
  void lay_out(std::span<const MatrixInequality> inequalities);
  Slack slack_of(const Side& side) const;
  void add_cone_slacks(std::vector<Slack>& slacks) const;

  const Problem& problem_;
  StandardForm form_;
  std::vector<Side> sides_, equalities_;
  std::vector<int> cones_;  // by ascending size
};

}  // namespace conecut::ipm
