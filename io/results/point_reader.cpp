// The solution files that have a variable on each line.

#include <fmt/core.h>

#include <limits>

#include "io/results/point_listing.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

using Omission = PointListing::Omission;

constexpr std::string_view no_point = "the file says that its solver found no point";
constexpr char no_comments = '\0';

// The value comes last, since a name from fixed MPS may hold blanks.
PointListing::Value read_value(LineReader& in) {
  const std::string_view name = in.words_but_last();
  if (name.empty()) in.fail("expected a variable and its value, found " + in_quotes(in.word("a variable")));
  return {std::string(name), in.finite_number("a value"), in.line()};
}

// In upper case.
bool line_starts_with(const LineReader& in, std::string_view start) {
  return upper_case(in.rest_of_line().substr(0, start.size())) == start;
}

PointListing read_own_point(LineReader& in) {
  in.word("the signature");
  const int found = in.count("the version", std::numeric_limits<int>::max());
  if (found != solution_version) {
    in.fail(fmt::format("solution files of version {} are not supported, only {}", found, solution_version));
  }
  PointListing point{.values = {}, .is_foreign = false};
  while (in.next_line()) point.values.push_back(read_value(in));
  return point;
}

// Gurobi writes names and values alone. MIPLIB and SCIP put the objective first, and leave out the zeros.
PointListing read_plain_point(LineReader& in) {
  PointListing point;
  do {
    if (line_starts_with(in, "=INFEAS=") || line_starts_with(in, "NO SOLUTION AVAILABLE")) {
      in.fail(std::string(no_point));
    }
    const bool is_objective = line_starts_with(in, "=OBJ=") || line_starts_with(in, "OBJECTIVE VALUE:");
    if (is_objective) point.omission = Omission::zero;
    // SCIP ends each line with the variable's cost.
    const bool is_heading = is_objective || line_starts_with(in, "SOLUTION STATUS:");
    in.cut_line(is_heading ? 0 : in.rest_of_line().rfind("(obj:"));
    if (!is_heading) point.values.push_back(read_value(in));
  } while (in.next_line());
  return point;
}

// "# Columns 7" starts the values. After "# Columns -7" the zeros are left out, and each line ends with an index.
PointListing read_highs_point(LineReader in) {
  while (!line_starts_with(in, "# COLUMNS")) {
    in.cut_line(0);
    if (!in.next_line() || line_starts_with(in, "# DUAL")) in.fail(std::string(no_point));
  }
  in.word("#");
  in.word("Columns");
  const long long count = in.integer("the count of columns");
  in.cut_line(0);
  PointListing point{.values = {}, .omission = count > 0 ? Omission::unknown : Omission::zero};
  for (long long left = count; left != 0; left += count < 0 ? 1 : -1) {
    in.expect_line("a variable and its value");
    if (count < 0) in.cut_line(in.rest_of_line().find_last_of(" \t"));
    point.values.push_back(read_value(in));
  }
  return point;
}

// The table of HiGHS's pretty style: index, status in the basis if any, bounds, value, and last the name.
PointListing read_highs_table(LineReader& in) {
  PointListing point;
  for (int heading = 0; heading < 2; ++heading) {
    in.cut_line(0);
    in.expect_line("the table of columns");
  }
  for (; !line_starts_with(in, "ROWS"); in.expect_line("the table of rows")) {
    in.integer("the index of a column");
    if (!parse_number(in.word("a lower bound"))) in.word("a lower bound");
    in.word("an upper bound");
    const double value = in.finite_number("a value");
    in.words_but_last();
    point.values.push_back({std::string(in.word("a name")), value, in.line()});
  }
  return point;
}

}  // namespace

PointListing parse_point(const Text& text) {
  LineReader in(text, solution_comment_mark);
  if (!in.next_line()) in.fail("the file lists no variable and its value");
  const std::string first_line = upper_case(in.rest_of_line());
  if (first_line.starts_with("<?XML") || first_line.starts_with("<CPLEX")) return parse_cplex_point(text);
  if (first_line == "{" || first_line.starts_with("{ \"") || first_line.starts_with("{\"")) {
    in.fail("a result in JSON cannot be read as a point: write a solution file instead");
  }
  if (first_line.starts_with("PROBLEM:") || first_line.starts_with("C PROBLEM:") || first_line.ends_with("OR BASIS")) {
    in.fail("the styles of GLPK and the old raw style of HiGHS are not read: write the style raw, sparse or pretty");
  }
  if (first_line.starts_with(upper_case(solution_signature))) return read_own_point(in);
  if (first_line == "MODEL STATUS") return read_highs_point(LineReader(text, no_comments));
  return first_line == "COLUMNS" ? read_highs_table(in) : read_plain_point(in);
}

}  // namespace conecut
