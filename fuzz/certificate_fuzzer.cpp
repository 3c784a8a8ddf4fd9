// Certificates for a model whose optimum is known, so that a false proof counts as a crash.

#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "conecut/certificate.hpp"
#include "conecut/error.hpp"
#include "fuzz/certificate_model.hpp"

namespace conecut {
namespace {

struct CertificateFile {
  ~CertificateFile() { ::unlink(path.c_str()); }

  std::filesystem::path path = std::filesystem::temp_directory_path() / ("conecut-fuzz-" + std::to_string(::getpid()));
};

void check_text(const std::string& text) {
  static const Model model = model_of_every_kind();
  static const CertificateFile file;
  // Some file systems flush a file that is cut to nothing and written again.
  std::filesystem::remove(file.path);
  std::ofstream(file.path, std::ios::binary) << text;
  Verification verdict;
  try {
    verdict = verify_certificate(model, file.path);
  } catch (const FileError&) {
    return;
  }
  if (!verdict.proved) return;
  if (verdict.assumptions == 0 && verdict.bound > 1.0) std::abort();
  // The loosest tolerance gains less than this.
  if (!verdict.relaxed && verdict.objective.value_or(1.0) < 0.9) std::abort();
}

}  // namespace
}  // namespace conecut

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  conecut::check_text(text);
  // No mutation would get past the checksum.
  conecut::check_text(text + "\nchecksum none\n");
  return 0;
}
