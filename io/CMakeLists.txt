conecut_add_library(io
  SOURCES cbf_power_reader.cpp cbf_reader.cpp cbf_writer.cpp compression/bzip2.cpp compression/compression.cpp
          compression/gzip.cpp compression/xz.cpp cplex_point_reader.cpp encoding.cpp input.cpp line_reader.cpp
          listing_to_model.cpp lp_expressions.cpp lp_reader.cpp lp_tokens.cpp lp_writer.cpp model_file.cpp
          model_to_listing.cpp mps_cards.cpp mps_extensions.cpp mps_linear_sections.cpp mps_reader.cpp mps_writer.cpp
          output.cpp point_reader.cpp power_forms.cpp result_file.cpp solution_file.cpp trace_file.cpp unicode.cpp
          warnings.cpp words.cpp
  USES conecut_model fmt::fmt BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB)
