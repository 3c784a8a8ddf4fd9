#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "io/cbf.hpp"
#include "io/mps.hpp"
#include "io/output.hpp"
#include "io/words.hpp"

namespace conecut {
namespace {

struct Format {
  std::string_view extension;  // in upper case
  Model (*parse)(const Text&);
  std::string (*format)(const Model&);
};

// The first is for names that tell no format, such as those of pipes.
constexpr std::array<Format, 1> formats = {{{".CBF", parse_cbf, format_cbf}}};

// In upper case, and looking through ".gz".
std::string extension_of(const std::filesystem::path& path) {
  const std::string last = upper_case(path.extension().string());
  return last == ".GZ" ? upper_case(path.stem().extension().string()) : last;
}

const Format* find_format(std::string_view extension) {
  const auto found = std::ranges::find(formats, extension, &Format::extension);
  return found == formats.end() ? nullptr : &*found;
}

}  // namespace

Model read_model(const std::filesystem::path& path) {
  if (const std::string extension = extension_of(path); extension == ".MPS" || extension == ".QPS") {
    Warnings warnings;
    return parse_mps(read_text(path), warnings);
  }
  const Format* format = find_format(extension_of(path));
  return (format != nullptr ? *format : formats.front()).parse(read_text(path));
}

void write_model(const Model& model, const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  const Format* format = extension.empty() ? &formats.front() : find_format(extension);
  if (format == nullptr) throw FileError(path, 0, "the extension names no model format: use .cbf or .cbf.gz");
  write_text(path, format->format(model));
}

}  // namespace conecut
