#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace conecut {

/// The doubts about one file. Each kind is told once, with its first case and a count of the others.
class Warnings {
 public:
  /// `kind` is a literal that says what the reader does; `name` is what it does it to.
  void add(int line, std::string_view kind, std::string_view name);

  /// Each reads "file:line: cause".
  std::vector<std::string> messages(const std::string& file) const;

 private:
  struct Warning {
    std::string_view kind;
    int line;
    std::string name;
    int others = 0;
  };

  std::vector<Warning> warnings_;
};

}  // namespace conecut
