#include "conecut/certificate.hpp"

#include "python/binding/binding.hpp"

namespace conecut::python {
namespace {

/// Works on a copy, since other threads may change the model meanwhile.
Verification verify_unlocked(const Model& model, const std::string& path) {
  const Model copy = model;  // NOLINT(performance-unnecessary-copy-initialization)
  const nb::gil_scoped_release unlocked;
  return verify_certificate(copy, path);
}

const char* claim_name(Verification::Claim claim) {
  using Claim = Verification::Claim;
  return claim == Claim::optimal ? "optimal" : claim == Claim::infeasible ? "infeasible" : "bounded";
}

}  // namespace

void bind_certificate(nb::module_& module) {
  module.def("verify_certificate", [](const Model& model, const nb::bytes& path) {
    const Verification verdict = verify_unlocked(model, path_of(path));
    return nb::make_tuple(verdict.proved, text_of(verdict.message), verdict.line, claim_name(verdict.claim),
                          verdict.objective, verdict.bound, verdict.assumptions, verdict.relaxed, verdict.tolerance);
  });
}

}  // namespace conecut::python
