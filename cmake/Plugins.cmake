# conecut_add_plugin(NAME SOURCES...) makes the target NAME, and the file NAME.so for `conecut solve --plugin`.
# The module links no copy of the library: the program that loads it provides every symbol.
function(conecut_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE conecut::headers)
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>)
endfunction()
