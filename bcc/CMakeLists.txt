conecut_add_library(bcc USES conecut_relaxations conecut_model conecut_options conecut_presolve conecut_ipm conecut_lp conecut_warmstart fmt::fmt Threads::Threads)
