#include "io/mps/mps_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "conecut/error.hpp"
#include "io/limits.hpp"
#include "io/mps/mps.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

// What a section that we lack stands for; empty for any other word.
std::string_view feature_behind_section(std::string_view keyword) {
  if (keyword == "GENCONS") return "general constraints";
  if (keyword.starts_with("PWL")) return "piecewise-linear functions";
  if (keyword == "SCENARIOS") return "multiple scenarios";
  if (keyword == "REFROW") return "reference rows";
  return "";
}

// The layouts differ only where names hold blanks, and then the free one fails. The fault is that of the layout that
// gets furthest.
Listing read_in_any_layout(const Text& text, Warnings& warnings) {
  using Layout = MpsCards::Layout;
  std::optional<FileError> furthest;
  for (const Layout layout : {Layout::free, Layout::fixed, Layout::fixed_by_bytes}) {
    if (layout == Layout::fixed_by_bytes && is_ascii(text.content)) break;
    try {
      return MpsReader(text, layout, warnings).read();
    } catch (const FileError& fault) {
      if (!furthest || fault.line() > furthest->line()) furthest = fault;
      warnings = {};
    }
  }
  throw FileError(*furthest);
}

}  // namespace

MpsReader::Section MpsReader::section_named(std::string_view keyword) {
  static constexpr std::array<std::pair<std::string_view, Section>, 23> sections = {{
      {"NAME", &MpsReader::read_name},
      {"OBJSENSE", &MpsReader::read_sense},
      {"OBJSENS", &MpsReader::read_sense},
      {"OBJSEN", &MpsReader::read_sense},
      {"OBJNAME", &MpsReader::read_objective_name},
      {"ROWS", &MpsReader::read_rows},
      {"LAZYCONS", &MpsReader::read_rows},
      {"DELAYEDROWS", &MpsReader::read_rows},
      {"USERCUTS", &MpsReader::read_rows},
      {"MODELCUTS", &MpsReader::read_rows},
      {"COLUMNS", &MpsReader::read_columns},
      {"RHS", &MpsReader::read_sides},
      {"RANGES", &MpsReader::read_sides},
      {"BOUNDS", &MpsReader::read_bounds},
      {"QUADOBJ", &MpsReader::read_products},
      {"QMATRIX", &MpsReader::read_products},
      {"QSECTION", &MpsReader::read_products},
      {"QCMATRIX", &MpsReader::read_products},
      {"CSECTION", &MpsReader::read_cone},
      {"SOS", &MpsReader::read_sets},
      {"SETS", &MpsReader::read_sets},
      {"INDICATORS", &MpsReader::read_indicators},
      {"ENDATA", &MpsReader::read_trailer},
  }};
  const std::string upper = upper_case(keyword);
  const auto found = std::ranges::find_if(sections, [&](const auto& each) { return each.first == upper; });
  return found == sections.end() ? nullptr : found->second;
}

Listing MpsReader::read() {
  if (!in_.next()) in_.fail("the file is empty");
  for (Section section = nullptr; section != &MpsReader::read_trailer;) {
    section = section_named(in_[0]);
    if (const std::string_view feature = feature_behind_section(upper_case(in_[0])); !feature.empty()) {
      in_.fail(fmt::format("{} are not supported (section {})", feature, in_quotes(in_[0])));
    }
    if (section == nullptr) in_.fail(in_quotes(in_[0]) + " is not a section of an MPS file");
    (this->*section)();
  }
  if (!has_sense_) read_sense_comment();
  return finish();
}

// Returns false at the next header.
bool MpsReader::next_card() {
  if (!in_.next()) in_.fail("the file ends without ENDATA");
  return !is_header();
}

// Some writers do not indent data, so a card in the first column may still be data, such as "RHS row 1".
bool MpsReader::is_header() const {
  if (in_.is_indented()) return false;
  if (in_.size() == 1 || !feature_behind_section(upper_case(in_[0])).empty()) return true;
  const Section section = section_named(in_[0]);
  return section != nullptr && (in_.size() == 2 || section == &MpsReader::read_cone);
}

int MpsReader::row_at(int field) const {
  const int row = row_names_.find(in_[field]);
  if (row == NameTable::absent) in_.fail(fmt::format("the row {} is not in ROWS", in_quotes(in_[field])));
  return row;
}

int MpsReader::column_at(int field) const {
  const int column = column_names_.find(in_[field]);
  if (column == NameTable::absent) in_.fail(fmt::format("the column {} is not in COLUMNS", in_quotes(in_[field])));
  return column;
}

int MpsReader::add_column(std::string_view name) {
  const auto [column, is_new] = column_names_.insert(name);
  if (column == max_dimension) in_.fail(beyond_dimension("variables"));
  if (is_new) listing_.columns.push_back({std::string(name), in_.line()});
  return column;
}

void MpsReader::read_name() {
  if (next_card() && section_named(in_[0]) == nullptr) in_.fail("expected a section, found " + in_quotes(in_[0]));
}

void MpsReader::read_sense() {
  if (in_.size() == 1) in_.next();
  const std::string word = upper_case(in_[std::max(in_.size() - 1, 0)]);
  const bool maximize = word == "MAX" || word == "MAXIMIZE" || word == "MAXIMISE" || word == "MAXIMUM";
  const bool minimize = word == "MIN" || word == "MINIMIZE" || word == "MINIMISE" || word == "MINIMUM";
  if (!maximize && !minimize) in_.fail("expected the sense MIN or MAX, found " + in_quotes(word));
  listing_.sense = maximize ? Sense::maximize : Sense::minimize;
  has_sense_ = true;
  read_name();
}

// PuLP states the sense only in a comment above the first section.
void MpsReader::read_sense_comment() {
  std::string_view rest = text_.content;
  for (int line = 1; !rest.empty(); ++line) {
    const std::string_view comment = trimmed(rest.substr(0, rest.find('\n')));
    if (!comment.empty() && !comment.starts_with('*')) return;
    std::string bare = upper_case(comment);
    std::erase_if(bare, is_blank);
    if (bare.starts_with("*SENSE:MAX")) {
      listing_.sense = Sense::maximize;
      return warnings_.add(line, "the objective is maximised as a comment says, which other solvers ignore", comment);
    }
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
}

void MpsReader::read_objective_name() {
  if (!sides_.empty()) in_.fail("OBJNAME must come before ROWS");
  if (in_.size() == 1) in_.next();
  objective_name_ = in_[std::max(in_.size() - 1, 0)];
  read_name();
}

void MpsReader::read_trailer() {
  if (!in_.next()) return;
  warnings_.add(in_.line(), "the text after ENDATA is ignored", in_[0]);
  do {
    if (!in_.is_indented() && section_named(in_[0]) == &MpsReader::read_products) {
      in_.fail("a quadratic section must come before ENDATA");
    }
  } while (in_.next());
}

void MpsReader::settle_sides(int row) {
  const auto& [type, given_side, range, last_column] = sides_[row];
  Listing::Row& target = listing_.rows[row];
  if (type == 'N') return;
  const double side = given_side.value_or(0.0);
  if (type != 'L') target.lower = side;
  if (type != 'G') target.upper = side;
  if (!range) return;
  if (type == 'G' || (type == 'E' && *range > 0.0)) {
    target.upper = side + std::abs(*range);
  } else {
    target.lower = side - std::abs(*range);
  }
}

Listing MpsReader::finish() {
  if (objective_row_ < 0 && !objective_name_.empty()) {
    in_.fail(fmt::format("OBJNAME names {}, which is not an N row", in_quotes(objective_name_)));
  }
  for (const int index : marked_integers_) {
    Listing::Column& column = listing_.columns[index];
    if (column.has_lower || column.has_upper) continue;
    column.upper = 1.0;
    warnings_.add(column.line, "an integer column with no bound is binary", column.name);
  }

  const int rows = static_cast<int>(listing_.rows.size());
  std::vector<int> end(rows + 1);
  for (const int row : entry_rows_) ++end[row + 1];
  std::partial_sum(end.begin(), end.end(), end.begin());
  std::vector<Entry> by_row(entries_.size());
  for (std::size_t k = 0; k < entries_.size(); ++k) by_row[end[entry_rows_[k]]++] = entries_[k];
  for (int row = 0, start = 0; row < rows; start = end[row++]) {
    settle_sides(row);
    if (row != objective_row_) listing_.coefficients.append({by_row.data() + start, by_row.data() + end[row]});
  }
  if (objective_row_ >= 0) {
    listing_.constant = 0.0 - sides_[objective_row_].side.value_or(0.0);
    listing_.rows.erase(listing_.rows.begin() + objective_row_);
  }
  return std::move(listing_);
}

Model parse_mps(const Text& text, Warnings& warnings) {
  return model_of(read_in_any_layout(text, warnings), text.name, warnings);
}

}  // namespace conecut
