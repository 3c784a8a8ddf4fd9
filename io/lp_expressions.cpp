#include <cmath>
#include <span>

#include "io/lp_reader.hpp"
#include "io/words.hpp"

namespace conecut {
namespace {

bool is_infinity(const LpTokens& token) {
  const std::string_view word = token.word();
  return token.kind() == LpTokens::Kind::name && (word[0] == 'i' || word[0] == 'I') && parse_number(word);
}

}  // namespace

// MOSEK marks a ranged row with two colons.
std::string LpReader::read_label() {
  if (in_.kind() != Kind::name && in_.kind() != Kind::number) return {};
  const LpTokens colon = in_.next();
  if (!colon.is(":") && !colon.is("::")) return {};
  std::string label(in_.word());
  in_ = colon.next();
  return label;
}

int LpReader::read_column() {
  if (in_.kind() != Kind::name) in_.expected("a variable");
  const auto [column, is_new] = column_names_.insert(in_.word());
  if (is_new) {
    if (is_infinity(in_) || upper_case(in_.word()) == "NAN") in_.expected("a variable or a finite number");
    listing_.columns.push_back({std::string(in_.word()), in_.line()});
  }
  in_.advance();
  return column;
}

double LpReader::read_signs() {
  double sign = 1.0;
  for (; in_.kind() == Kind::sign; in_.advance()) sign *= in_.value();
  return sign;
}

bool LpReader::at_number_and_relation() const {
  LpTokens ahead = in_;
  while (ahead.kind() == Kind::sign) ahead.advance();
  return (ahead.kind() == Kind::number || is_infinity(ahead)) && ahead.next().kind() == Kind::relation;
}

// With its sign; it may be infinite.
double LpReader::read_number() {
  const double sign = read_signs();
  if (in_.kind() != Kind::number && !is_infinity(in_)) in_.expected("a number");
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
    if (has_number) {
      factor *= in_.value();
      in_.advance();
    }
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
    if (in_.kind() == Kind::number) value *= read_number();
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
