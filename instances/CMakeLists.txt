conecut_add_library(instances
  SOURCES conic_knapsack.cpp facility_location.cpp families.cpp portfolio.cpp
  USES conecut_model)
