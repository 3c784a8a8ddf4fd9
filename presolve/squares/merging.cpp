// Brings a sum of squares to one cone, however it was spelled: a cone for each square, or norms within norms.

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "model/validation.hpp"
#include "presolve/squares/cone_editor.hpp"
#include "presolve/squares/squares.hpp"

namespace conecut::presolve::squares {
namespace {

constexpr int most_nesting = 20;  // each round halves the depth of a balanced tower

/// By column, its entry in the last of these rows that has it.
std::vector<Entry> last_entries(const SparseRows& rows, int columns, auto is_wanted) {
  std::vector<Entry> entries(columns, {-1, 0.0});
  for (int i = 0; i < rows.size(); ++i) {
    if (!is_wanted(i)) continue;
    for (const auto& [j, value] : rows[i]) entries[j] = {i, value};
  }
  return entries;
}

/// Squares of single columns are best left apart, unless these only name the forms that equations define.
bool are_coupled(const Problem& problem, std::span<const Affine> forms, std::span<const int> uses) {
  const auto is_coupled = [&](const Affine& form) {
    if (form.terms.size() != 1) return form.terms.size() > 1;
    const int j = form.terms[0].index;
    return uses[j] == 2 && !problem.integer[j] && problem.lower[j] == -infinity && problem.upper[j] == infinity;
  };
  return std::ranges::any_of(forms, is_coupled);
}

void merge_objective(ConeEditor& editor, std::span<const int> uses) {
  Problem& problem = editor.problem();
  const std::optional<QuadraticObjective> objective = QuadraticObjective::of(problem);
  if (!objective || objective->epigraphs.size() < 2) return;
  std::vector<Affine> forms = objective->squares(problem);
  if (!are_coupled(problem, forms, uses)) return;
  for (const Epigraph& epigraph : objective->epigraphs) editor.eliminate(epigraph);
  problem.cost = objective->cost;
  problem.cost_offset = objective->offset;
  editor.add_epigraph(std::move(forms), 1.0);
}

/// The factor that turns a row with one side into  terms <= side,  or else 0.
double direction_of(const Problem& problem, int row) {
  return static_cast<double>(problem.row_lower[row] == -infinity) -
         static_cast<double>(problem.row_upper[row] == infinity);
}

void merge_row(ConeEditor& editor, int row, std::span<const Epigraph> epigraphs, std::span<const Entry> in_rows,
               std::span<const int> uses) {
  Problem& problem = editor.problem();
  const double direction = direction_of(problem, row);
  Affine room = Affine{{problem.rows[row].begin(), problem.rows[row].end()},
                       -(direction > 0.0 ? problem.row_upper : problem.row_lower)[row]}
                    .times(-direction);
  std::vector<Affine> forms;
  std::vector<int> columns;
  for (const Epigraph& epigraph : epigraphs) {
    const double price = direction * in_rows[epigraph.column].value / epigraph.slope;
    room.add(price, Affine::of_cone_row(problem, epigraph.head));
    std::ranges::move(epigraph.tail(problem, std::sqrt(price * epigraph.curvature)), std::back_inserter(forms));
    columns.push_back(epigraph.column);
  }
  std::ranges::sort(columns);
  std::erase_if(room.terms, [&](const Entry& term) { return std::ranges::binary_search(columns, term.index); });
  // A ball under a big M has a hull only as a whole.
  const bool is_region = room.terms.size() == 1 && is_binary(problem, room.terms[0].index);
  if (!is_region && !are_coupled(problem, forms, uses)) return;
  const double unit = room.constant > 0.0 ? std::sqrt(room.constant) : 1.0;
  forms.insert(forms.begin(), {room.times(1.0 / unit), Affine{{}, 0.5 * unit}});
  editor.add({rotated_norm.kind(), std::move(forms)});
  for (const Epigraph& epigraph : epigraphs) editor.eliminate(epigraph);
  problem.row_lower[row] = -infinity;
  problem.row_upper[row] = infinity;
}

void merge_rows(ConeEditor& editor, std::span<const int> uses) {
  const Problem& problem = editor.problem();
  const auto in_rows = last_entries(problem.rows, problem.num_columns(), [](int) { return true; });
  const auto is_limited = [&](Entry term) {
    const auto [row, value] = in_rows[term.index];
    return row >= 0 && uses[term.index] == 2 && problem.cost[term.index] == 0.0 &&
           direction_of(problem, row) * value * term.value > 0.0;
  };
  std::map<int, std::vector<Epigraph>> by_row;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const std::optional<Epigraph> epigraph =
        editor.is_removed(k) ? std::nullopt : Epigraph::of(problem, {problem.lower, problem.upper}, k, is_limited);
    if (epigraph && epigraph->curvature > 0.0) by_row[in_rows[epigraph->column].index].push_back(*epigraph);
  }
  for (const auto& [row, epigraphs] : by_row) {
    if (epigraphs.size() > 1) merge_row(editor, row, epigraphs, in_rows, uses);
  }
}

/// Where an entry of a tail is a multiple of a norm's epigraph, puts that norm's tail in its place.
int splice_norms(Result& presolved) {
  const Problem& problem = presolved.problem;
  const std::vector<int> uses = count_uses(problem);
  const auto is_lone = [&](int i) { return problem.cone_rows[i].size() == 1 && problem.cone_offset[i] == 0.0; };
  const auto is_private = [&](Entry term) { return uses[term.index] == 2 && problem.cost[term.index] == 0.0; };
  std::map<int, Epigraph> by_column;
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (as_norm(problem.cones[k].kind) != plain_norm || !is_lone(problem.cones[k].start)) continue;
    if (const std::optional<Epigraph> epigraph = Epigraph::of(problem, {problem.lower, problem.upper}, k, is_private))
      by_column[epigraph->column] = *epigraph;
  }
  if (by_column.empty()) return 0;
  ConeEditor editor(presolved);
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    if (editor.is_removed(k) || !as_norm(cone.kind)) continue;
    FormCone outer{cone.kind, {}};
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      const bool may_splice = i >= cone.start + outer.heads() && is_lone(i);
      const auto inner = may_splice ? by_column.find(problem.cone_rows[i][0].index) : by_column.end();
      if (inner == by_column.end() || inner->second.cone == k || editor.is_removed(inner->second.cone)) {
        outer.entries.push_back(Affine::of_cone_row(problem, i));
        continue;
      }
      const Epigraph& epigraph = inner->second;
      std::ranges::move(epigraph.tail(problem, problem.cone_rows[i][0].value / epigraph.slope),
                        std::back_inserter(outer.entries));
      editor.eliminate(epigraph);
      editor.remove(k);
    }
    if (editor.is_removed(k)) editor.add(std::move(outer));
  }
  return editor.finish();
}

}  // namespace

int merge(Result& presolved, const Settings& settings) {
  if (presolved.problem.num_cones() < 2) return 0;
  int merged = 0;
  for (int round = 0, spliced = 1; spliced > 0 && round < most_nesting; ++round)
    merged += spliced = splice_norms(presolved);
  const std::vector<int> uses = count_uses(presolved.problem);
  ConeEditor editor(presolved);
  merge_objective(editor, uses);
  merge_rows(editor, uses);
  merged += editor.finish();
  if (merged > 0) tidy(presolved, settings);
  return merged;
}

}  // namespace conecut::presolve::squares
