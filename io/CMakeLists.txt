conecut_add_library(io
  SOURCES cbf_power_reader.cpp cbf_reader.cpp cbf_writer.cpp encoding.cpp gzip.cpp input.cpp line_reader.cpp
          listing_to_model.cpp lp_expressions.cpp lp_reader.cpp lp_tokens.cpp lp_writer.cpp model_file.cpp
          model_to_listing.cpp mps_cards.cpp mps_extensions.cpp mps_linear_sections.cpp mps_reader.cpp mps_writer.cpp
          output.cpp power_forms.cpp result_file.cpp solution_file.cpp trace_file.cpp unicode.cpp warnings.cpp
          words.cpp
  USES conecut_model fmt::fmt ZLIB::ZLIB)
