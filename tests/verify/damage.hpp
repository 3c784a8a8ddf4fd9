#pragma once

#include <string>
#include <vector>

#include "tests/stress/dice.hpp"

namespace conecut::testing {

/// The words of a certificate up to its claim.
class CertificateText {
 public:
  explicit CertificateText(const std::string& text);
  /// Ends without a checksum, so that damage reaches the rules.
  std::string text() const;

  // What it claims.
  double bound() const;
  double objective() const;
  /// Empty if there is none.
  std::vector<double> point() const;

  /// Alters a multiplier, a case, a bound, a cut, the point or any number, or drops a step or a leaf.
  void damage(stress::Dice& dice);
  /// Claims this bound alone, and moves the proof's cutoff to it, so that the fault lies deep in the proof.
  void forge_bound(double bound, int objective_column);
  void forge_objective(double objective);

 private:
  using Step = std::vector<std::string>;

  /// The place of a random step of this rule, or of any rule if it is empty; -1 if there is none.
  int any_step(const std::string& rule, stress::Dice& dice) const;
  bool try_damage(stress::Dice& dice);

  std::vector<Step> steps_;
};

}  // namespace conecut::testing
