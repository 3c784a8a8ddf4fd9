#include "ipm/path/starting_point.hpp"

namespace conecut::ipm {
namespace {

// Measured on the nodes of branch-and-bound trees. Within a factor of three, neither matters much.
constexpr double mu_share = 0.003;  // of the typical product of s and z that the guess's error calls for
constexpr double margin = 3.0;      // in roots of mu; it lets the constraints that change sides do so in one step
constexpr double least_mu = 1e-6;

}  // namespace

const Iterate& StartingPoint::cold(const StandardForm& form) {
  algebra_.reset(form.layout);
  point_.x.assign(form.columns(), 0.0);
  point_.s.assign(form.rows(), 0.0);
  algebra_.add_identity(1.0, point_.s);
  point_.z = point_.s;
  point_.tau = point_.kappa = 1.0;
  return point_;
}

const Iterate& StartingPoint::warm(const StandardForm& form, const Reduction& reduction, const Start& start) {
  cold(form);
  reduction.reduce(form, *start.guess, point_.x, point_.z);
  form.a.products.multiply(point_.x, point_.s);
  set_combination(point_.s, 1.0, form.b, -1.0, point_.s);
  if (start.blend > 0.0) {
    blend(start.blend);
  } else {
    centre(form);
  }
  std::ranges::fill(Out(point_.s).subspan(form.layout.rows()), 0.0);
  if (form.layout.degree() > 0) point_.kappa = inner(point_.s, point_.z) / form.layout.degree();
  return point_;
}

// Complementary s and z share a Jordan frame, on which s - z holds both: its positive eigenvalues are those of s, and
// its negative ones those of z. Splitting each as s - z with s z = mu keeps the large one and the frame, and puts the
// pair exactly on the central path. The further the guess misses the constraints, the more room mu must leave.
void StartingPoint::centre(const StandardForm& form) {
  const int rows = form.layout.rows();
  const double miss = std::max(algebra_.depth_outside(point_.s), largest_magnitude(In(point_.s).subspan(rows)));
  algebra_.positive_part(point_.s, 0.0, point_.s);
  const auto typical = [degree = form.layout.degree()](In v) {
    return sum_of(degree, [=](int i) { return std::abs(v[i]); }) / std::max(degree, 1);
  };
  const double mu = std::clamp(mu_share * std::sqrt(typical(point_.s) * miss) * typical(point_.z), least_mu, 1.0);
  difference_.resize(form.rows());
  set_combination(difference_, 1.0, point_.s, -1.0, point_.z);
  for (Vector* v : {&point_.s, &point_.z}) {
    algebra_.positive_part(difference_, mu, *v);
    algebra_.add_identity(margin * std::sqrt(mu), *v);
    set_multiple(difference_, -1.0, difference_);
  }
}

// Skajaa, Andersen and Ye's point between the guess and the cold start.
void StartingPoint::blend(double weight) {
  set_multiple(point_.x, weight, point_.x);
  for (Vector* v : {&point_.s, &point_.z}) {
    set_multiple(*v, weight, *v);
    algebra_.positive_part(*v, 0.0, *v);
    algebra_.add_identity(1.0 - weight, *v);
  }
}

}  // namespace conecut::ipm
