target_sources(conecut_presolve PRIVATE
  diagonal_split.cpp hidden_squares.cpp hull.cpp quadric.cpp reformulation.cpp switches.cpp)
