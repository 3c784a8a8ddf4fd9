target_sources(conecut_bcc PRIVATE analysis.cpp clause_pool.cpp conflicts.cpp proof_pool.cpp)
