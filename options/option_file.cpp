#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "conecut/error.hpp"
#include "conecut/options.hpp"
#include "io/text/input.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

constexpr std::string_view option_file_signature = "CONECUT-OPTIONS";
constexpr int option_file_version = 1;
// No name or value is this long. It keeps a file of another kind from being echoed in a message.
constexpr std::size_t longest_word = 200;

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

// The item that is spelt like the word, or else one that differs from it only in letter case; null if there is none.
template <class Item, class Spelling>
const Item* find_in_any_case(const std::vector<Item>& items, std::string_view word, Spelling spelling) {
  auto found = std::ranges::find(items, word, spelling);
  if (found == items.end()) {
    found = std::ranges::find(items, upper_case(word),
                              [&](const Item& item) { return upper_case(std::invoke(spelling, item)); });
  }
  return found == items.end() ? nullptr : &*found;
}

void set_in_any_case(std::string_view name, std::string_view value, Options& options) {
  const Option* option = find_in_any_case(options.declared(), name, &Option::name);
  if (option == nullptr) return options.set(name, value);  // which throws, with a hint
  if (option->kind != Option::Kind::choice && is_number_with_separators(value)) {
    throw OptionError(fmt::format("option '{}' takes a number, but {}", option->name, why_not_a_number(value)));
  }
  const std::string* choice = find_in_any_case(option->choices, value, std::identity());
  options.set(option->name, choice != nullptr ? std::string_view(*choice) : value);
}

void apply_line(std::string_view line, Options& options) {
  if (upper_case(line.substr(0, option_file_signature.size())) == option_file_signature) {
    require_known_version(trimmed(line.substr(option_file_signature.size())));
    return;
  }
  const std::size_t equals = line.find('=');
  const std::string_view name = trimmed(line.substr(0, equals));
  const std::string_view value = equals == std::string_view::npos ? "" : trimmed(line.substr(equals + 1));
  if (!is_legible(name) || !is_legible(value)) {
    throw OptionError(fmt::format("expected NAME = VALUE, found {}", in_quotes(line)));
  }
  set_in_any_case(name, value, options);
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
