target_sources(conecut_cuts PRIVATE
  hidden_squares.cpp order.cpp perspective.cpp quadric.cpp recipes.cpp separator.cpp source.cpp split_cuts.cpp)
