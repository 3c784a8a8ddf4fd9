#include "presolve/postsolve.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "model/assertion.hpp"

namespace conecut::presolve {
namespace {

double apply(Postsolve::Action action, double current, double value) {
  using enum Postsolve::Action;
  switch (action) {
    case raise_to:
      return std::max(current, value);
    case lower_to:
      return std::min(current, value);
    case raise_to_ceil:
      return std::max(current, std::ceil(value));
    case lower_to_floor:
      return std::min(current, std::floor(value));
    case add_square:
      return current + value * value;
    case subtract_square:
      return current - value * value;
    case add_to_norm:
      return std::hypot(current, value);
    case assign:
      break;
  }
  return value;
}

void rename_columns(std::vector<Affine>& forms, std::span<const int> variable_of) {
  for (Affine& form : forms) {
    for (Entry& term : form.terms) term.index = variable_of[term.index];
  }
}

}  // namespace

std::vector<double> Postsolve::restore(std::span<const double> reduced) const {
  CONECUT_ASSERT(reduced.size() >= kept_.size());
  std::vector<double> x(variables_.size(), 0.0);
  for (std::size_t column = 0; column < kept_.size(); ++column) x[kept_[column]] = reduced[column];
  for (int k = terms_.size() - 1; k >= 0; --k) {
    const auto& [action, variable, constant] = steps_[k];
    x[variable] = apply(action, x[variable], constant + dot(terms_[k], x));
  }
  x.resize(num_originals_);
  return x;
}

std::vector<double> Postsolve::reduce(std::span<const double> original) const {
  CONECUT_ASSERT(std::ssize(original) >= num_originals_);
  std::vector<double> x(original.begin(), original.end());
  x.resize(variables_.size());
  std::size_t done = 0;
  const auto transfer_until = [&](std::size_t end) {
    for (; done < end; ++done) {
      const auto& [target, source, ratio, origin] = transfers_[done];
      x[target] += ratio * (x[source] - origin);
    }
  };
  for (const MadeColumn& made : made_) {
    transfer_until(made.earlier_transfers);
    double value = made.is_product ? 1.0 : 0.0;
    for (const Affine& form : made.forms)
      value = made.is_product ? value * form.at(x) : value + std::pow(form.at(x), 2);
    x[made.variable] = made.weight * value;
  }
  transfer_until(transfers_.size());
  std::vector<double> reduced(kept_.size());
  std::ranges::transform(kept_, reduced.begin(), [&x](int variable) { return x[variable]; });
  return reduced;
}

int Postsolve::original_of(int column) const {
  const int variable = kept_[column];
  return variable < num_originals_ && variables_[variable].affine ? variable : -1;
}

std::optional<Affine> Postsolve::image_of(int variable) const {
  Affine image;
  // An assignment speaks only of variables removed after it, so in this order each is expanded once.
  std::map<int, double> weight_of_step;
  const auto add = [&](int source, double weight) {
    const Fate& fate = variables_[source];
    if (fate.column >= 0) {
      image.terms.push_back({fate.column, weight});
    } else if (fate.assignment >= 0) {
      weight_of_step[fate.assignment] += weight;
    }
    return fate.affine;
  };

  if (!add(variable, 1.0)) return std::nullopt;
  for (const auto& [step, weight] : weight_of_step) {
    image.constant += weight * steps_[step].constant;
    for (const auto& [source, value] : terms_[step]) {
      if (!add(source, weight * value)) return std::nullopt;
    }
  }
  normalize(image.terms);
  return image;
}

void Postsolve::append(const Postsolve& later) {
  std::vector<int> variable_of = std::exchange(kept_, {});
  while (variable_of.size() < later.variables_.size()) {
    variable_of.push_back(static_cast<int>(variables_.size()));
    variables_.emplace_back();
  }
  for (MadeColumn made : later.made_) {
    made.variable = variable_of[made.variable];
    made.earlier_transfers += transfers_.size();
    rename_columns(made.forms, variable_of);
    made_.push_back(std::move(made));
  }
  std::vector<Entry> terms;
  for (int k = 0; k < later.terms_.size(); ++k) {
    terms.clear();
    for (const auto& [column, value] : later.terms_[k]) terms.push_back({variable_of[column], value});
    const auto& [action, column, constant] = later.steps_[k];
    record(action, variable_of[column], constant, terms);
  }
  for (Transfer transfer : later.transfers_) {
    transfer.target = variable_of[transfer.target];
    transfer.source = variable_of[transfer.source];
    transfers_.push_back(transfer);
  }
  for (std::size_t column = 0; column < variable_of.size(); ++column) {
    variables_[variable_of[column]].column = -1;
    if (!later.variables_[column].affine) mark_not_affine(variable_of[column]);
  }
  for (const int column : later.kept_) keep(variable_of[column]);
}

bool Postsolve::fits(int originals, int columns) const {
  using std::ranges::all_of;
  const auto is_variable = [this](int j) { return j >= 0 && j < std::ssize(variables_); };
  const auto are_terms = [&](std::span<const Entry> terms) { return all_of(terms, is_variable, &Entry::index); };
  for (int k = 0; k < terms_.size(); ++k) {
    if (!are_terms(terms_[k])) return false;
  }
  const auto is_fate = [&](const Fate& fate) { return fate.column < columns && fate.assignment < terms_.size(); };
  const auto is_made = [&](const MadeColumn& made) {
    return is_variable(made.variable) && made.earlier_transfers <= transfers_.size() &&
           all_of(made.forms, are_terms, &Affine::terms);
  };
  return num_originals_ == originals && originals <= std::ssize(variables_) && std::ssize(kept_) == columns &&
         std::ssize(steps_) == terms_.size() && all_of(kept_, is_variable) && all_of(variables_, is_fate) &&
         all_of(steps_, is_variable, &Step::variable) && all_of(transfers_, is_variable, &Transfer::target) &&
         all_of(transfers_, is_variable, &Transfer::source) && all_of(made_, is_made);
}

void Postsolve::record(Action action, int variable, double constant, std::span<const Entry> terms) {
  if (action == Action::assign) variables_[variable].assignment = terms_.size();
  steps_.push_back({action, variable, constant});
  terms_.append(terms);
}

void Postsolve::record_transfer(int target, int source, double ratio, double origin) {
  transfers_.push_back({target, source, ratio, origin});
  mark_not_affine(target);
}

int Postsolve::keep(int variable) {
  variables_[variable].column = static_cast<int>(kept_.size());
  kept_.push_back(variable);
  return variables_[variable].column;
}

void Postsolve::keep_in_unit(int variable, double unit, double origin) {
  if (unit == 1.0 && origin == 0.0) return void(keep(variable));
  const Entry copy{static_cast<int>(variables_.size()), unit};
  variables_.emplace_back();
  record(Action::assign, variable, origin, {&copy, 1});
  transfers_.push_back({copy.index, variable, 1.0 / unit, origin});
  keep(copy.index);
}

void Postsolve::add_sum_of_squares(double weight, std::vector<Affine> forms) {
  rename_columns(forms, kept_);
  add_made(weight, false, std::move(forms));
}

void Postsolve::add_product(Affine first, Affine second) {
  std::vector<Affine> forms{std::move(first), std::move(second)};
  rename_columns(forms, kept_);
  add_made(1.0, true, std::move(forms));
}

int Postsolve::add_variable(Affine form) {
  add_made(1.0, true, {std::move(form)});
  return kept_.back();
}

void Postsolve::add_made(double weight, bool is_product, std::vector<Affine> forms) {
  const int variable = static_cast<int>(variables_.size());
  made_.push_back({variable, transfers_.size(), weight, is_product, std::move(forms)});
  variables_.emplace_back();
  keep(variable);
}

}  // namespace conecut::presolve
