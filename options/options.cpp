#include "conecut/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "conecut/error.hpp"
#include "io/text/words.hpp"
#include "options/spelling.hpp"

namespace conecut {
namespace {

void require_allowed(const Option& option, std::string_view value) {
  bool allowed = std::ranges::find(option.choices, value) != option.choices.end();
  if (const auto number = parse_number(value); number && option.kind != Option::Kind::choice) {
    allowed = *number >= option.lower && *number <= option.upper &&
              (option.kind == Option::Kind::real || *number == std::floor(*number));
  }
  if (allowed) return;
  throw OptionError(fmt::format("option '{}' takes {}, not '{}'{}", option.name, option.allowed(), value,
                                spelling_hint(value, option.choices)));
}

/// Whether `name` is GROUP.MEMBER, and `group` is one of those that switch their members.
bool is_member(std::string_view name, std::string_view group) {
  return (group == "cuts" || group == "heuristics") && name.starts_with(group) && name.rfind('.') == group.size();
}

}  // namespace

void Options::set(std::string_view name, std::string_view value) {
  require_allowed(declared_[position(name)], value);
  const std::string copy(value);  // `value` may be one of the strings that change
  for (std::size_t i = 0; i < declared_.size(); ++i) {
    if (declared_[i].name == name || is_member(declared_[i].name, name)) values_[i] = copy;
  }
}

void Options::set(std::string_view name, double value) { set(name, fmt::format("{}", value)); }

double Options::number(std::string_view name) const {
  const auto number = parse_number(text(name));
  if (!number) throw OptionError(fmt::format("option '{}' is not a number", name));
  return *number;
}

const std::string& Options::text(std::string_view name) const { return values_[position(name)]; }

std::string Options::listing() const {
  std::string text;
  for (const Option& option : declared_) {
    text += fmt::format("{} = {}  ({})\n    {}\n", option.name, option.default_value, option.allowed(), option.help);
  }
  return text;
}

std::string Options::markdown() const {
  std::string text = "| Option | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const Option& option : declared_) {
    std::string values;
    for (const std::string& choice : option.choices)
      values += fmt::format("{}`{}`", values.empty() ? "" : ", ", choice);
    if (values.empty()) values = option.allowed();
    text += fmt::format("| `{}` | `{}` | {} | {} |\n", option.name, option.default_value, values, option.help);
  }
  return text;
}

void Options::declare(Option option) {
  require_allowed(option, option.default_value);
  const auto index = std::ranges::find(declared_, option.name, &Option::name) - declared_.begin();
  if (index == std::ssize(declared_)) {
    declared_.emplace_back();
    values_.emplace_back();
  }
  values_[index] = option.default_value;
  declared_[index] = std::move(option);
}

int Options::position(std::string_view name) const {
  const auto found = std::ranges::find(declared_, name, &Option::name);
  if (found != declared_.end()) return static_cast<int>(found - declared_.begin());
  std::vector<std::string> names(declared_.size());
  std::ranges::transform(declared_, names.begin(), &Option::name);
  throw OptionError(fmt::format("unknown option '{}'{}", name, spelling_hint(name, names)));
}

}  // namespace conecut
