conecut_add_library(algebra USES conecut_model ${OPENBLAS_LIBRARY} Threads::Threads)
