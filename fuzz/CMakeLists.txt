# Each target NAME is NAME_fuzzer.cpp. Without CONECUT_FUZZ they are only objects, which tells the linter their flags.
function(conecut_add_fuzzer name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  if(CONECUT_FUZZ)
    add_executable(fuzz_${name} ${name}_fuzzer.cpp ${ARG_SOURCES})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${name}_fuzzer.cpp)
  endif()
  conecut_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${ARG_USES})
endfunction()

conecut_add_fuzzer(cbf USES conecut_io)
conecut_add_fuzzer(mps USES conecut_io)
conecut_add_fuzzer(lp USES conecut_io)
conecut_add_fuzzer(nl USES conecut_io)
conecut_add_fuzzer(settings USES conecut_options)
conecut_add_fuzzer(certificate USES conecut_verify)
# Linking the folder would build the whole search.
conecut_add_fuzzer(checkpoint
  SOURCES ../checkpoint/archive.cpp ../checkpoint/checkpoint.cpp ../checkpoint/frontier_codec.cpp
          ../presolve/postsolve.cpp ../bcc/cut_pool/cuts.cpp
  USES conecut_io)
