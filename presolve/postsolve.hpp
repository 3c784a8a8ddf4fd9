#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/affine.hpp"

namespace conecut::presolve {

/// The way between the original variables and the columns of the reduced problem.
class Postsolve {
 public:
  Postsolve() = default;
  explicit Postsolve(int num_variables) : num_originals_(num_variables), variables_(num_variables) {
    kept_.reserve(num_variables);
    steps_.reserve(num_variables);
  }

  /// The original point for a reduced one, with the same objective value.
  std::vector<double> restore(std::span<const double> reduced) const;

  /// The reduced point for an original one. It is feasible and no worse when the original point is feasible.
  std::vector<double> reduce(std::span<const double> original) const;

  /// The original variable that a column stands for, or -1 for a column that presolve made.
  int original_of(int column) const;

  /// An original variable in terms of the columns. Always there under keep_variables_affine.
  std::optional<Affine> image_of(int variable) const;

  /// Chains on a presolve of the reduced problem, whose columns become the columns that this object speaks of.
  void append(const Postsolve& later);

  /// Passes all the data to or from an archive, in the order of the checkpoint format.
  template <class Archive>
  void transfer(Archive& archive) {
    archive(num_originals_, kept_, terms_);
    archive.list(variables_, [&](Fate& fate) { archive(fate.column, fate.assignment, fate.affine); });
    archive.list(steps_, [&](Step& step) { archive(step.action, step.variable, step.constant); });
    archive.list(transfers_, [&](Transfer& each) { archive(each.target, each.source, each.ratio, each.origin); });
    archive.list(made_, [&](MadeColumn& made) {
      archive(made.variable, made.earlier_transfers, made.weight, made.is_product);
      archive.list(made.forms, [&](Affine& form) { archive(form.terms, form.constant); });
    });
  }
  /// Whether data from an archive is safe to use between problems of these sizes.
  bool fits(int originals, int columns) const;

  // The rest is for the reductions, which record steps. restore() runs the steps from the last to the first.

  /// What a step does to its variable x, with the value v = constant + terms.
  enum class Action : std::uint8_t {
    assign,           ///< x = v
    raise_to,         ///< x = max(x, v)
    lower_to,         ///< x = min(x, v)
    raise_to_ceil,    ///< x = max(x, ceil(v))
    lower_to_floor,   ///< x = min(x, floor(v))
    add_square,       ///< x += v^2
    subtract_square,  ///< x -= v^2
    add_to_norm       ///< x = sqrt(x^2 + v^2)
  };

  void record(Action action, int variable, double constant, std::span<const Entry> terms = {});
  /// Says that the steps of a variable do more than assign it and clip errors off it.
  void mark_not_affine(int variable) { variables_[variable].affine = false; }
  /// Has reduce() add ratio * (x[source] - origin) to x[target], whose column so stops being the original variable.
  void record_transfer(int target, int source, double ratio, double origin);
  /// Makes a variable the next column of the reduced problem, and returns that column.
  int keep(int variable);
  /// The same for a column whose values are the variable's less `origin`, divided by `unit`.
  void keep_in_unit(int variable, double unit, double origin = 0.0);
  /// Makes a new variable the next column, and returns the variable. reduce() sets it to a form in the variables.
  int add_variable(Affine form);
  /// Notes a new last column, which reduce() sets to weight times the sum of the squares of forms in the columns.
  void add_sum_of_squares(double weight, std::vector<Affine> forms);
  /// The same for the product of two forms.
  void add_product(Affine first, Affine second);

 private:
  struct Step {
    Action action;
    int variable;
    double constant;
  };
  struct Transfer {
    int target;
    int source;
    double ratio;
    double origin;
  };
  struct MadeColumn {
    int variable;
    std::uint64_t earlier_transfers;
    double weight;
    bool is_product;  // of the forms; otherwise it is the sum of their squares
    std::vector<Affine> forms;
  };
  struct Fate {
    int column = -1;
    int assignment = -1;  // the step that gives a removed variable its value
    bool affine = true;
  };

  void add_made(double weight, bool is_product, std::vector<Affine> forms);

  int num_originals_ = 0;
  std::vector<Fate> variables_;  // the original ones, then those that presolve made
  std::vector<int> kept_;        // by column
  std::vector<Step> steps_;
  SparseRows terms_;  // by step
  std::vector<Transfer> transfers_;
  std::vector<MadeColumn> made_;
};

}  // namespace conecut::presolve
