#include "io/lp/lp_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/limits.hpp"
#include "io/lp/lp.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

// `relation` is -1, 0 or 1 as the row is at most, equal to or at least the side.
void set_side(Listing::Row& row, double relation, double side) {
  if (relation >= 0.0) row.lower = bound_in_file(side);
  if (relation <= 0.0) row.upper = bound_in_file(side);
}

// 1 or 2 at "S1::" or "S2::", and otherwise 0.
int set_type_at(const LpTokens& token) {
  const std::string word = upper_case(token.word());
  return (word == "S1" || word == "S2") && token.next().is("::") ? word[1] - '0' : 0;
}

}  // namespace

Listing LpReader::read() {
  if (in_.section() != LpSection::unsupported) read_objective();
  while (in_.section() != LpSection::end) {
    if (in_.word().empty()) in_.fail("the file ends without End");
    if (in_.kind() != Kind::section) in_.expected("a sign or a section");
    read_section(in_.section());
  }
  in_.advance();
  if (!in_.word().empty()) warnings_.add(in_.line(), "the text after End is ignored", in_.word());

  for (const int index : listed_integers_) {
    const Listing::Column& column = listing_.columns[index];
    if (column.has_lower || column.has_upper) continue;
    warnings_.add(column.line, "a variable under Integers with no bound is a general one, but binary to CPLEX",
                  column.name);
  }
  for (const int index : binaries_) {
    Listing::Column& column = listing_.columns[index];
    if (column.lower < 0.0 || (column.has_upper && column.upper > 1.0)) {
      warnings_.add(column.line, "the bounds of a binary are cut to [0, 1]", column.name);
    }
    column.lower = std::max(column.lower, 0.0);
    column.upper = std::min(column.upper, 1.0);
    column.has_lower = true;
  }
  return std::move(listing_);
}

void LpReader::read_section(LpSection section) {
  if (section == LpSection::minimize || section == LpSection::maximize) in_.fail("the file has a second objective");
  if (section == LpSection::unsupported)
    in_.fail(fmt::format("the section {} is not supported", in_quotes(in_.word())));
  if (column_names_.find(in_.word()) != NameTable::absent) {
    warnings_.add(in_.line(), "the name of a variable starts a line, and is read as a section", in_.word());
  }
  const bool is_lazy = upper_case(in_.word()).starts_with("LAZY");
  in_.advance();
  // How eagerly to enforce lazy rows does not change the model.
  if (is_lazy && in_.kind() == Kind::number && !in_.starts_line() && in_.next().starts_line()) in_.advance();
  while (in_.kind() != Kind::section) {
    if (section == LpSection::cuts) warnings_.add(in_.line(), "a user cut is read as an ordinary row", in_.word());
    if (section == LpSection::rows || section == LpSection::cuts) {
      read_row();
    } else if (section == LpSection::bounds) {
      read_bound();
    } else if (section == LpSection::sets) {
      read_set();
    } else {
      read_typed_column(section);
    }
  }
}

void LpReader::read_objective() {
  if (in_.section() != LpSection::minimize && in_.section() != LpSection::maximize)
    in_.expected("Minimize or Maximize");
  listing_.sense = in_.section() == LpSection::minimize ? Sense::minimize : Sense::maximize;
  in_.advance();
  read_label();
  read_sum(true);
  for (const auto& [column, cost] : sum_.terms) listing_.columns[column].cost += cost;
  listing_.constant = sum_.constant;
  listing_.objective_products = std::move(sum_.products);
}

void LpReader::read_row() {
  if (std::ssize(listing_.rows) == max_dimension) in_.fail(beyond_dimension("rows"));
  const LpTokens start = in_;
  Listing::Row row{read_label(), start.line()};
  if (row.name.empty() && !start.starts_line() && !listing_.rows.empty()) {
    start.expected("the end of the row, whose right side is a number alone");
  }
  if (in_.starts_line() && lp_section_named(row.name) != LpSection::none) {
    warnings_.add(row.line, "a keyword before a colon is read as the name of a row, not as a section", row.name);
  }
  read_comparison(row);
  if (in_.is("<->") || in_.is("<-"))
    in_.fail(fmt::format("the arrow {} is not supported, only '->'", in_quotes(in_.word())));
  if (in_.is("->")) {
    const bool is_condition = sum_.terms.size() == 1 && sum_.terms[0].value == 1.0 && sum_.products.empty() &&
                              row.lower == row.upper && (row.lower == 0.0 || row.lower == 1.0);
    if (!is_condition) in_.fail("an indicator starts with 'variable = 0' or 'variable = 1'");
    row = {std::move(row.name), row.line, -infinity, infinity, {}, {{sum_.terms[0].index, row.lower == 1.0}}};
    in_.advance();
    read_comparison(row);
  }
  row.products = std::move(sum_.products);
  listing_.coefficients.append(sum_.terms);
  listing_.rows.push_back(std::move(row));
}

// "sum <= 2", "1 <= sum <= 2", "1 <= sum" or "1 <= 2", with any relations.
void LpReader::read_comparison(Listing::Row& row) {
  std::optional<double> first_relation;
  if (at_number_and_relation(false)) {
    const double side = read_number();
    first_relation = -read_relation();
    if (at_last_number_of_line()) return read_constant_row(row, side, -*first_relation);
    set_side(row, *first_relation, side);
  }
  read_sum(false);
  if (!first_relation || in_.kind() == Kind::relation) {
    if (first_relation && *first_relation * in_.value() >= 0.0)
      in_.fail("the relations of a range must both be <= or >=");
    const double relation = read_relation();
    set_side(row, relation, read_number());
  }
  row.lower -= sum_.constant;
  row.upper -= sum_.constant;
}

// Starts at the right side.
void LpReader::read_constant_row(Listing::Row& row, double constant, double relation) {
  sum_ = {};
  set_side(row, relation, read_number() - constant);
  if (in_.kind() != Kind::section && in_.kind() != Kind::number && !in_.is_label()) {
    warnings_.add(row.line, "a line that compares two numbers is a whole row, not the start of a range", in_.word());
  }
}

void LpReader::read_bound() {
  if (at_number_and_relation(true)) {
    const double value = read_number();
    const double relation = -read_relation();
    const int column = read_known_column();
    set_bound(column, relation, value);
    if (in_.kind() != Kind::relation) return;
    const double second_relation = read_relation();
    return set_bound(column, second_relation, read_number());
  }
  const LpTokens name = in_;
  const int column = read_known_column();
  if (in_.kind() == Kind::relation) {
    const double relation = read_relation();
    return set_bound(column, relation, read_number());
  }
  if (upper_case(in_.word()) != "FREE") name.expected("a bound or a section");
  set_bound(column, 1.0, -infinity);
  set_bound(column, -1.0, infinity);
  in_.advance();
}

void LpReader::set_bound(int column, double relation, double value) {
  Listing::Column& target = listing_.columns[column];
  if (relation >= 0.0) target.set_lower(bound_in_file(value), in_.line(), warnings_);
  if (relation <= 0.0) target.set_upper(bound_in_file(value), in_.line(), warnings_);
}

void LpReader::read_typed_column(LpSection section) {
  if (in_.kind() == Kind::name && !in_.is_indented() && column_names_.find(in_.word()) == NameTable::absent) {
    in_.expected("a section or a variable of the model");
  }
  const int index = read_known_column();
  Listing::Column& column = listing_.columns[index];
  column.integer |= section != LpSection::semicontinuous;
  column.semicontinuous |= section == LpSection::semicontinuous || section == LpSection::semi_integer;
  if (section == LpSection::binaries) binaries_.push_back(index);
  if (section == LpSection::integers) listed_integers_.push_back(index);
}

// "name: S1:: x:1 y:2", where the name is optional.
void LpReader::read_set() {
  Listing::Set set{set_type_at(in_) == 0 ? read_label() : "", in_.line(), set_type_at(in_)};
  if (set.type == 0) in_.expected("S1:: or S2::");
  in_ = in_.next().next();
  while (in_.kind() == Kind::name && set_type_at(in_) == 0 &&
         set_type_at(in_.next().next()) * in_.next().is(":") == 0) {
    const int column = read_known_column();
    if (!in_.is(":")) in_.expected("':' and a weight");
    in_.advance();
    set.members.push_back({column, read_number()});
  }
  listing_.sets.push_back(std::move(set));
}

Model parse_lp(const Text& text, Warnings& warnings) {
  return model_of(LpReader(text, warnings).read(), text.name, warnings);
}

}  // namespace conecut
