#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <unordered_map>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "io/results/point_listing.hpp"
#include "io/text/encoding.hpp"
#include "io/text/output.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

// The slacks of ranges in CPLEX and Gurobi, and what SCIP needs for indicators and quadratic objectives.
bool is_added_by_solver(std::string_view name) {
  constexpr auto starts =
      std::to_array<std::string_view>({"Rg", "MPS_Rg", "indslack_", "indneg_", "quadobjvar", "qmatrixvar", "nlobjvar"});
  return std::ranges::any_of(starts, [name](std::string_view start) { return name.starts_with(start); });
}

// The words that stand for variables: a name, or an index in brackets, which no name can be mistaken for.
class Labels {
 public:
  explicit Labels(const Model& model) : model_(model) {
    for (int j = 0; j < model.num_variables(); ++j) {
      std::string name = model.name(model.variable(j));
      has_unnamed_ |= name.empty();
      if (name.empty()) continue;
      const auto [place, is_new] = index_by_name_.emplace(std::move(name), j);
      if (!is_new) place->second = shared_name;
    }
  }

  std::string label(int index) const {
    const std::string name = model_.name(model_.variable(index));
    const bool usable = !name.empty() && name[0] != solution_comment_mark && name[0] != '[' &&
                        reads_back_as_one_word(name) && index_by_name_.at(name) == index;
    return usable ? name : fmt::format("[{}]", index);
  }

  /// Empty for a variable that is no part of the model, but that a writer or another solver adds to it.
  std::optional<int> index_of(const PointListing::Value& given, bool is_foreign, const std::string& file) const {
    const std::string_view label = given.name;
    const bool bracketed = label.starts_with('[') && label.ends_with(']');
    const auto named = bracketed && !is_foreign ? index_by_name_.end() : index_by_name_.find(given.name);
    if (named != index_by_name_.end()) {
      if (named->second != shared_name) return named->second;
      throw FileError(file, given.line, "several variables are named " + in_quotes(label));
    }
    const long long index = parse_integer(bracketed ? label.substr(1, label.size() - 2) : label).value_or(-1);
    if (index >= 0 && index < model_.num_variables()) return static_cast<int>(index);
    if (is_foreign && is_added_by_solver(label)) return std::nullopt;
    // As write_model names the nameless variables, and after them its own.
    const long long written = label.starts_with('x') ? parse_integer(label.substr(1)).value_or(-1) : -1;
    if (is_foreign && has_unnamed_ && written >= 0) {
      if (written >= model_.num_variables()) return std::nullopt;
      if (model_.name(model_.variable(static_cast<int>(written))).empty()) return static_cast<int>(written);
    }
    throw FileError(file, given.line, "the model has no variable " + in_quotes(label));
  }

 private:
  static constexpr int shared_name = -1;

  const Model& model_;
  std::unordered_map<std::string, int> index_by_name_;
  bool has_unnamed_ = false;
};

std::vector<double> read_values(const Model& model, const std::filesystem::path& path, bool needs_all) {
  const Text text = read_text(path);
  const PointListing point = parse_point(text);
  const Labels labels(model);
  std::vector<double> x(model.num_variables(), std::numeric_limits<double>::quiet_NaN());
  for (const PointListing::Value& given : point.values) {
    const std::optional<int> index = labels.index_of(given, point.is_foreign, text.name);
    if (!index) continue;
    if (!std::isnan(x[*index])) {
      throw FileError(text.name, given.line, fmt::format("the variable {} has a value already", labels.label(*index)));
    }
    x[*index] = given.value;
  }
  for (int j = 0; j < model.num_variables(); ++j) {
    if (!std::isnan(x[j])) continue;
    using enum PointListing::Omission;
    if (point.omission == zero || (point.omission == zero_if_integer && model.problem().integer[j])) {
      x[j] = 0.0;
    } else if (needs_all) {
      const int line = point.values.empty() ? 0 : point.values.back().line;
      throw FileError(text.name, line, "the file ends without a value for the variable " + labels.label(j));
    }
  }
  return x;
}

}  // namespace

std::vector<double> read_solution(const Model& model, const std::filesystem::path& path) {
  return read_values(model, path, true);
}

std::vector<double> read_start(const Model& model, const std::filesystem::path& path) {
  return read_values(model, path, false);
}

void write_solution(const Model& model, std::span<const double> x, const std::filesystem::path& path) {
  std::string text = fmt::format("{} {}\n{} objective {}\n", solution_signature, solution_version,
                                 solution_comment_mark, model.objective(x));
  const Labels labels(model);
  for (int j = 0; j < model.num_variables(); ++j) {
    if (!std::isfinite(x[j])) throw ModelError(fmt::format("the value of {} is not finite", labels.label(j)));
    fmt::format_to(std::back_inserter(text), "{} {}\n", labels.label(j), x[j]);
  }
  write_text(path, text);
}

}  // namespace conecut
