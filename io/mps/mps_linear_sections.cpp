#include <fmt/core.h>

#include <algorithm>

#include "io/limits.hpp"
#include "io/mps/mps_reader.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_marker(std::string_view word) { return word.starts_with('\'') && upper_case(word) == "'MARKER'"; }

}  // namespace

void MpsReader::read_rows() {
  const std::string section = upper_case(in_[0]);
  const bool are_cuts = is_among(section, {"USERCUTS", "MODELCUTS"});
  while (next_card()) {
    in_.drop_comment_at(2);
    const std::string type = upper_case(in_[0]);
    if (type == "N" && in_.size() == 6) in_.fail("multiple objectives are not supported");
    // A lazy row may state how eagerly to enforce it, which does not change the model.
    in_.require_size(2, section == "LAZYCONS" && parse_integer(in_[2]) ? 3 : 2, "a row type and a name");
    if (!is_among(type, {"N", "L", "G", "E"})) in_.fail(in_quotes(in_[0]) + " is not a row type: N, L, G or E");
    const auto [row, is_new] = row_names_.insert(in_[1]);
    if (!is_new) in_.fail(fmt::format("the row {} is declared twice", in_quotes(in_[1])));
    if (row > max_dimension) in_.fail(beyond_dimension("rows"));  // one is the objective
    listing_.rows.push_back({std::string(in_[1]), in_.line()});
    sides_.push_back({type[0]});
    if (are_cuts) warnings_.add(in_.line(), "a user cut is read as an ordinary row", in_[1]);
    if (type != "N") continue;
    if (objective_row_ < 0 && (objective_name_.empty() || objective_name_ == in_[1])) {
      objective_row_ = row;
    } else {
      warnings_.add(in_.line(), "an N row that is not the objective constrains nothing", in_[1]);
    }
  }
}

void MpsReader::read_columns() {
  bool integer = false;
  std::string_view name;
  int column = -1;
  while (next_card()) {
    if (is_marker(in_[0]) || is_marker(in_[1]) || is_marker(in_[2])) {
      read_marker(integer);
      continue;
    }
    if (in_[0] != name) {
      name = in_[0];
      const int count = static_cast<int>(listing_.columns.size());
      column = add_column(name);
      if (column < count) warnings_.add(in_.line(), "the separate parts of a column are joined", name);
      if (integer && !listing_.columns[column].integer) marked_integers_.push_back(column);
      listing_.columns[column].integer |= integer;
    }
    if (in_.size() > 3 && row_names_.find(in_[3]) == NameTable::absent) in_.drop_comment_at(3);
    in_.drop_comment_at(5);
    in_.require_size(3, 5, "a column and one or two pairs of a row and a value");
    for (int field = 1; field < in_.size(); field += 2) read_coefficient(column, field);
  }
}

void MpsReader::read_marker(bool& integer) {
  const std::string kind = upper_case(in_[in_.size() - 1]);
  if (kind != "'INTORG'" && kind != "'INTEND'") {
    in_.fail(fmt::format("the marker {} is not supported, only 'INTORG' and 'INTEND'", in_quotes(kind)));
  }
  integer = kind == "'INTORG'";
}

void MpsReader::read_coefficient(int column, int field) {
  const int row = row_at(field);
  const double value = in_.finite_number(field + 1);
  if (sides_[row].last_column == column) warnings_.add(in_.line(), "repeated coefficients are summed", in_[0]);
  sides_[row].last_column = column;
  if (row == objective_row_) {
    listing_.columns[column].cost += value;
  } else {
    entry_rows_.push_back(row);
    entries_.push_back({column, value});
  }
}

// A file may hold several alternative sets of sides, ranges or bounds.
bool MpsReader::is_first_set(std::string_view name, std::string_view& first) {
  if (first.empty()) first = name;
  if (name.empty() || name == first) return true;
  warnings_.add(in_.line(), "only the first set of sides, of ranges and of bounds is used; the others are ignored",
                name);
  return false;
}

void MpsReader::read_sides() {
  const bool are_ranges = upper_case(in_[0]) == "RANGES";
  while (next_card()) {
    for (int field = 2; field < in_.size(); ++field) {
      if (in_[field].starts_with('$') && row_names_.find(in_[field]) == NameTable::absent) in_.drop_comment_at(field);
    }
    in_.require_size(2, 5, "the name of a set and one or two pairs of a row and a value");
    const int first = in_.size() % 2;  // the name of the set is optional
    in_.number(first + 1);             // a bad line is refused even where its set is ignored
    if (!is_first_set(first == 1 ? in_[0] : "", are_ranges ? range_set_ : side_set_)) continue;
    for (int field = first; field < in_.size(); field += 2) {
      const int row = row_at(field);
      const bool is_constant = row == objective_row_ && !are_ranges;
      std::optional<double>& value = are_ranges ? sides_[row].range : sides_[row].side;
      if (value) warnings_.add(in_.line(), "a repeated side or range replaces the earlier one", in_[field]);
      value = is_constant ? in_.finite_number(field + 1) : bound_in_file(in_.number(field + 1));
      if (sides_[row].type == 'N' && !is_constant) {
        warnings_.add(in_.line(), "a side or range of an N row is ignored", in_[field]);
      }
    }
  }
}

void MpsReader::read_bounds() {
  while (next_card()) {
    const std::string type = upper_case(in_[0]);
    const bool needs_value = is_among(type, {"UP", "LO", "FX", "LI", "UI", "SC", "SI"});
    if (!needs_value && !is_among(type, {"FR", "MI", "PL", "BV"})) in_.fail(in_quotes(in_[0]) + " is not a bound type");
    in_.drop_comment_at(4);
    in_.require_size(2, 4, "a bound type, the name of a set, a column and a value");
    if (in_.size() == 4) in_.number(3);  // or else a name holds a blank, and the layout is fixed
    // The name of the set is optional, and so is the value of some types.
    const auto is_column = [this](int field) { return column_names_.find(in_[field]) != NameTable::absent; };
    const bool ends_in_value =
        in_.size() == 3 && parse_number(in_[2]) && (needs_value || (is_column(1) && !is_column(2)));
    const int field = in_.size() == 2 || ends_in_value ? 1 : 2;
    if (needs_value && field == 1 && !is_column(1) && is_column(2)) in_.number(3);
    const bool unlimited = (type == "SC" || type == "SI") && field + 1 == in_.size();
    const double value = unlimited ? infinity : needs_value ? bound_in_file(in_.number(field + 1)) : 0.0;
    if (!is_first_set(field == 2 ? in_[1] : "", bound_set_)) continue;
    if (!is_column(field)) warnings_.add(in_.line(), "a column that is not in COLUMNS is created", in_[field]);
    set_bound(type, listing_.columns[add_column(in_[field])], value);
  }
}

void MpsReader::set_bound(std::string_view type, Listing::Column& column, double value) {
  const int line = in_.line();
  if (is_among(type, {"LO", "LI", "FX", "BV"})) column.set_lower(value, line, warnings_);
  if (is_among(type, {"UP", "UI", "FX", "SC", "SI"})) column.set_upper(value, line, warnings_);
  if (is_among(type, {"MI", "FR"})) column.set_lower(-infinity, line, warnings_);
  if (is_among(type, {"PL", "FR"})) column.set_upper(infinity, line, warnings_);
  if (type == "BV") column.set_upper(1.0, line, warnings_);
  column.integer |= is_among(type, {"LI", "UI", "BV", "SI"});
  column.semicontinuous |= is_among(type, {"SC", "SI"});
}

}  // namespace conecut
