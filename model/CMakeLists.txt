conecut_add_library(model
  SOURCES check.cpp cone_geometry.cpp expression.cpp model.cpp problem.cpp result.cpp validation.cpp)
