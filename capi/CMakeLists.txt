conecut_add_library(capi USES conecut_verify conecut_infeasibility conecut_solver)

# The last folder of the library, so it brings all the others.
add_library(conecut::conecut ALIAS conecut_capi)
