#pragma once

#include <string_view>

#include "verify/input.hpp"
#include "verify/sum.hpp"

namespace conecut::verify {

/// The rules of inference. Each reads the rest of its step, and either adds to the facts or throws a Refusal.
///
/// The invariant: every feasible point whose objective is below proved_bound(), and that meets the assumptions of the
/// open cases up to a level, meets the facts of that level. A closed case has no such point.
class Rules {
 public:
  Rules(Facts facts, int objective, Input& input) : facts_(std::move(facts)), objective_(objective), input_(input) {}

  void apply(std::string_view rule);

  /// No feasible point has a lower objective. Refuses while a case is open.
  double proved_bound() const;
  /// The bounds that were taken without a derivation.
  const std::vector<Bound>& supposed() const { return supposed_; }

 private:
  // Cases.
  void assume();
  void end();
  void close();
  void leave();
  // Bounds.
  void tighten();
  void enclose();
  void suppose();
  // Rows and cones.
  void row();
  void split();
  void cone();
  void forget();
  // New columns.
  void define();
  void product();
  void separate();
  void perspective();

  int read_column();
  int read_level();
  bool read_side();
  Bound read_bound();
  Form read_form();
  std::vector<Entry> read_ray();
  /// Leaves in sum_ a polynomial that is nonnegative at the level, wherever the hypothesis is.
  void read_sum(int level, const Form* hypothesis = nullptr, Guard granted = {});
  void read_product_with_row();

  bool is_whole(const Form& form) const;
  /// Refuses unless the maximum of sum_ has a sign below this one.
  void require_sign_below(int sign, const char* otherwise);
  void require_from_sum(const Form& nonnegative, const char* otherwise);

  Facts facts_;
  int objective_;
  Input& input_;
  Sum sum_{facts_};
  double least_left_ = infinity;
  std::vector<Bound> supposed_;
};

}  // namespace conecut::verify
