#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/listing/listing.hpp"
#include "io/mps/mps_cards.hpp"
#include "io/name_table.hpp"
#include "io/warnings.hpp"

namespace conecut {

/// Reads an MPS text in one layout. Each read_ method starts at the header of its section, and ends at the next.
class MpsReader {
 public:
  MpsReader(const Text& text, MpsCards::Layout layout, Warnings& warnings)
      : text_(text), in_(text, layout), warnings_(warnings) {}

  Listing read();

 private:
  struct RowSides {
    char type = 'N';
    std::optional<double> side = {};
    std::optional<double> range = {};
    int last_column = -1;  // the latest with a coefficient here
  };

  using Section = void (MpsReader::*)();
  static Section section_named(std::string_view keyword);

  // mps_reader.cpp: the order of the sections, and what they share
  bool next_card();
  bool is_header() const;
  int row_at(int field) const;
  int column_at(int field) const;
  int add_column(std::string_view name);
  void read_name();
  void read_sense();
  void read_sense_comment();
  void read_objective_name();
  void read_trailer();
  void settle_sides(int row);
  Listing finish();

  // mps_linear_sections.cpp
  void read_rows();
  void read_columns();
  void read_marker(bool& integer);
  void read_coefficient(int column, int field);
  void read_sides();
  void read_bounds();
  void set_bound(std::string_view type, Listing::Column& column, double value);
  bool is_first_set(std::string_view name, std::string_view& first);

  // mps_extensions.cpp
  void read_products();
  void read_cone();
  void read_sets();
  void read_indicators();

  const Text& text_;
  MpsCards in_;
  Warnings& warnings_;
  Listing listing_;
  NameTable row_names_;  // the objective is a row until finish()
  NameTable column_names_;
  std::vector<RowSides> sides_;
  bool has_sense_ = false;
  std::string_view objective_name_;
  int objective_row_ = -1;
  std::vector<int> entry_rows_;  // the matrix, in the order of the file
  std::vector<Entry> entries_;
  std::vector<int> marked_integers_;
  std::string_view side_set_, range_set_, bound_set_;
};

}  // namespace conecut
