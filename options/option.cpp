#include <fmt/format.h>

#include <utility>

#include "conecut/options.hpp"

namespace conecut {

Option Option::real(std::string name, double value, double lower, double upper, std::string help) {
  return {std::move(name), std::move(help), Kind::real, fmt::format("{}", value), lower, upper, {}};
}

Option Option::integer(std::string name, double value, double lower, double upper, std::string help) {
  return {std::move(name), std::move(help), Kind::integer, fmt::format("{}", value), lower, upper, {}};
}

Option Option::choice(std::string name, std::string value, std::vector<std::string> choices, std::string help) {
  return {std::move(name), std::move(help), Kind::choice, std::move(value), -infinity, infinity, std::move(choices)};
}

std::string Option::allowed() const {
  if (kind == Kind::choice) return fmt::format("{}", fmt::join(choices, "|"));
  if (lower == upper) return fmt::format("{}", lower);
  return fmt::format("{} from {} to {}", kind == Kind::integer ? "an integer" : "a number", lower, upper);
}

}  // namespace conecut
