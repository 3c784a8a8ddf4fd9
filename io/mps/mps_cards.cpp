#include "io/mps/mps_cards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "conecut/error.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace conecut {
namespace {

struct Span {
  std::size_t start;  // counted from 0
  std::size_t end;
};

// A number may run on into the gap after its field.
constexpr std::array<Span, 6> fixed_fields = {{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, 71}}};

// Takes that many columns off the front of the card.
std::string_view cut_columns(std::string_view& card, std::size_t columns, MpsCards::Layout layout) {
  std::size_t end = 0;
  for (; columns > 0 && end < card.size(); --columns) {
    ++end;
    while (layout == MpsCards::Layout::fixed && end < card.size() && is_utf8_continuation(card[end])) ++end;
  }
  const std::string_view front = card.substr(0, end);
  card.remove_prefix(end);
  return trimmed(front);
}

}  // namespace

bool MpsCards::next() {
  const std::string_view content = text_.content;
  size_ = 0;
  while (size_ == 0 && next_line_start_ < content.size()) {
    const std::size_t end = std::min(content.find('\n', next_line_start_), content.size());
    const std::string_view card = content.substr(next_line_start_, end - next_line_start_);
    next_line_start_ = end + 1;
    ++line_;
    if (card.empty() || card.front() == '*') continue;
    indented_ = is_blank(card.front());
    if (layout_ == Layout::free) {
      split_at_blanks(card);
    } else if (indented_) {
      split_at_columns(card);
    } else {
      split_header(card);
    }
  }
  return size_ > 0;
}

void MpsCards::split_at_blanks(std::string_view card) {
  const char* at = card.data();
  const char* const end = at + card.size();
  while (size_ < max_fields) {
    while (at < end && is_blank(*at)) ++at;
    if (at == end) return;
    const char* const start = at;
    while (at < end && !is_blank(*at)) ++at;
    fields_[size_++] = {start, at};
  }
}

void MpsCards::split_at_columns(std::string_view card) {
  std::size_t gap_start = 0;
  for (const auto& [start, end] : fixed_fields) {
    if (!cut_columns(card, start - gap_start, layout_).empty()) fail("the fields are not in the columns of fixed MPS");
    if (const std::string_view field = cut_columns(card, end - start, layout_); !field.empty())
      fields_[size_++] = field;
    gap_start = end;
  }
}

// The name after a keyword may hold blanks too.
void MpsCards::split_header(std::string_view card) {
  split_at_blanks(card);
  if (size_ <= 2 || upper_case(fields_[0]) == "CSECTION") return;
  fields_[1] = trimmed(card.substr(fields_[0].size()));
  size_ = 2;
}

void MpsCards::drop_comment_at(int field) {
  if ((*this)[field].starts_with('$')) size_ = field;
}

void MpsCards::require_size(int least, int most, std::string_view form) const {
  if (size_ < least || size_ > most) {
    fail(fmt::format("expected {}, found a line of {} field{} that starts with {}", form, size_, size_ == 1 ? "" : "s",
                     in_quotes(fields_[0])));
  }
}

double MpsCards::number(int field) const {
  if (field >= size_) fail(fmt::format("expected a number after {}", in_quotes(fields_[size_ - 1])));
  const std::optional<double> value = parse_number(fields_[field]);
  if (!value) fail("expected a number, but " + why_not_a_number(fields_[field]));
  return *value;
}

double MpsCards::finite_number(int field) const {
  const double value = number(field);
  if (!std::isfinite(value)) fail("a coefficient must be finite, but is " + in_quotes(fields_[field]));
  return value;
}

void MpsCards::fail(const std::string& cause) const { throw FileError(text_.name, line_, cause); }

}  // namespace conecut
