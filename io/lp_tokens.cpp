#include "io/lp_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "conecut/error.hpp"
#include "io/words.hpp"

namespace conecut {
namespace {

using Section = LpSection;

constexpr auto keywords = std::to_array<std::pair<std::string_view, Section>>({
    {"MIN", Section::minimize},
    {"MINIMIZE", Section::minimize},
    {"MINIMISE", Section::minimize},
    {"MINIMUM", Section::minimize},
    {"MAX", Section::maximize},
    {"MAXIMIZE", Section::maximize},
    {"MAXIMISE", Section::maximize},
    {"MAXIMUM", Section::maximize},
    {"SUBJECT TO", Section::rows},
    {"SUCH THAT", Section::rows},
    {"ST", Section::rows},
    {"ST.", Section::rows},
    {"S.T.", Section::rows},
    {"LAZY CONSTRAINTS", Section::rows},
    {"USER CUTS", Section::cuts},
    {"BOUND", Section::bounds},
    {"BOUNDS", Section::bounds},
    {"BIN", Section::binaries},
    {"BINARY", Section::binaries},
    {"BINARIES", Section::binaries},
    {"GEN", Section::integers},
    {"GENERAL", Section::integers},
    {"GENERALS", Section::integers},
    {"INT", Section::integers},
    {"INTEGER", Section::integers},
    {"INTEGERS", Section::integers},
    {"SEMI", Section::semicontinuous},
    {"SEMIS", Section::semicontinuous},
    {"SEMI-CONTINUOUS", Section::semicontinuous},
    {"SEMI-INTEGER", Section::semi_integer},
    {"SOS", Section::sets},
    {"END", Section::end},
    {"GENERAL CONSTRAINTS", Section::unsupported},
    {"GENERAL CONSTRAINT", Section::unsupported},
    {"GENCONS", Section::unsupported},
    {"G.C.", Section::unsupported},
    {"PWL", Section::unsupported},
    {"PWLOBJ", Section::unsupported},
    {"SCENARIO", Section::unsupported},
    {"MINIMIZE MULTI", Section::unsupported},
    {"MAXIMIZE MULTI", Section::unsupported},
});

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

constexpr std::array<bool, 256> ends_name = [] {
  std::array<bool, 256> table{};
  for (int code = 0; code <= ' '; ++code) table[code] = true;
  for (const char letter : std::string_view("+-*^<>=:[]\\")) table[static_cast<unsigned char>(letter)] = true;
  return table;
}();

// Keywords are made of letters, with a dot or hyphen here and there. Most names are told from them at once.
bool may_be_keyword(std::string_view word) {
  return std::ranges::none_of(word, [](char letter) { return is_digit(letter) || letter == '_' || letter == '['; });
}

}  // namespace

LpSection lp_section_named(std::string_view word) {
  if (!may_be_keyword(word)) return Section::none;
  const std::string upper = upper_case(word);
  const auto found = std::ranges::find_if(keywords, [&](const auto& each) { return each.first == upper; });
  return found == keywords.end() ? Section::none : found->second;
}

LpTokens LpTokens::next() const {
  LpTokens copy = *this;
  copy.advance();
  return copy;
}

std::optional<LpTokens> LpTokens::with_fortran_exponent() const {
  if (kind_ != Kind::number || (at(place_) != 'd' && at(place_) != 'D')) return std::nullopt;
  const std::size_t start = place_ - word_.size(), end = end_of_exponent(place_);
  if (end == place_ || !ends_name[static_cast<unsigned char>(at(end))] || at(end) == '[') return std::nullopt;
  if (!parse_number(std::string_view(text_->content).substr(start, end - start))) return std::nullopt;
  LpTokens whole = *this;
  whole.place_ = start;
  whole.take_number(end);
  return whole;
}

void LpTokens::advance() {
  skip_space();
  section_ = Section::none;
  const char letter = at(place_);
  if (place_ == text_->content.size()) {
    take(place_, Kind::section);
  } else if (is_digit(letter) || (letter == '.' && is_digit(at(place_ + 1)))) {
    scan_number();
  } else if (ends_name[static_cast<unsigned char>(letter)] || letter == '/') {
    scan_operator();
  } else {
    take(end_of_name(place_), Kind::name);
    if (starts_line_ && may_be_keyword(word_)) detect_section();
  }
}

void LpTokens::skip_space() {
  const std::string& content = text_->content;
  starts_line_ = place_ == 0;
  while (place_ < content.size() && (is_blank(content[place_]) || content[place_] == '\\')) {
    if (content[place_] == '\\') {
      place_ = std::min(content.find('\n', place_), content.size());
    } else if (content[place_++] == '\n' && place_ < content.size()) {
      ++line_;
      starts_line_ = true;
    }
  }
}

// Brackets that open within a name, as in x[1,-2], belong to it.
std::size_t LpTokens::end_of_name(std::size_t start) const {
  int depth = 0;
  for (std::size_t end = start;; ++end) {
    const auto letter = static_cast<unsigned char>(at(end));
    if (!ends_name[letter]) continue;
    if (letter <= ' ' || (depth == 0 && letter != '[')) return end;
    depth += letter == '[' ? 1 : letter == ']' ? -1 : 0;
  }
}

void LpTokens::scan_number() {
  std::size_t end = place_;
  while (is_digit(at(end)) || at(end) == '.' || (at(end) == ',' && is_digit(at(end + 1)))) ++end;
  take_number(at(end) == 'e' || at(end) == 'E' ? end_of_exponent(end) : end);
}

// The place of the mark itself if no digits follow it.
std::size_t LpTokens::end_of_exponent(std::size_t mark) const {
  std::size_t end = mark;
  const std::size_t digits = mark + (at(mark + 1) == '+' || at(mark + 1) == '-' ? 2 : 1);
  for (std::size_t digit = digits; is_digit(at(digit)); ++digit) end = digit + 1;
  return end;
}

void LpTokens::take_number(std::size_t end) {
  take(end, Kind::number);
  const std::optional<double> number = parse_number(word_);
  if (!number) fail("expected a number, but " + why_not_a_number(word_));
  value_ = *number;
}

void LpTokens::scan_operator() {
  const std::string_view rest = std::string_view(text_->content).substr(place_);
  const char letter = rest[0], second = at(place_ + 1);
  if (letter == '+' || (letter == '-' && second != '>')) {
    value_ = letter == '+' ? 1.0 : -1.0;
    return take(place_ + 1, Kind::sign);
  }
  for (const std::string_view symbol : {"<->", "->", "::", "<- "}) {
    if (rest.starts_with(symbol)) return take(place_ + (symbol == "<->" ? 3 : 2), Kind::symbol);
  }
  if (letter != '<' && letter != '>' && letter != '=') return take(place_ + 1, Kind::symbol);
  const bool is_pair = second == '=' || (letter == '=' && (second == '<' || second == '>'));
  const char direction = letter == '=' && is_pair ? second : letter;
  value_ = direction == '<' ? -1.0 : direction == '>' ? 1.0 : 0.0;
  take(place_ + (is_pair ? 2 : 1), Kind::relation);
}

// A keyword may be two words. Before a colon or a relation it is a name after all.
void LpTokens::detect_section() {
  const std::string_view content = text_->content;
  const auto after_blanks = [this](std::size_t place) {
    while (at(place) == ' ' || at(place) == '\t') ++place;
    return place;
  };
  const bool hyphenated = at(place_) == '-';
  const std::size_t second = hyphenated ? place_ + 1 : after_blanks(place_);
  std::size_t end = end_of_name(second);
  Section section =
      lp_section_named(fmt::format("{}{}{}", word_, hyphenated ? '-' : ' ', content.substr(second, end - second)));
  const bool is_multi = section == Section::unsupported && upper_case(word_).starts_with('M');
  if (is_multi && upper_case(content.substr(end, 4)) != "-OBJ") section = Section::none;
  if (is_multi && section != Section::none) end = end_of_name(end + 1);
  if (section == Section::none) {
    end = place_;
    section = lp_section_named(word_);
  }
  if (section == Section::none || std::string_view(":<>=").find(at(after_blanks(end))) != std::string_view::npos)
    return;
  place_ -= word_.size();
  take(end, Kind::section);
  section_ = section;
}

void LpTokens::take(std::size_t end, Kind kind) {
  word_ = {text_->content.data() + place_, end - place_};
  place_ = end;
  kind_ = kind;
}

bool LpTokens::is_indented() const {
  const std::size_t start = place_ - word_.size();
  return start > 0 && at(start - 1) != '\n';
}

void LpTokens::fail(const std::string& cause) const { throw FileError(text_->name, line_, cause); }

void LpTokens::expected(std::string_view what) const {
  fail(fmt::format("expected {}, found {}", what, word_.empty() ? "the end of the file" : in_quotes(word_)));
}

}  // namespace conecut
