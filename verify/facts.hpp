#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>
#include <unordered_map>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::verify {

/// A step does not follow from what is known.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Refusal(otherwise);
}

/// terms'x + constant
struct Form {
  std::vector<Entry> terms = {};
  double constant = 0.0;
};

/// A fact with a guard holds where an integer column has that value.
struct Guard {
  int column = -1;
  double value = 0.0;
};

/// lower <= terms + products <= upper
struct RowFact {
  static RowFact nonnegative(Form form) { return {std::move(form.terms), -form.constant}; }

  std::vector<Entry> terms;
  double lower = -infinity;
  double upper = infinity;
  std::vector<Product> products = {};
  Guard guard = {};
  int level = 0;
};

struct ConeFact {
  ConeKind kind;
  std::vector<Form> entries;
  std::vector<double> parameters = {};  ///< p of a p-norm, or the weights of a power cone's heads
  Guard guard = {};
  int level = 0;
};

/// x[column] <= value if the side is upper, and otherwise x[column] >= value.
struct Bound {
  int column;
  bool is_upper;
  double value;
};

/// What is known. The level of a fact is the number of open cases that it rests on, and it ends with the last of them.
class Facts {
 public:
  int num_columns() const { return static_cast<int>(columns_.size()); }
  bool is_integer(int column) const { return columns_[column].is_integer; }
  double bound(int column, bool is_upper, int level) const;
  double lower(int column, int level) const { return bound(column, false, level); }
  double upper(int column, int level) const { return bound(column, true, level); }
  bool is_binary(int column, int level) const {
    return is_integer(column) && lower(column, level) >= 0.0 && upper(column, level) <= 1.0;
  }
  // These two refuse a fact that does not hold at the level. A guard that is `granted` counts as holding.
  const RowFact& row(std::int64_t id, int level, Guard granted = {}) const;
  const ConeFact& cone(std::int64_t id, int level) const;

  int add_column(double lower, double upper, bool is_integer);
  /// Rows are numbered in the order in which they are added, and so are cones.
  void add(RowFact row, int level);
  void add(ConeFact cone, int level);
  void forget_row(std::int64_t id);
  void forget_cone(std::int64_t id);
  /// In the innermost case.
  void tighten(Bound bound);
  /// Replaces an infinite bound outside all cases.
  void suppose(Bound bound);

  int depth() const { return static_cast<int>(cases_.size()) - 1; }
  /// Opens the case in which the bound holds.
  void open(Bound assumption);
  Bound assumption() const;
  /// Leaves the innermost case.
  void pop();
  /// Whether nothing is left to show in the innermost case.
  bool is_closed() const { return cases_.back().is_closed; }
  void close() { cases_.back().is_closed = true; }

 private:
  struct Known {
    int level;
    double value;
  };
  struct Column {
    std::array<std::vector<Known>, 2> bounds;  // lower and upper, by rising level
    bool is_integer;
  };
  struct Case {
    Bound assumption = {};
    bool is_closed = false;
    std::vector<Bound> tightened = {};
    std::vector<std::int64_t> rows = {}, cones = {};
  };

  template <class Fact>
  const Fact& find(const std::unordered_map<std::int64_t, Fact>& facts, std::int64_t id, int level,
                   Guard granted) const;

  std::vector<Column> columns_;
  std::unordered_map<std::int64_t, RowFact> rows_;
  std::unordered_map<std::int64_t, ConeFact> cones_;
  std::int64_t next_row_ = 0, next_cone_ = 0;
  std::vector<Case> cases_{1};
};

/// The facts that a model states, numbered as the manual says. The column after the variables is the objective, as a
/// minimisation. A relaxed model has no integers, so its guards never hold.
Facts facts_of(const Model& model, bool is_relaxed);

/// The model's cones, in the order of their numbers.
std::vector<ConeFact> cones_of(const Model& model);
/// The model's linear rows, quadratic rows and indicators, in the order of their numbers.
std::vector<RowFact> rows_of(const Model& model);

}  // namespace conecut::verify
