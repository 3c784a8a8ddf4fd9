conecut_add_library(instances
  SOURCES asset_allocation.cpp conic_knapsack.cpp facility_location.cpp families.cpp higher_moment.cpp
    market.cpp mean_risk.cpp pooling.cpp portfolio.cpp steiner.cpp turbine.cpp
  USES conecut_model)
