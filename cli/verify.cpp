#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "conecut/certificate.hpp"
#include "conecut/files.hpp"

namespace conecut::cli {

ExitStatus run(const VerifyCommand& command) {
  if (command.certificate == "-") throw Error("the certificate needs a file, since it is read twice");
  const Verification verdict = verify_certificate(read_model(command.model, print_warning), command.certificate);
  fmt::print("{}\n", verdict.message);
  return verdict.proved && !(command.is_strict && verdict.assumptions > 0) ? ExitStatus::success
                                                                           : ExitStatus::shortfall;
}

}  // namespace conecut::cli
