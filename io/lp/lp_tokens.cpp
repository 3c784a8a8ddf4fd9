#include "io/lp/lp_tokens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "conecut/error.hpp"
#include "io/text/words.hpp"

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
    {"GEN", Section::generals},
    {"GENERAL", Section::generals},
    {"GENERALS", Section::generals},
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

bool is_arithmetic(char letter) { return letter == '+' || letter == '-' || letter == '*' || letter == '^'; }

constexpr std::array<bool, 256> ends_name = [] {
  std::array<bool, 256> table{};
  for (int code = 0; code <= ' '; ++code) table[code] = true;
  for (const char letter : std::string_view("+-*^<>=:[]\\")) table[static_cast<unsigned char>(letter)] = true;
  return table;
}();

constexpr std::array<bool, 256> ends_or_nests_name = [] {
  std::array<bool, 256> table = ends_name;
  table['('] = table['{'] = true;
  return table;
}();

// How far to look for a closing bracket or a colon. Other programs allow names of 255 bytes.
constexpr std::size_t longest_lookahead = 1024;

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

bool has_paired_parentheses(std::string_view name) {
  return std::ranges::count(name, '(') == std::ranges::count(name, ')');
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
  follows_heading_ = std::exchange(section_, Section::none) != Section::none;
  const char letter = at(place_);
  if (place_ == text_->content.size()) {
    take(place_, Kind::section);
  } else if (is_digit(letter) || (letter == '.' && is_digit(at(place_ + 1)))) {
    if (!(starts_line_ || follows_heading_) || !scan_label(place_)) scan_number();
  } else if (ends_name[static_cast<unsigned char>(letter)] || letter == '/') {
    scan_operator();
  } else {
    take(end_of_name(place_), Kind::name);
    if (!starts_line_) return;
    // The name of a row may hold signs, as in "max-flow:".
    if (is_arithmetic(at(place_)) && upper_case(word_) != "SEMI" && scan_label(place_ - word_.size())) return;
    if (may_be_keyword(word_)) detect_section();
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

// Brackets of any kind that open within a name, as in x[1,-2] or x(1,-2), belong to it.
std::size_t LpTokens::end_of_name(std::size_t start) const {
  int depth = 0;
  for (std::size_t end = start;; ++end) {
    const auto letter = static_cast<unsigned char>(at(end));
    if (!ends_or_nests_name[letter]) continue;
    if (letter == '(' || letter == '{') {
      if (depth == 0) end = closing_bracket(end);
      continue;
    }
    if (letter <= ' ' || (depth == 0 && letter != '[')) return end;
    depth += letter == '[' ? 1 : letter == ']' ? -1 : 0;
  }
}

// The place of the opening one itself if the word does not close it.
std::size_t LpTokens::closing_bracket(std::size_t opening) const {
  const char left = at(opening), right = left == '(' ? ')' : '}';
  int depth = 0;
  for (std::size_t end = opening; end < opening + longest_lookahead; ++end) {
    if (static_cast<unsigned char>(at(end)) <= ' ' || at(end) == '\\') break;
    depth += at(end) == left ? 1 : at(end) == right ? -1 : 0;
    if (depth == 0) return end;
  }
  return opening;
}

std::size_t LpTokens::after_blanks(std::size_t place) const {
  while (at(place) == ' ' || at(place) == '\t' || at(place) == '\r') ++place;
  return place;
}

// A word before a colon is a name, however it starts. Returns whether there is one.
bool LpTokens::scan_label(std::size_t start) {
  std::size_t end = end_of_name(start);
  while (end < start + longest_lookahead && is_arithmetic(at(end))) end = end_of_name(end + 1);
  if (at(after_blanks(end)) != ':') return false;
  place_ = start;
  take(end, Kind::name);
  return true;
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

// A keyword may be two words. Before a relation it is a name after all, and as a rule before a colon too.
void LpTokens::detect_section() {
  const std::string_view content = text_->content;
  const bool hyphenated = at(place_) == '-';
  const std::size_t second = hyphenated ? place_ + 1 : after_blanks(place_);
  std::size_t end = end_of_name(second);
  Section section =
      lp_section_named(fmt::format("{}{}{}", word_, hyphenated ? '-' : ' ', content.substr(second, end - second)));
  const bool is_multi = section == Section::unsupported && upper_case(word_).starts_with('M');
  if (is_multi && upper_case(content.substr(end, 4)) != "-OBJ") section = Section::none;
  if (is_multi && section != Section::none) end = end_of_name(end + 1);
  const bool has_two_words = section != Section::none && !hyphenated;
  if (section == Section::none) {
    end = place_;
    section = lp_section_named(word_);
  }
  const std::size_t after = after_blanks(end);
  if (section == Section::none || std::string_view("<>=").find(at(after)) != std::string_view::npos) return;
  const bool has_colon = at(after) == ':';
  if (has_colon && !is_heading_with_colon(has_two_words, after)) return;
  place_ -= word_.size();
  take(end, Kind::section);
  if (has_colon) place_ = after + 1;
  headings_have_colons_ |= has_colon;
  open_section_ = section_ = section;
}

// "Bounds:" is a heading where it cannot be a label, and on a line of its own in a file whose headings have colons.
bool LpTokens::is_heading_with_colon(bool has_two_words, std::size_t colon) const {
  if (has_two_words || open_section_ == Section::none) return true;
  const bool in_objective = open_section_ == Section::minimize || open_section_ == Section::maximize;
  if (in_objective) return !follows_heading_;
  const char next = at(after_blanks(colon + 1));
  const bool ends_line = next == '\n' || next == '\\' || next == '\0';
  const bool may_be_label =
      open_section_ == Section::rows || open_section_ == Section::cuts || open_section_ == Section::sets;
  return ends_line && (headings_have_colons_ || !may_be_label);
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

bool LpTokens::is_label() const {
  if (kind_ != Kind::name && kind_ != Kind::number) return false;
  const LpTokens colon = next();
  return colon.is(":") || colon.is("::");  // MOSEK marks a ranged row with two
}

void LpTokens::fail(const std::string& cause) const { throw FileError(text_->name, line_, cause); }

void LpTokens::expected(std::string_view what) const {
  fail(fmt::format("expected {}, found {}", what, word_.empty() ? "the end of the file" : in_quotes(word_)));
}

}  // namespace conecut
