#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "io/listing/listing.hpp"
#include "io/lp/lp.hpp"
#include "io/lp/lp_tokens.hpp"
#include "io/text/encoding.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

constexpr std::size_t longest_name = 255;  // that other programs read
constexpr std::size_t line_width = 100;    // a term that starts beyond it goes to the next line

constexpr double no_side = -1e30;  // CPLEX refuses a row with the side -inf

// CPLEX takes such a name for the exponent of the coefficient before it.
bool looks_like_exponent(std::string_view upper) {
  return upper[0] == 'E' &&
         (upper.size() == 1 || std::string_view("E.0123456789").find(upper[1]) != std::string_view::npos);
}

// What every reader takes as a name. Some read a start of "inf" or "nan" as a number.
bool takes_name(std::string_view name) {
  if (!reads_back_as_one_word(name) || name.find(typographic_minus) != std::string_view::npos) return false;
  constexpr std::array<std::string_view, 7> reserved = {"FREE", "SUBJECT", "SUCH", "LAZY", "USER", "S1", "S2"};
  const std::string upper = upper_case(name);
  return name.size() <= longest_name && name.find_first_of("+-*^<>=:[]\\/|") == std::string_view::npos &&
         std::string_view("0123456789.,(;").find(name[0]) == std::string_view::npos && !upper.starts_with("INF") &&
         !upper.starts_with("NAN") && std::ranges::find(reserved, upper) == reserved.end() &&
         lp_section_named(name) == LpSection::none && !looks_like_exponent(upper) && has_paired_parentheses(name);
}

bool is_binary(const Listing::Column& column) { return column.integer && column.lower == 0.0 && column.upper == 1.0; }

class LpWriter {
 public:
  explicit LpWriter(Listing listing) : listing_(std::move(listing)) {}

  std::string write() {
    write_objective();
    start_line("Subject To");
    for (int i = 0; i < std::ssize(listing_.rows); ++i) write_row(listing_.rows[i], listing_.coefficients[i]);
    start_line("Bounds");
    for (const Listing::Column& column : listing_.columns) write_bounds(column);
    write_list("Binaries", is_binary);
    write_list("Generals", [](const Listing::Column& column) { return column.integer && !is_binary(column); });
    write_list("Semi-Continuous", [](const Listing::Column& column) { return column.semicontinuous; });
    if (!listing_.sets.empty()) start_line("SOS");
    for (const Listing::Set& set : listing_.sets) {
      start_line(" {}: S{}::", set.name, set.type);
      for (const auto& [column, weight] : set.members) add(" {}:{}", name_of(column), weight);
    }
    return std::move(text_) + "\nEnd\n";
  }

 private:
  const std::string& name_of(int column) const { return listing_.columns[column].name; }

  template <class... Values>
  void start_line(fmt::format_string<Values...> format, Values&&... values) {
    if (!text_.empty()) text_ += '\n';
    line_start_ = text_.size();
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
  }

  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    if (text_.size() - line_start_ > line_width) start_line("  ");
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
  }

  void add_term(double value, std::string_view factors) {
    const char sign = value < 0.0 ? '-' : '+';
    std::abs(value) == 1.0 ? add(" {} {}", sign, factors) : add(" {} {} {}", sign, std::abs(value), factors);
  }

  void add_products(const std::vector<Product>& products, double factor) {
    add(" + [");
    for (const auto& [first, second, value] : products) {
      add_term(factor * value, name_of(first) + (first == second ? "^2" : " * " + name_of(second)));
    }
  }

  // Every column is listed, since the first mention fixes its place.
  void write_objective() {
    start_line("{}", listing_.sense == Sense::minimize ? "Minimize" : "Maximize");
    start_line(" {}:", objective_label);
    for (const Listing::Column& column : listing_.columns) add_term(column.cost, column.name);
    if (!listing_.objective_products.empty()) {
      add_products(listing_.objective_products, 2.0);
      add(" ] / 2");
    }
    if (listing_.constant != 0.0) add(" {} {}", listing_.constant < 0.0 ? '-' : '+', std::abs(listing_.constant));
  }

  void write_row(const Listing::Row& row, std::span<const Entry> terms) {
    start_line(" {}:", row.name);
    if (row.condition) add(" {} = {} ->", name_of(row.condition->column), row.condition->value ? 1 : 0);
    for (const auto& [column, value] : terms) add_term(value, name_of(column));
    if (!row.products.empty()) {
      add_products(row.products, 1.0);
      add(" ]");
    } else if (terms.empty() && !listing_.columns.empty()) {
      add_term(0.0, name_of(0));
    }
    if (row.upper < infinity) return add(" {} {}", row.lower == row.upper ? "=" : "<=", row.upper);
    add(" >= {}", std::max(row.lower, no_side));
  }

  void write_bounds(const Listing::Column& column) {
    if (is_binary(column) || (column.lower == 0.0 && column.upper == infinity)) return;
    if (column.lower == column.upper) return start_line(" {} = {}", column.name, column.lower);
    if (column.lower == -infinity && column.upper == infinity) return start_line(" {} free", column.name);
    if (column.upper == infinity) return start_line(" {} >= {}", column.name, column.lower);
    start_line(" {} <= {} <= {}", column.lower, column.name, column.upper);
  }

  void write_list(std::string_view section, bool (*belongs)(const Listing::Column&)) {
    if (std::ranges::none_of(listing_.columns, belongs)) return;
    start_line("{}", section);
    start_line("");
    for (const Listing::Column& column : listing_.columns) {
      if (belongs(column)) add(" {}", column.name);
    }
  }

  Listing listing_;
  std::string text_;
  std::size_t line_start_ = 0;
};

}  // namespace

std::string format_lp(const Model& model, Warnings& warnings) {
  // Few programs read a range, so it becomes two rows.
  return LpWriter(listing_of(model, {takes_name, [](double, double) { return false; }}, warnings)).write();
}

}  // namespace conecut
