conecut_add_library(io
  SOURCES cbf_reader.cpp cbf_writer.cpp encoding.cpp gzip.cpp input.cpp line_reader.cpp model_file.cpp output.cpp
          result_file.cpp solution_file.cpp words.cpp
  USES conecut_model fmt::fmt ZLIB::ZLIB)
