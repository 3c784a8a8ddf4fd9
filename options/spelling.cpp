#include "options/spelling.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace conecut {
namespace {

// A shorter piece is found in too many words to point at one.
constexpr std::size_t shortest_fragment = 3;

std::string lower_case(std::string_view word) {
  std::string lowered(word);
  for (char& letter : lowered) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lowered;
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::vector<std::size_t>> edits(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
  for (std::size_t i = 0; i <= from.size(); ++i) edits[i][0] = i;
  for (std::size_t j = 0; j <= to.size(); ++j) edits[0][j] = j;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t by_replacing = edits[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      edits[i][j] = std::min({edits[i - 1][j] + 1, edits[i][j - 1] + 1, by_replacing});
      const bool swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
      if (swapped) edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  }
  return edits[from.size()][to.size()];
}

/// The edits between two words that are near: most letters agree, or the typed one is a piece of the other.
/// That leaves "no" far from "on".
std::optional<std::size_t> distance_if_near(std::string_view typed, std::string_view word) {
  if (typed.size() >= 2 * word.size()) return std::nullopt;
  const std::size_t distance = edit_distance(typed, word);
  const bool is_fragment = typed.size() >= shortest_fragment && word.find(typed) != std::string_view::npos;
  if (is_fragment || 2 * distance < std::max(typed.size(), word.size())) return distance;
  return std::nullopt;
}

}  // namespace

std::string spelling_hint(std::string_view typed, std::span<const std::string> valid) {
  const std::string lowered = lower_case(typed);
  std::string hint;
  std::optional<std::size_t> least;
  for (const std::string& word : valid) {
    const std::optional<std::size_t> distance = distance_if_near(lowered, lower_case(word));
    if (!distance || (least && *least <= *distance)) continue;
    least = distance;
    hint = "; did you mean '" + word + "'?";
  }
  return hint;
}

}  // namespace conecut
