#include "model/conic_form.hpp"

#include <exception>
#include <string>

#include "conecut/error.hpp"
#include "model/lowering/logic.hpp"
#include "model/lowering/quadratics.hpp"
#include "model/validation.hpp"

namespace conecut {
namespace {

struct Stopped : std::exception {};

std::string label(const std::string& name, std::size_t index) {
  return name.empty() ? std::to_string(index) : "'" + name + "'";
}

}  // namespace

ConicForm::ConicForm(const Model& model, Integrality integrality, const std::function<bool()>& should_stop)
    : model_(model), integrality_(integrality) {
  const bool drops_integers = integrality == Integrality::relaxed && model.problem().num_integers() > 0;
  if (model.extensions().empty() && !drops_integers) return;
  extended_ = {model.problem()};
  if (drops_integers) extended_->problem.integer.assign(model.num_variables(), false);
  if (model.extensions().empty()) return;
  try {
    lower([&should_stop] {
      if (should_stop && should_stop()) throw Stopped();
    });
  } catch (const Stopped&) {
    is_complete_ = false;
  }
}

void ConicForm::lower(const std::function<void()>& checkpoint) {
  const Extensions& extensions = model_.extensions();
  lowering::ExtendedProblem& target = *extended_;
  target.box = lowering::implied_bounds(target.problem);

  lowering::Quadratics quadratics(target, checkpoint);
  for (std::size_t i = 0; i < extensions.quadratic_rows.size(); ++i) {
    if (quadratics.add_row(extensions.quadratic_rows[i])) continue;
    throw ModelError("the quadratic row " + label(extensions.quadratic_rows[i].name, i) +
                     " is not convex, nor a second-order cone whose heads have a known sign");
  }
  if (!extensions.objective_products.empty() && !quadratics.add_objective(extensions.objective_products)) {
    throw ModelError(model_.sense() == Sense::minimize ? "the objective is minimised but is not convex"
                                                       : "the objective is maximised but is not concave");
  }

  if (integrality_ == Integrality::relaxed) return;
  for (std::size_t i = 0; i < extensions.indicators.size(); ++i) {
    if (is_binary(target.problem, extensions.indicators[i].variable)) continue;
    throw ModelError("the variable of the indicator " + label(extensions.indicators[i].name, i) + " is not binary");
  }
  // The new cones may bound what the rows do not.
  if (!extensions.quadratic_rows.empty()) target.box = lowering::implied_bounds(target.problem);
  lowering::lower_logic(extensions, target);
}

std::vector<double> ConicForm::lift(std::vector<double> x) const {
  if (!extended_) return x;
  for (const auto& definition : extended_->definitions) x.push_back(definition(x));
  return x;
}

}  // namespace conecut
