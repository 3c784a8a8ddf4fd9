#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <string>
#include <unordered_map>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "io/encoding.hpp"
#include "io/line_reader.hpp"
#include "io/output.hpp"
#include "io/words.hpp"

namespace conecut {
namespace {

constexpr std::string_view signature = "conecut-solution";
constexpr int version = 1;
constexpr char comment_mark = '#';

// The words that stand for variables: a name, or an index in brackets, which no name can be mistaken for.
class Labels {
 public:
  explicit Labels(const Model& model) : model_(model) {
    for (int j = 0; j < model.num_variables(); ++j) {
      std::string name = model.name(model.variable(j));
      if (name.empty()) continue;
      const auto [place, is_new] = index_by_name_.emplace(std::move(name), j);
      if (!is_new) place->second = shared_name;
    }
  }

  std::string label(int index) const {
    const std::string name = model_.name(model_.variable(index));
    const bool usable = !name.empty() && name[0] != comment_mark && name[0] != '[' && reads_back_as_one_word(name) &&
                        index_by_name_.at(name) == index;
    return usable ? name : fmt::format("[{}]", index);
  }

  int read_index(LineReader& in) const {
    const std::string_view label = starts_with_spaced_name(in) ? in.words_but_last() : in.word("a variable");
    const bool bracketed = label.starts_with('[') && label.ends_with(']');
    const auto named = bracketed ? index_by_name_.end() : index_by_name_.find(std::string(label));
    if (named != index_by_name_.end()) {
      if (named->second == shared_name) in.fail("several variables are named " + in_quotes(label));
      return named->second;
    }
    const long long index = parse_integer(bracketed ? label.substr(1, label.size() - 2) : label).value_or(-1);
    if (index < 0 || index >= model_.num_variables()) in.fail("the model has no variable " + in_quotes(label));
    return static_cast<int>(index);
  }

 private:
  static constexpr int shared_name = -1;

  // As fixed MPS has them.
  bool starts_with_spaced_name(LineReader ahead) const {
    const std::string_view words = ahead.words_but_last();
    return std::ranges::any_of(words, is_blank) && index_by_name_.contains(std::string(words));
  }

  const Model& model_;
  std::unordered_map<std::string, int> index_by_name_;
};

void read_header(LineReader& in) {
  if (!in.next_line() || upper_case(in.word("the signature")) != upper_case(signature)) {
    in.fail(fmt::format("a solution file starts with the line '{} {}'", signature, version));
  }
  const int found = in.count("the version", std::numeric_limits<int>::max());
  if (found != version) in.fail(fmt::format("solution files of version {} are not supported, only {}", found, version));
}

std::vector<double> read_values(const Model& model, const std::filesystem::path& path, bool needs_all) {
  const Text text = read_text(path);
  LineReader in(text, comment_mark);
  read_header(in);
  const Labels labels(model);
  std::vector<double> x(model.num_variables(), std::numeric_limits<double>::quiet_NaN());
  while (in.next_line()) {
    const int index = labels.read_index(in);
    if (!std::isnan(x[index])) in.fail(fmt::format("the variable {} has a value already", labels.label(index)));
    x[index] = in.finite_number("a value");
  }
  for (int j = 0; j < model.num_variables(); ++j) {
    if (needs_all && std::isnan(x[j]))
      in.fail(fmt::format("the file ends without a value for the variable {}", labels.label(j)));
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
  std::string text = fmt::format("{} {}\n{} objective {}\n", signature, version, comment_mark, model.objective(x));
  const Labels labels(model);
  for (int j = 0; j < model.num_variables(); ++j) {
    if (!std::isfinite(x[j])) throw ModelError(fmt::format("the value of {} is not finite", labels.label(j)));
    fmt::format_to(std::back_inserter(text), "{} {}\n", labels.label(j), x[j]);
  }
  write_text(path, text);
}

}  // namespace conecut
