// Solution, start and option files. They go through a real file, so this also covers compression.

#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "conecut/options.hpp"

namespace conecut {

// The real constructor would link the whole solver. This one has an option of each kind.
Options::Options() {
  declare(Option::real("gap", 1e-5, 0.0, 1.0, ""));
  declare(Option::integer("node_limit", infinity, 0.0, infinity, ""));
  for (const char* name : {"cuts", "cuts.gomory"}) declare(Option::choice(name, "on", {"on", "off"}, ""));
}

namespace {

struct InputFile {
  ~InputFile() { ::unlink(path.c_str()); }

  std::filesystem::path path = std::filesystem::temp_directory_path() / ("conecut-fuzz-" + std::to_string(::getpid()));
};

Model model_with_awkward_names() {
  Model model;
  for (const char* name : {"width", "", "twin", "twin", "caf\xC3\xA9 x"}) model.add_variable(0.0, 1.0, name);
  return model;
}

template <class Read>
void read_or_refuse(const Read& read) {
  try {
    read();
  } catch (const FileError&) {
    return;
  }
}

}  // namespace
}  // namespace conecut

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace conecut;
  static const Model model = model_with_awkward_names();
  static const InputFile file;
  // Some file systems flush a file that is cut to nothing and written again.
  std::filesystem::remove(file.path);
  std::ofstream(file.path, std::ios::binary).write(reinterpret_cast<const char*>(data), size);
  read_or_refuse([] { read_solution(model, file.path); });
  read_or_refuse([] { read_start(model, file.path); });
  read_or_refuse([] { Options().read(file.path); });
  return 0;
}
