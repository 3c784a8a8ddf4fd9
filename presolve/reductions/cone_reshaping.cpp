#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// The r with second = r * first, offsets included, or 0 if there is none. The first row must not be constant.
double ratio_of_forms(WorkingProblem& working, int first, int second) {
  const std::span<const Link> entries = working.row_entries(second);
  if (entries.size() != working.row_entries(first).size()) return 0.0;
  const std::span<const double> coefficients = working.scatter_row(first);
  if (coefficients[entries[0].index] == 0.0) return 0.0;
  const double ratio = entries[0].value / coefficients[entries[0].index];
  const bool proportional = nearly_equal(working.row(second).offset, ratio * working.row(first).offset) &&
                            std::ranges::all_of(entries, [&](const Link& link) {
                              return nearly_equal(link.value, ratio * coefficients[link.index]);
                            });
  return proportional ? ratio : 0.0;
}

/// With v = r u and r > 0, 2 u v >= ||w||^2 is sqrt(2 r) u >= ||w||. With r < 0 both heads are zero.
void merge_proportional_heads(WorkingProblem& working, int cone) {
  const int u = working.heads(cone)[0];
  const int v = working.heads(cone)[1];
  if (working.row_entries(u).empty()) {
    const double product = 2.0 * working.row(u).offset * working.row(v).offset;
    if (!working.row_entries(v).empty() || working.row(u).offset <= 0.0 || product <= 0.0) return;
    working.set_offset(u, std::sqrt(product));
    working.remove_row(v);
  } else {
    const double ratio = ratio_of_forms(working, u, v);
    if (ratio < 0.0) {
      for (const int i : working.members(cone)) working.set_sides(i, {0.0, 0.0});
    } else if (ratio >= 1.0 / square(max_amplification) && ratio <= square(max_amplification)) {
      working.scale_row(u, std::sqrt(2.0 * ratio));
      working.remove_row(v);
    } else {
      return;
    }
  }
  working.compact_cone(cone);
  working.agenda().cones.push(cone);
}

/// With t = r h and |r| < 1, h >= ||t, w|| is sqrt(1 - r^2) h >= ||w||. That is how proportional heads look in a norm.
bool absorb_multiple_of_head(WorkingProblem& working, int cone) {
  const int head = working.heads(cone)[0];
  if (working.row_entries(head).empty()) return false;
  const std::span<const int> tail = working.tail(cone);
  const auto is_similar = [&](int i) {
    return working.row_entries(i).size() == working.row_entries(head).size() && ratio_of_forms(working, head, i) != 0.0;
  };
  const auto entry = std::ranges::find_if(tail, is_similar);
  const double rest = entry == tail.end() ? 0.0 : 1.0 - square(ratio_of_forms(working, head, *entry));
  if (rest < 1.0 / max_amplification) return false;
  working.scale_row(head, std::sqrt(rest));
  working.remove_row(*entry);
  working.compact_cone(cone);
  working.agenda().cones.push(cone);
  return true;
}

/// The nonzeros saved by writing h + t and h - t for h and t: a column in just one of the two costs one more, and a
/// column with the same magnitude in both saves one.
int saving_of_rotation(std::span<const double> head, int head_length, std::span<const Link> entry) {
  int saving = -head_length;
  for (const Link& link : entry) {
    const double in_head = std::abs(head[link.index]);
    if (in_head == 0.0) {
      --saving;
    } else {
      saving += nearly_equal(in_head, std::abs(link.value)) ? 2 : 1;
    }
  }
  return saving;
}

/// Whether h - t or h + t has lost all of the head's continuous columns, of which there are some, and has no others.
bool leaves_only_integers(const WorkingProblem& working, std::span<const double> head, int head_row,
                          std::span<const Link> entry) {
  const auto is_continuous = [&working](const Link& link) { return !working.column(link.index).integer; };
  const auto count = std::ranges::count_if(entry, is_continuous);
  if (count == 0 || head[std::ranges::find_if(entry, is_continuous)->index] == 0.0) return false;
  const auto cancels_with = [&](double sign) {
    return std::ranges::all_of(
        entry, [&](const Link& link) { return !is_continuous(link) || head[link.index] == sign * link.value; });
  };
  return (cancels_with(1.0) || cancels_with(-1.0)) &&
         count == std::ranges::count_if(working.row_entries(head_row), is_continuous);
}

/// h >= ||t, w|| is 2 u v >= ||w||^2 with u = (h + t) / 2 and v = h - t. The plain form finds h^2 - t^2 by
/// cancellation, so this is the better conditioned wherever it is the sparser. And where one head is left with integers
/// alone, a node that makes it zero can see that the cone has no interior.
void rotate_if_sparser(WorkingProblem& working, int cone) {
  const int head = working.heads(cone)[0];
  const int head_length = static_cast<int>(working.row_entries(head).size());
  if (head_length == 0) return;
  const std::span<const double> coefficients = working.scatter_row(head);
  int best = -1;
  int best_saving = 0;
  for (const int i : working.tail(cone)) {
    int saving = saving_of_rotation(coefficients, head_length, working.row_entries(i));
    if (leaves_only_integers(working, coefficients, head, working.row_entries(i))) saving = std::max(saving, 1);
    if (saving > best_saving) {
      best = i;
      best_saving = saving;
    }
  }
  if (best < 0) return;
  working.replace_by_sum_and_difference(head, best);
  working.scale_row(working.row_entries(head).size() >= working.row_entries(best).size() ? head : best, 0.5);
  working.promote_to_head(cone, best);
}

}  // namespace

void reshape_cone(WorkingProblem& working, int cone) {
  if (norm_of(working.kind(cone)).is_rotated()) {
    merge_proportional_heads(working, cone);
  } else if (!absorb_multiple_of_head(working, cone)) {
    rotate_if_sparser(working, cone);
  }
}

}  // namespace conecut::presolve
