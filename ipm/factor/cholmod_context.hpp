#pragma once

#include <cholmod.h>

#include <span>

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

 private:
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
