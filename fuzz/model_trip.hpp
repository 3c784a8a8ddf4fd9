#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "conecut/error.hpp"
#include "io/cbf/cbf.hpp"
#include "io/lp/lp.hpp"
#include "io/mps/mps.hpp"
#include "io/text/encoding.hpp"

namespace conecut::fuzz {

using Parser = Model (*)(const Text&, Warnings&);
using Formatter = std::string (*)(const Model&, Warnings&);

/// A writer may refuse a model, but a reader must take whatever was written.
inline void write_and_read_back(const Model& model, Formatter format, Parser parse, const char* name) {
  Warnings warnings;
  Text written{name, ""};
  try {
    written.content = format(model, warnings);
  } catch (const ModelError&) {
    return;
  }
  parse(written, warnings);
}

/// Any exception but the reader's FileError escapes, and counts as a crash.
inline void read_and_write(const std::uint8_t* data, std::size_t size, Parser parse) {
  // A few bytes of CBF declare a million variables, and writing those would take all the time.
  constexpr int most_written = 2000;
  std::optional<Model> model;
  try {
    Text text{"input", {reinterpret_cast<const char*>(data), size}};
    decode(text.content, text.name);
    Warnings warnings;
    model = parse(text, warnings);
  } catch (const FileError&) {
    return;
  }
  const Problem& problem = model->problem();
  if (problem.num_columns() + problem.num_rows() + problem.cone_rows.size() > most_written) return;
  write_and_read_back(*model, format_cbf, parse_cbf, "written.cbf");
  write_and_read_back(*model, format_mps, parse_mps, "written.mps");
  write_and_read_back(*model, format_lp, parse_lp, "written.lp");
}

}  // namespace conecut::fuzz
