#include "bcc/path.hpp"

#include <utility>

namespace conecut::bcc {

Path::Path(const Problem& problem, double feasibility_tolerance, bool /*learn_conflicts*/)
    : domain_(problem), propagation_(problem, domain_, feasibility_tolerance) {}

bool Path::switch_to(const std::shared_ptr<Step>& target, double objective_limit) {
  missing_.clear();
  const std::shared_ptr<Step>* step = &target;
  for (; *step && !is_applied(**step); step = &(*step)->parent) missing_.push_back(step);
  keep_levels(*step ? (*step)->depth + 1 : 0);

  for (; !missing_.empty(); missing_.pop_back()) {
    apply(*missing_.back());
    if (!propagation_.run(objective_limit)) return false;
  }
  return !domain_.empty();
}

bool Path::assume(BoundChange change, double objective_limit) {
  domain_.impose(change.column);
  domain_.tighten(change);
  return propagation_.run(objective_limit);
}

bool Path::deduce(BoundChange change, double objective_limit) {
  levels_.back().step->ensure_extras().deductions.push_back(change);
  return assume(change, objective_limit);
}

void Path::add_cut(Cut cut, Scope scope) {
  if (levels_.size() == 1) scope = Scope::global;
  if (scope == Scope::local) levels_.back().step->ensure_extras().cuts.push_back(cut);
  cuts_.add(std::move(cut), scope);
}

void Path::learn(const Proof& /*proof*/, double /*objective_limit*/) {}

bool Path::is_applied(const Step& step) const {
  return step.depth < std::ssize(levels_) && levels_[step.depth].step.get() == &step;
}

void Path::apply(const std::shared_ptr<Step>& step) {
  levels_.push_back({step, domain_.mark(), cuts_.local().size()});
  if (step->branching.column >= 0) domain_.tighten(step->branching);
  if (!step->extras) return;
  if (step->extras->branching_row) cuts_.add(*step->extras->branching_row, Scope::local);
  for (const BoundChange& change : step->extras->deductions) domain_.tighten(change);
  for (const Cut& cut : step->extras->cuts) cuts_.add(cut, Scope::local);
}

void Path::keep_levels(std::size_t count) {
  if (count == levels_.size()) return;
  domain_.backtrack(levels_[count].domain_before);
  cuts_.truncate_local(levels_[count].cuts_before);
  levels_.resize(count);
}

}  // namespace conecut::bcc
