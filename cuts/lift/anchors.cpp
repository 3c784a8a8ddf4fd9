#include "cuts/lift/anchors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::cuts::lift {
namespace {

constexpr int max_anchor_passes = 10;  // chains of free columns are short, and each pass reads the whole problem

class AnchorSearch {
 public:
  explicit AnchorSearch(const Problem& relaxation) : problem_(relaxation), anchored_(relaxation.num_columns()) {}

  std::vector<Anchor> run(std::span<const double> x) {
    offer_bounds(x);
    for (int pass = 0; pass < max_anchor_passes && std::ssize(anchors_) < problem_.num_columns(); ++pass) {
      const auto before = anchors_.size();
      offer_rows();
      for (const Cone& cone : problem_.cones) offer_cone(cone);
      if (anchors_.size() == before) break;
    }
    std::ranges::reverse(anchors_);
    return std::move(anchors_);
  }

 private:
  void offer_bounds(std::span<const double> x) {
    for (int j = 0; j < problem_.num_columns(); ++j) {
      const Entry unit{j, 1.0};
      const bool lower_is_nearer = x[j] - problem_.lower[j] <= problem_.upper[j] - x[j];
      offer({&unit, 1}, lower_is_nearer ? 1.0 : -1.0, lower_is_nearer ? -problem_.lower[j] : problem_.upper[j]);
    }
  }

  void offer_rows() {
    for (int i = 0; i < problem_.num_rows(); ++i) {
      offer(problem_.rows[i], 1.0, -problem_.row_lower[i]);
      offer(problem_.rows[i], -1.0, problem_.row_upper[i]);
    }
  }

  /// In both kinds of cone each head is nonnegative, and their sum is at least any other entry.
  void offer_cone(const Cone& cone) {
    const int tail_start = cone.start + norm_of(cone.kind).heads;
    std::vector<Entry> heads;
    double offset = 0.0;
    for (int i = cone.start; i < tail_start; ++i) {
      offer(problem_.cone_rows[i], 1.0, problem_.cone_offset[i]);
      heads.insert(heads.end(), problem_.cone_rows[i].begin(), problem_.cone_rows[i].end());
      offset += problem_.cone_offset[i];
    }
    for (int i = tail_start; i < cone.start + cone.size; ++i) {
      std::vector<Entry> terms = heads;
      for (const auto& [column, value] : problem_.cone_rows[i]) terms.push_back({column, -value});
      normalize(terms);
      offer(terms, 1.0, offset - problem_.cone_offset[i]);
    }
  }

  /// Takes sign * terms'x + offset >= 0 if exactly one of its columns has no anchor yet.
  void offer(std::span<const Entry> terms, double sign, double offset) {
    const auto is_loose = [this](const Entry& term) { return !anchored_[term.index]; };
    if (!std::isfinite(offset) || std::ranges::count_if(terms, is_loose) != 1) return;
    const auto [column, value] = *std::ranges::find_if(terms, is_loose);
    Anchor anchor{column, sign * value, {terms.begin(), terms.end()}, offset};
    for (Entry& term : anchor.terms) term.value *= sign;
    anchors_.push_back(std::move(anchor));
    anchored_[column] = true;
  }

  const Problem& problem_;
  std::vector<bool> anchored_;
  std::vector<Anchor> anchors_;
};

}  // namespace

std::vector<Anchor> find_anchors(const Problem& relaxation, std::span<const double> x) {
  return AnchorSearch(relaxation).run(x);
}

}  // namespace conecut::cuts::lift
