#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut {

/// The one declaration of an option, from which its parsing, its validation and its documentation derive.
struct Option {
  enum class Kind { real, integer, choice };

  static Option real(std::string name, double value, double lower, double upper, std::string help);
  /// An infinite `upper` is itself allowed, and means no limit.
  static Option integer(std::string name, double value, double lower, double upper, std::string help);
  static Option choice(std::string name, std::string value, std::vector<std::string> choices, std::string help);

  /// The allowed values in words, such as "on|off" or "0 to 1".
  std::string allowed() const;

  std::string name;
  std::string help;
  Kind kind = Kind::real;
  std::string default_value;
  double lower = -infinity;
  double upper = infinity;
  std::vector<std::string> choices;
};

/// Named settings. Each method throws OptionError for an unknown name or a value that is not allowed.
class Options {
 public:
  /// The options of the solver and of its built-in plugins, at their defaults.
  Options();

  /// Setting `cuts` or `heuristics` also sets every `cuts.NAME` or `heuristics.NAME`, so order matters.
  void set(std::string_view name, std::string_view value);
  void set(std::string_view name, double value);

  /// Applies the settings in a file, in order. Throws FileError, and then changes nothing.
  void read(const std::filesystem::path& path);

  double number(std::string_view name) const;
  const std::string& text(std::string_view name) const;

  /// Every option, in the order of the manual.
  const std::vector<Option>& declared() const { return declared_; }
  /// The options with their defaults, allowed values and help, as plain text.
  std::string listing() const;
  /// The same as a Markdown table.
  std::string markdown() const;

 private:
  friend class Solver;
  friend class PluginCatalog;
  void declare(Option option);
  int position(std::string_view name) const;

  std::vector<Option> declared_;
  std::vector<std::string> values_;
};

}  // namespace conecut
