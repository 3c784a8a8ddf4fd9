conecut_add_library(ipm USES conecut_proof conecut_suitesparse ${OPENBLAS_LIBRARY} Threads::Threads)
