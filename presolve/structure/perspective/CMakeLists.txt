target_sources(conecut_presolve PRIVATE
  diagonal_split.cpp hidden_squares.cpp hull.cpp quadric.cpp reformulation.cpp shared_columns.cpp switches.cpp)
