conecut_add_library(model
  SOURCES affine.cpp check.cpp cone_geometry.cpp conic_form.cpp expression.cpp fingerprint.cpp model.cpp model_extensions.cpp problem.cpp
          limit_check.cpp memory_gauge.cpp quadratic.cpp result.cpp risk.cpp settled_logic.cpp validation.cpp
          lowering/box.cpp lowering/diagonal_shift.cpp lowering/hidden_cone.cpp lowering/logic.cpp
          lowering/quadratics.cpp lowering/squares.cpp
          power/geometry.cpp power/lowering.cpp power/recognition.cpp power/reformulation.cpp power/shares.cpp
          power/tower.cpp
  USES fmt::fmt)
