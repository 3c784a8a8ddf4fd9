add_executable(stress awkward_problem.cpp disguise.cpp main.cpp mixed_problem.cpp trial.cpp)
conecut_configure(stress)
target_compile_options(stress PRIVATE -O1)
target_link_libraries(stress PRIVATE conecut::conecut fmt::fmt)
add_test(NAME stress COMMAND stress 60 600)
add_test(NAME stress_with_faults COMMAND stress 60 300 faults)
add_test(NAME stress_cones COMMAND stress 1 400 cones)
# As many as an unoptimised build with sanitizers has time for.
add_test(NAME stress_sample COMMAND stress 110 100)
add_test(NAME stress_sample_with_faults COMMAND stress 160 40 faults)
add_test(NAME stress_sample_of_cones COMMAND stress 1030 30 cones)
# A thin cone whose tangent, as a row of the iterative engine's MILP, spans 13 orders of magnitude.
add_test(NAME stress_steep_tangent COMMAND stress 6022386 1)
# A residual of rounding size on a flat face, whose vertex lies far from the optimum.
add_test(NAME stress_flat_face COMMAND stress 6046458 1)
# Conic rounding on a lopsided cone, beside a cost of 6e14.
add_test(NAME stress_lopsided_frame COMMAND stress 8048758 1)
# A slack that must go beyond the reach of an infeasibility proof.
add_test(NAME stress_far_slack COMMAND stress 8065450 1)
# Values that are one rounding below zero, beside costs of 1e10 and 1e12.
add_test(NAME stress_noise_in_a_head COMMAND stress 6067395 1)
add_test(NAME stress_noise_in_a_sum COMMAND stress 6079321 1)
# A binary point on the boundary of a cone whose diagonal presolve shifts.
add_test(NAME stress_shifted_boundary COMMAND stress 10079440 1)
# A cut on the objective that takes the multiplier of a thin cone.
add_test(NAME stress_cut_beside_a_thin_cone COMMAND stress 13004142 1)
# A side that allows for rounding under a penalty, and is then shifted by a turned integer.
add_test(NAME stress_turned_allowance COMMAND stress 12001424 1)
# The rounding error of a cut, which a restart hands to presolve, beside a penalty of 1e12.
add_test(NAME stress_cut_in_a_restart COMMAND stress 41003804 1)
# An optimum of zero, as the difference of an offset and one step of 1e12.
add_test(NAME stress_cancelled_step COMMAND stress 51022463 1)
# These may stay unsettled, which for some depends on the rounding of the processor's BLAS kernel. None may be wrong.
set_tests_properties(stress_flat_face stress_lopsided_frame stress_far_slack stress_cut_beside_a_thin_cone
                     PROPERTIES PASS_REGULAR_EXPRESSION " 0 wrong")
