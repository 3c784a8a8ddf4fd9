#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/text/input.hpp"

namespace conecut {

enum class LpSection : std::uint8_t {
  none,
  minimize,
  maximize,
  rows,
  cuts,
  bounds,
  binaries,
  generals,
  integers,
  semicontinuous,
  semi_integer,
  sets,
  end,
  unsupported
};

/// Word processors put this for a minus. It would pass for the start of a name.
inline constexpr std::string_view typographic_minus = "\xE2\x88\x92";

/// The section that a word starts, in any letter case.
LpSection lp_section_named(std::string_view word);

bool has_paired_parentheses(std::string_view name);

/// A cursor over the tokens of an LP text. Copy it to look ahead.
class LpTokens {
 public:
  enum class Kind : std::uint8_t {
    section,  ///< a keyword that starts a line, or the end of the text
    name,
    number,  ///< without a sign
    sign,
    relation,
    symbol,  ///< [ ] * ^ / : :: -> <- <->
  };

  /// The text must outlive the tokens.
  explicit LpTokens(const Text& text) : text_(&text) { advance(); }

  void advance();
  LpTokens next() const;
  /// The number 1 of "1D3" as the whole word. Other programs read that as 1 times the variable D3, and so does
  /// `advance`. Empty if this is not a number with such an exponent.
  std::optional<LpTokens> with_fortran_exponent() const;

  Kind kind() const { return kind_; }
  /// Empty at the end of the text.
  std::string_view word() const { return word_; }
  bool is(std::string_view symbol) const { return kind_ == Kind::symbol && word_ == symbol; }
  /// Of a number; 1 or -1 for a sign; -1, 0 or 1 for the relations <=, = and >=.
  double value() const { return value_; }
  LpSection section() const { return section_; }
  int line() const { return line_; }
  bool starts_line() const { return starts_line_; }
  bool is_indented() const;
  /// Whether this is the name of a row or set, with a colon after it.
  bool is_label() const;

  [[noreturn]] void fail(const std::string& cause) const;
  /// Fails with "expected `what`, found this token".
  [[noreturn]] void expected(std::string_view what) const;

 private:
  char at(std::size_t place) const { return place < text_->content.size() ? text_->content[place] : '\0'; }
  void skip_space();
  std::size_t end_of_name(std::size_t start) const;
  std::size_t closing_bracket(std::size_t opening) const;
  std::size_t after_blanks(std::size_t place) const;
  std::size_t end_of_exponent(std::size_t mark) const;
  bool scan_label(std::size_t start);
  void scan_number();
  void take_number(std::size_t end);
  void scan_operator();
  void detect_section();
  bool is_heading_with_colon(bool has_two_words, std::size_t colon) const;
  void take(std::size_t end, Kind kind);

  const Text* text_;
  std::size_t place_ = 0;  // after the token
  std::string_view word_;
  double value_ = 0.0;
  int line_ = 1;
  Kind kind_ = Kind::section;
  LpSection section_ = LpSection::none;
  LpSection open_section_ = LpSection::none;  // that this token is in
  bool follows_heading_ = false;
  bool headings_have_colons_ = false;
  bool starts_line_ = true;
};

}  // namespace conecut
