# Each example checks its own answer, and sees the public headers only.
foreach(name modelling quadratic risk continuous warm_start branching_rule separator)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE conecut::conecut)
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()
