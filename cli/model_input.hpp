#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "conecut/error.hpp"

namespace conecut::cli {

inline void print_warning(std::string_view warning) {
  std::fprintf(stderr, "conecut: warning: %.*s\n", static_cast<int>(warning.size()), warning.data());
}

/// Runs a step that may refuse a model, and then names the file that the model came from.
template <class Step>
auto blaming_file(const std::string& path, const Step& step) {
  try {
    return step();
  } catch (const ModelError& error) {
    throw FileError(path == "-" ? "standard input" : path, 0, error.what());
  }
}

}  // namespace conecut::cli
