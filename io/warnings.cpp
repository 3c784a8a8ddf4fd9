#include "io/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/words.hpp"

namespace conecut {

void Warnings::add(int line, std::string_view kind, std::string_view name) {
  const auto known = std::ranges::find(warnings_, kind, &Warning::kind);
  if (known == warnings_.end()) {
    warnings_.push_back({kind, line, std::string(name)});
  } else {
    ++known->others;
  }
}

std::vector<std::string> Warnings::messages(const std::string& file) const {
  std::vector<std::string> result;
  for (const auto& [kind, line, name, others] : warnings_) {
    const std::string more = others > 0 ? fmt::format(" and {} more", others) : "";
    const std::string place = line > 0 ? fmt::format("{}:{}", file, line) : file;
    result.push_back(fmt::format("{}: {} ({}{})", place, kind, in_quotes(name), more));
  }
  return result;
}

}  // namespace conecut
