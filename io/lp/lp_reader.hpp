#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/listing/listing.hpp"
#include "io/lp/lp_tokens.hpp"
#include "io/name_table.hpp"

namespace conecut {

/// Reads an LP text. Each read_ method starts at its first token, and ends after its last.
class LpReader {
 public:
  LpReader(const Text& text, Warnings& warnings) : in_(text), warnings_(warnings) {}

  Listing read();

 private:
  using Kind = LpTokens::Kind;

  /// The expression that was read last.
  struct Sum {
    std::vector<Entry> terms;
    std::vector<Product> products;
    double constant = 0.0;
  };

  // lp_reader.cpp: the sections
  void read_section(LpSection section);
  void read_objective();
  void read_row();
  void read_comparison(Listing::Row& row);
  void read_constant_row(Listing::Row& row, double constant, double relation);
  void read_bound();
  void set_bound(int column, double relation, double value);
  void read_typed_column(LpSection section);
  void read_set();

  // lp_expressions.cpp: their parts
  std::string read_label();
  int read_column();
  int read_known_column();
  void check_new_name() const;
  double read_signs();
  bool at_number_and_relation(bool is_bound) const;
  bool at_last_number_of_line() const;
  double read_coefficient();
  double read_number();
  double read_relation();
  void read_sum(bool is_objective);
  void read_products(double factor, bool is_objective);

  LpTokens in_;
  Warnings& warnings_;
  Listing listing_;
  NameTable column_names_;
  Sum sum_;
  std::vector<int> binaries_;
  std::vector<int> listed_integers_;  // under Integers, as against Generals
};

}  // namespace conecut
