#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>
#include <vector>

#include "tests/support/scratch.hpp"

namespace conecut::testing {

struct Ending {
  int status = -1;  ///< -1 when a signal ended the program
  std::string output;
  std::string errors;
};

/// The real program, running.
class Program {
 public:
  enum class Output { file, closed_pipe };

  explicit Program(std::vector<std::string> arguments, std::string_view input = {}, Output output = Output::file);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  /// Returns once the program has printed something or ended.
  void await_output();
  void send(int signal);
  /// Interrupts the program again and again until it ends.
  void keep_interrupting();
  Ending finish();

 private:
  bool has_ended();

  Scratch streams_;
  pid_t process_ = 0;  // 0 once it has ended
  int wait_status_ = 0;
};

Ending run_conecut(std::vector<std::string> arguments, std::string_view input = {});

/// Checks for exit status 2 and a single message, which holds `cause`.
void check_bad_input(std::vector<std::string> arguments, std::string_view cause);

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// Maximise x + 2n with ||x, n|| <= 2.5 and n an integer. The optimum is 5.5 at (1.5, 2); relaxed, it is 2.5 sqrt(5).
inline constexpr std::string_view disc_cbf =
    "VER\n1\nOBJSENSE\nMAX\nVAR\n2 1\nF 2\nINT\n1\n1\nCON\n3 1\nQ 3\n"
    "OBJACOORD\n2\n0 1\n1 2\nACOORD\n2\n1 0 1\n2 1 1\nBCOORD\n1\n0 2.5\n";

}  // namespace conecut::testing
