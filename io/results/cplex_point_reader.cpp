// CPLEX keeps all its data in the attributes of tags, so walking the tags is all the XML that it takes.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "conecut/error.hpp"
#include "io/results/point_listing.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

constexpr std::string_view xml_blanks = " \t\r\n";

std::string without_entities(std::string_view text) {
  constexpr auto entities = std::to_array<std::pair<std::string_view, char>>(
      {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}});
  std::string plain;
  while (!text.empty()) {
    const auto entity = std::ranges::find_if(entities, [&](const auto& each) { return text.starts_with(each.first); });
    plain += entity == entities.end() ? text.front() : entity->second;
    text.remove_prefix(entity == entities.end() ? 1 : entity->first.size());
  }
  return plain;
}

class XmlTags {
 public:
  explicit XmlTags(const Text& text) : text_(text), rest_(text.content) {}

  /// Moves to the next tag, and fails if there is none.
  void next() {
    take_through("<");
    while (rest_.starts_with("!--") || rest_.starts_with('?')) {
      take_through(rest_.starts_with('?') ? "?>" : "-->");
      take_through("<");
    }
    name_ = take(rest_.find_first_of(" \t\r\n/>", 1));
    attributes_.clear();
    while (skip_blanks(), !rest_.starts_with('>') && !rest_.starts_with("/>")) {
      const std::string_view key = trimmed(take_through("="));
      skip_blanks();
      const std::string_view quote = take(1);
      if (quote != "\"" && quote != "'") fail("expected the value of " + in_quotes(key) + " in quotes");
      attributes_.emplace_back(key, take_through(quote));
    }
  }

  std::string_view name() const { return name_; }
  int line() const { return line_; }

  std::optional<std::string_view> attribute(std::string_view key) const {
    const auto found = std::ranges::find(attributes_, key, &Attribute::first);
    return found == attributes_.end() ? std::nullopt : std::optional(found->second);
  }

  [[noreturn]] void fail(const std::string& cause) const { throw FileError(text_.name, line_, cause); }

 private:
  using Attribute = std::pair<std::string_view, std::string_view>;

  std::string_view take(std::size_t length) {
    if (length > rest_.size()) fail("the file ends before </CPLEXSolution>");
    const std::string_view taken = rest_.substr(0, length);
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(length);
    return taken;
  }

  // Returns what comes before the mark.
  std::string_view take_through(std::string_view mark) {
    const std::string_view before = take(rest_.find(mark));
    take(mark.size());
    return before;
  }

  void skip_blanks() { take(rest_.find_first_not_of(xml_blanks)); }

  const Text& text_;
  std::string_view rest_;
  std::string_view name_;
  std::vector<Attribute> attributes_;
  int line_ = 1;
};

PointListing::Value value_in(const XmlTags& tag) {
  const auto name = tag.attribute("name"), index = tag.attribute("index"), number = tag.attribute("value");
  if (!number || (!name && !index)) tag.fail("a variable needs a name or an index, and a value");
  const std::optional<double> value = parse_number(trimmed(*number));
  if (!value) tag.fail("expected a value, but " + why_not_a_number(*number));
  if (!std::isfinite(*value)) tag.fail("a value must be finite, but is " + in_quotes(*number));
  return {name ? without_entities(*name) : "[" + std::string(*index) + "]", *value, tag.line()};
}

}  // namespace

PointListing parse_cplex_point(const Text& text) {
  PointListing point;
  XmlTags tag(text);
  for (tag.next(); tag.name() != "/CPLEXSolution"; tag.next()) {
    if (tag.name() == "variable") point.values.push_back(value_in(tag));
    // Level 3 lists the nonzero variables, and level 4 the nonzero integers.
    if (tag.attribute("writeLevel") == "3") point.omission = PointListing::Omission::zero;
    if (tag.attribute("writeLevel") == "4") point.omission = PointListing::Omission::zero_if_integer;
  }
  return point;
}

}  // namespace conecut
