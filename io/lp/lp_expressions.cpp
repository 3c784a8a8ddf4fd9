#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "io/limits.hpp"
#include "io/lp/lp_reader.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

bool is_infinity(const LpTokens& token) {
  const std::string_view word = token.word();
  return token.kind() == LpTokens::Kind::name && (word[0] == 'i' || word[0] == 'I') && parse_number(word);
}

bool starts_factors(const LpTokens& token) {
  return (token.kind() == LpTokens::Kind::name && !is_infinity(token)) || token.is("[");
}

LpTokens after_signs(LpTokens token) {
  while (token.kind() == LpTokens::Kind::sign) token.advance();
  return token;
}

// Whether a sum starts here, and not the number that ends a row.
bool starts_sum(const LpTokens& start) {
  const LpTokens first = after_signs(start);
  if (first.kind() != LpTokens::Kind::number) return starts_factors(first);
  const LpTokens second = first.with_fortran_exponent().value_or(first).next();
  return starts_factors(second) && !second.starts_line() && !second.next().is(":");
}

// As in (1,-2), which some programs write for a name.
bool is_tuple(std::string_view name) {
  if (!has_paired_parentheses(name) || name.find(',') == std::string_view::npos) return false;
  return name.find_first_of("+*^") == std::string_view::npos;
}

// As in abs(x) and a(x+y), but not in max(1,2) and x(a-b).
bool looks_like_formula(std::string_view name) {
  constexpr auto functions =
      std::to_array<std::string_view>({"ABS", "SQRT", "EXP", "LOG", "SUM", "MIN", "MAX", "NORM"});
  const std::size_t opening = name.find('(');
  if (opening == std::string_view::npos ||
      name.find_first_not_of("0123456789,_)", opening + 1) == std::string_view::npos)
    return false;
  return name.find_first_of("+*^") != std::string_view::npos ||
         std::ranges::find(functions, upper_case(name.substr(0, opening))) != functions.end();
}

}  // namespace

std::string LpReader::read_label() {
  if (!in_.is_label()) return {};
  std::string label(in_.word());
  in_.advance();
  in_.advance();
  return label;
}

// The format has no parentheses and no division, and programs take either for a part of a name.
void LpReader::check_new_name() const {
  const std::string_view name = in_.word();
  if (is_infinity(in_) || upper_case(name) == "NAN") in_.expected("a variable or a finite number");
  const auto is_suspect = [](char letter) {
    return letter == '(' || letter == ')' || letter == '/' || letter == typographic_minus[0];
  };
  if (std::ranges::none_of(name, is_suspect)) return;
  if (name.find(typographic_minus) != std::string_view::npos) {
    in_.fail(in_quotes(name) + " has a typographic minus sign (U+2212): write '-'");
  }
  if (name.starts_with('(') && !is_tuple(name)) {
    in_.fail(in_quotes(name) + " starts with a parenthesis, and LP files have none: multiply the terms out");
  }
  if (!has_paired_parentheses(name) || looks_like_formula(name)) {
    warnings_.add(in_.line(), "a parenthesis is read as a part of a name: LP files have no parentheses or functions",
                  name);
  }
  const std::size_t slash = name.rfind('/');
  if (slash != std::string_view::npos && parse_number(name.substr(slash + 1))) {
    warnings_.add(in_.line(), "a slash is read as a part of a name, not as a division", name);
  }
}

int LpReader::read_column() {
  if (in_.kind() != Kind::name) in_.expected("a variable");
  const auto [column, is_new] = column_names_.insert(in_.word());
  if (is_new) {
    check_new_name();
    if (column == max_dimension) in_.fail(beyond_dimension("variables"));
    listing_.columns.push_back({std::string(in_.word()), in_.line()});
  }
  in_.advance();
  return column;
}

// Outside the objective and the rows, a new name is most often a mistyped one.
int LpReader::read_known_column() {
  const int known = static_cast<int>(listing_.columns.size()), index = read_column();
  if (index == known) {
    const Listing::Column& column = listing_.columns[index];
    warnings_.add(column.line, "a variable that is in no row and not in the objective is created", column.name);
  }
  return index;
}

double LpReader::read_signs() {
  double sign = 1.0;
  for (; in_.kind() == Kind::sign; in_.advance()) sign *= in_.value();
  return sign;
}

bool LpReader::at_number_and_relation(bool is_bound) const {
  const LpTokens number = after_signs(in_);
  if (const std::optional<LpTokens> whole = number.with_fortran_exponent()) {
    const LpTokens relation = whole->next();
    return relation.kind() == Kind::relation && (is_bound || starts_sum(relation.next()));
  }
  return (number.kind() == Kind::number || is_infinity(number)) && number.next().kind() == Kind::relation;
}

bool LpReader::at_last_number_of_line() const {
  const LpTokens number = after_signs(in_);
  if (number.kind() != Kind::number && !is_infinity(number)) return false;
  const LpTokens next = number.next();
  return next.kind() != Kind::relation && (next.starts_line() || next.is_label());
}

// "2d1 x" can only be 20 x, but "2d1 + x" has the variable d1, and "2d+1 x" may be either.
double LpReader::read_coefficient() {
  if (const std::optional<LpTokens> whole = in_.with_fortran_exponent()) {
    if (starts_factors(whole->next())) {
      in_ = *whole;
      if (in_.word().find_first_of("+-") != std::string_view::npos) {
        warnings_.add(in_.line(), "a D before a sign is read as an exponent, not as a variable", in_.word());
      }
    } else {
      warnings_.add(in_.line(), "a D after a coefficient is read as a variable, not as an exponent", whole->word());
    }
  }
  const double value = in_.value();
  in_.advance();
  return value;
}

// With its sign; it may be infinite.
double LpReader::read_number() {
  const double sign = read_signs();
  if (in_.kind() != Kind::number && !is_infinity(in_)) in_.expected("a number");
  if (const std::optional<LpTokens> whole = in_.with_fortran_exponent()) in_ = *whole;
  const double size = in_.kind() == Kind::number ? in_.value() : infinity;
  in_.advance();
  return sign * size + 0.0;
}

double LpReader::read_relation() {
  if (in_.kind() != Kind::relation) in_.expected("a sign, or one of <=, >= and =");
  const double relation = in_.value();
  in_.advance();
  return relation;
}

void LpReader::read_sum(bool is_objective) {
  sum_.terms.clear();
  sum_.products.clear();
  sum_.constant = 0.0;
  if (in_.kind() == Kind::section || in_.kind() == Kind::relation) return;
  do {
    double factor = read_signs();
    const bool has_number = in_.kind() == Kind::number;
    if (has_number) factor *= read_coefficient();
    if (in_.is("[")) {
      read_products(factor, is_objective);
    } else if (has_number && in_.kind() != Kind::name) {
      sum_.constant += factor;
    } else {
      sum_.terms.push_back({read_column(), factor});
    }
    if (in_.is("*") || in_.is("^")) in_.fail("a product of variables must be in [ ], and a coefficient takes no '*'");
  } while (in_.kind() == Kind::sign);
}

void LpReader::read_products(double factor, bool is_objective) {
  const std::size_t start = sum_.products.size();
  in_.advance();
  while (!in_.is("]")) {
    if (sum_.products.size() > start && in_.kind() != Kind::sign) in_.expected("a sign or ']'");
    double value = read_signs();
    if (in_.kind() == Kind::number) value *= read_coefficient();
    const int first = read_column();
    const bool is_square = in_.is("^");
    if (!is_square && !in_.is("*")) in_.expected("'^2' or '*' in a quadratic term");
    in_.advance();
    if (is_square && read_number() != 2.0) in_.fail("the only power is 2");
    sum_.products.push_back({first, is_square ? first : read_column(), value});
  }
  in_.advance();
  if (in_.is("/")) {
    in_.advance();
    if (read_number() != 2.0) in_.fail("quadratic terms can be divided by 2 only");
    factor /= 2.0;
  } else if (is_objective) {
    in_.expected("'/ 2' after the quadratic terms of the objective");
  }
  for (Product& product : std::span(sum_.products).subspan(start)) product.value *= factor;
}

}  // namespace conecut
