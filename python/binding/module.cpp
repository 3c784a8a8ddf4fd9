#include <exception>

#include "conecut/error.hpp"
#include "conecut/solver.hpp"
#include "conecut/version.hpp"
#include "python/binding/binding.hpp"

namespace conecut::python {
namespace {

template <class... Details>
void raise_as(const char* type_name, const Error& error, Details... details) {
  const nb::object type = nb::module_::import_("conecut._errors").attr(type_name);
  PyErr_SetObject(type.ptr(), type(text_of(error.what()), details...).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const ModelError& error) {
    raise_as("ModelError", error);
  } catch (const OptionError& error) {
    raise_as("OptionError", error);
  } catch (const FileError& error) {
    raise_as("FileError", error, error.line());
  } catch (const DebugSolutionLost& error) {
    raise_as("DebugSolutionLostError", error);
  } catch (const Error& error) {
    raise_as("Error", error);
  }
}

}  // namespace

nb::object text_of(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

}  // namespace conecut::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace conecut::python;
  nb::register_exception_translator(translate);
  module.attr("version") = conecut::version();
  bind_model(module);
  bind_editing(module);
  bind_generators(module);
  bind_views(module);
  bind_solver(module);
  bind_infeasibility(module);
  bind_certificate(module);
  bind_units(module);
}
