conecut_add_library(bcc USES conecut_model conecut_options conecut_presolve conecut_proof fmt::fmt Threads::Threads)
