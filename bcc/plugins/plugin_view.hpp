#pragma once

#include <cstdint>
#include <random>

#include "bcc/nodes/active_node.hpp"
#include "bcc/plugins/plugin_set.hpp"

namespace conecut::bcc {

/// The active node as one plugin sees it during one call. It validates what the plugin passes, and on its way out
/// books the call and closes the trials that were left open.
class PluginView final : public NodeView {
 public:
  PluginView(const Context& context, ActiveNode& node, std::mt19937_64& generator, PluginAccount& account);
  PluginView(const PluginView&) = delete;
  PluginView& operator=(const PluginView&) = delete;
  ~PluginView();  // NOLINT(bugprone-exception-escape)

  const Problem& problem() const override { return context_.formulation.problem_for_plugins(); }
  const Problem& convex_problem() const override { return context_.problem; }
  std::span<const double> lower() const override { return node_.domain().lower(); }
  std::span<const double> upper() const override { return node_.domain().upper(); }
  std::span<const double> root_lower() const override { return node_.root().lower(); }
  std::span<const double> root_upper() const override { return node_.root().upper(); }
  std::span<const double> x() const override { return node_.x(); }
  std::span<const Candidate> fractional() const override { return vetted(node_.fractional()); }
  std::vector<double> cone_duals() const override;
  int suggested_column() const override { return node_.suggested_column(); }
  double conflict_weight(int column) const override;
  Pseudocost pseudocost(int column, Direction direction) const override;
  LinearRelaxation* linear_relaxation() override { return node_.linear_relaxation(); }

  const presolve::Structure& structure() const override { return context_.formulation.structure(); }
  int separation_round() const override { return node_.separation_round(); }
  int depth() const override { return node_.step()->depth; }
  std::int64_t node_count() const override { return node_.node_count(); }
  double bound() const override { return node_.bound(); }
  double incumbent_objective() const override { return context_.incumbent.objective(); }
  std::span<const double> incumbent() const override { return context_.incumbent.columns(); }

  Effort effort() const override { return {node_.node_work(), account_.work + node_.total_work() - work_before_}; }
  void charge(std::int64_t work) override { node_.charge(work); }
  bool should_stop() const override { return context_.limits.should_stop(); }
  void log(std::string_view line) override {
    if (context_.log != nullptr) (*context_.log)(line);
  }
  double random() override;

  double value(const Expression& expression) const override;
  double lower(Variable variable) const override { return range_of(variable).lower; }
  double upper(Variable variable) const override { return range_of(variable).upper; }
  Row to_columns(const LinearConstraint& constraint) const override;
  ConeBlock to_columns(const ConeConstraint& constraint) const override;

  bool tighten(BoundChange change) override { return apply(change, nullptr); }
  bool tighten(Variable variable, double lower, double upper) override {
    return apply({variable, lower, upper}, nullptr);
  }
  bool deduce(BoundChange change, const std::vector<BoundChange>& reason) override;
  bool deduce(const VariableRange& range, const std::vector<VariableRange>& reason) override;
  void raise_bound(double bound) override;
  bool add_cut(const Row& cut, Scope scope) override { return add_if_violated(cut, scope); }
  bool add_cut(const ConeBlock& cut, Scope scope) override { return add_if_violated(cut, scope); }

  bool submit(std::span<const double> columns) override;
  bool submit_variables(std::span<const double> variables) override;
  bool complete(std::span<const double> columns) override;
  SubproblemResult solve_subproblem(const Problem& subproblem, const SubproblemRequest& request) override;
  bool is_subproblem() const override { return !context_.services.solve_subproblem; }

  void begin_trial() override { node_.begin_trial(); }
  void end_trial() override;
  Trial solve_trial() override;
  double try_branch(const Candidate& candidate, Direction direction) override;

  // Presolve and the choice of an engine take no account of plugins until one needs it, so a plugin that does nothing
  // changes nothing. These are where that shows. They then end the search, and another takes its place.

  Affine image_of(const Expression& expression) const;
  std::span<const Candidate> vetted(std::span<const Candidate> candidates) const;
  void vet(const Branching& branching) const;

 private:
  Affine image_of(Variable variable) const;
  void require(Needs needs) const;
  void require_all_images() const;
  void announce_deduction() const;
  Interval range_of(Variable variable) const;
  BoundChange checked(BoundChange change) const;
  bool apply(BoundChange change, const std::vector<BoundChange>* reason);
  bool apply(const VariableRange& wanted, const std::vector<BoundChange>* reason);
  bool add_if_violated(Cut cut, Scope scope);
  void require_column(int column) const;

  const Context& context_;
  ActiveNode& node_;
  std::mt19937_64& generator_;
  PluginAccount& account_;
  Stopwatch stopwatch_;
  std::int64_t work_before_;
  std::int64_t finds_before_;
};

}  // namespace conecut::bcc
