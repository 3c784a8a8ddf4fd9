target_sources(conecut_bcc PRIVATE exchange.cpp ledger.cpp team.cpp worker.cpp)
