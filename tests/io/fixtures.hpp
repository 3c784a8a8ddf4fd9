#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {

/// Every section, and every cone on both variables and rows. The coefficients are in no order.
inline constexpr std::string_view full_cbf = R"(# a comment
VER
3

OBJSENSE
MAX

VAR
8 6
F 1
L+ 1
L- 1
L= 1
Q 2
QR 2

INT
1
1

CON
9 6
L+ 1
Q 2
L- 1
QR 3
L= 1
F 1

OBJACOORD
2
1 2.5
0 -1

OBJBCOORD
7

ACOORD
9
7 2 9
0 1 1000
0 0 0.5
1 0 1
2 1 2
3 2 3
4 4 4
6 5 5
8 7 6

BCOORD
5
0 -1
2 2
3 3
5 5
7 -4
)";

inline Model model_from(std::string_view text) { return read_model(Scratch().write("model.cbf", text)); }

inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result(text);
  for (auto at = result.find(from); at != std::string::npos; at = result.find(from, at + to.size())) {
    result.replace(at, from.size(), to);
  }
  return result;
}

inline std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

template <typename Action>
void check_refused(const Action& action, long line, std::string_view cause) {
  try {
    action();
    FAIL_CHECK("no error about " << std::string(cause));
  } catch (const FileError& error) {
    const std::string message = error.what();
    CAPTURE(message);
    CHECK(error.line() == line);
    CHECK(message.find(cause) != std::string::npos);
  }
}

inline void check_model_refused(std::string_view text, long line, std::string_view cause) {
  check_refused([&] { model_from(text); }, line, cause);
}

}  // namespace conecut::testing
