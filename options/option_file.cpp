#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "conecut/error.hpp"
#include "conecut/options.hpp"
#include "io/input.hpp"
#include "io/words.hpp"

namespace conecut {
namespace {

constexpr std::string_view option_file_signature = "conecut-options";
constexpr int option_file_version = 1;
// No name or value is this long. It keeps a file of another kind from being echoed in a message.
constexpr std::size_t longest_word = 200;

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

bool is_legible(std::string_view word) {
  return !word.empty() && word.size() <= longest_word &&
         std::ranges::all_of(word, [](unsigned char letter) { return letter >= ' '; });
}

void require_known_version(std::string_view word) {
  const std::optional<long long> version = parse_integer(word);
  if (!version) throw OptionError(fmt::format("expected the version of the format, found {}", in_quotes(word)));
  if (version != option_file_version) {
    throw OptionError(
        fmt::format("option files of version {} are not supported, only {}", *version, option_file_version));
  }
}

void apply_line(std::string_view line, Options& options) {
  if (line.starts_with(option_file_signature)) {
    require_known_version(trimmed(line.substr(option_file_signature.size())));
    return;
  }
  const std::size_t equals = line.find('=');
  const std::string_view name = trimmed(line.substr(0, equals));
  const std::string_view value = equals == std::string_view::npos ? "" : trimmed(line.substr(equals + 1));
  if (!is_legible(name) || !is_legible(value)) {
    throw OptionError(fmt::format("expected NAME = VALUE, found {}", in_quotes(line)));
  }
  options.set(name, value);
}

}  // namespace

void Options::read(const std::filesystem::path& path) {
  const Text text = read_text(path);
  Options changed = *this;
  std::string_view rest = text.content;
  for (long number = 1; !rest.empty(); ++number) {
    const std::string_view whole_line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(whole_line.size() + 1, rest.size()));
    const std::string_view line = trimmed(whole_line.substr(0, whole_line.find('#')));
    try {
      if (!line.empty()) apply_line(line, changed);
    } catch (const OptionError& error) {
      throw FileError(text.name, number, error.what());
    }
  }
  *this = std::move(changed);
}

}  // namespace conecut
