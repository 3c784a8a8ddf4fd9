target_sources(conecut_heuristics PRIVATE fixed_charge.cpp mean_risk.cpp recognition.cpp)
