#pragma once

#include <cholmod.h>

#include <new>
#include <span>
#include <string>

#include "conecut/error.hpp"

namespace conecut::ipm {

/// CHOLMOD's settings and workspace, silent.
class CholmodContext {
 public:
  CholmodContext() {
    cholmod_start(&common_);
    common_.print = 0;
  }
  CholmodContext(const CholmodContext&) = delete;
  CholmodContext& operator=(const CholmodContext&) = delete;
  ~CholmodContext() { cholmod_finish(&common_); }

  cholmod_common* get() { return &common_; }

  /// Throws if the last call failed: std::bad_alloc for lack of memory, and otherwise an Error with the cause.
  void require_success(const std::string& task) const {
    if (common_.status >= CHOLMOD_OK) return;
    if (common_.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    throw Error("CHOLMOD could not " + task + ": " + cause());
  }

 private:
  std::string cause() const {
    switch (common_.status) {
      case CHOLMOD_NOT_INSTALLED:
        return "it was built without its supernodal module";
      case CHOLMOD_TOO_LARGE:
        return "the factor is too large for its integers";
      case CHOLMOD_INVALID:
        return "it takes the matrix for invalid, as when its library and its header differ in version";
      default:
        return "it gave the status " + std::to_string(common_.status);
    }
  }

  cholmod_common common_{};
};

/// Columns as a symmetric matrix of which CHOLMOD reads the lower triangle. Without values it is a pattern.
inline cholmod_sparse symmetric_view(std::span<const int> start, std::span<const int> rows,
                                     std::span<const double> values) {
  cholmod_sparse view{};
  view.nrow = view.ncol = start.size() - 1;
  view.nzmax = rows.size();
  view.p = const_cast<int*>(start.data());
  view.i = const_cast<int*>(rows.data());
  view.x = const_cast<double*>(values.data());
  view.stype = -1;
  view.itype = CHOLMOD_INT;
  view.xtype = values.empty() ? CHOLMOD_PATTERN : CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  view.packed = 1;
  return view;
}

}  // namespace conecut::ipm
