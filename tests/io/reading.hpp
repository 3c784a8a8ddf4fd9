#pragma once

#include <string>
#include <vector>

#include "tests/io/fixtures.hpp"

namespace conecut::testing {

using Numbers = std::vector<double>;

struct Reading {
  Reading(std::string_view file, std::string_view text)
      : model(read_model(Scratch().write(file, text), [this](std::string_view line) { warnings += line; })) {}

  bool warns(std::string_view part) const { return warnings.find(part) != std::string::npos; }
  Numbers bounds(int column) const { return {model.problem().lower[column], model.problem().upper[column]}; }
  Numbers sides(int row) const { return {model.problem().row_lower[row], model.problem().row_upper[row]}; }
  double objective(const Numbers& x) const { return model.objective(x); }
  bool allows(const Numbers& x) const { return model.violation(x).amount == 0.0; }

  std::string warnings;
  Model model;
};

// The columns x, y and the integer n, and the row r: x + y + n <= 0. `sections` start at line 11.
inline std::string mps_with(const std::string& sections, const std::string& head = "NAME t\n") {
  return head +
         "ROWS\n N obj\n L r\nCOLUMNS\n x obj 1 r 1\n y r 1\n m 'MARKER' 'INTORG'\n n r 1\n m 'MARKER' 'INTEND'\n" +
         sections + "ENDATA\n";
}

inline Reading mps(const std::string& sections) { return {"m.mps", mps_with(sections)}; }
inline Reading lp(const std::string& sections) { return {"m.lp", "min\n x + 0 y + 0 n\nst\n" + sections + "\nend\n"}; }

inline void refuses(std::string_view file, const std::string& text, long line, std::string_view cause) {
  check_refused([&] { Reading(file, text); }, line, cause);
}

}  // namespace conecut::testing
