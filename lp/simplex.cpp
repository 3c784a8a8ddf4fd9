#include "lp/simplex.hpp"

#include "lp/workspace.hpp"

namespace conecut::lp {

Simplex::Simplex(const Problem& problem, std::function<bool()> should_stop, const LimitCheck& set_up)
    : workspace_(std::make_unique<Workspace>(problem, std::move(should_stop), set_up)) {}
Simplex::Simplex(Simplex&&) noexcept = default;
Simplex& Simplex::operator=(Simplex&&) noexcept = default;
Simplex::~Simplex() = default;

int Simplex::num_columns() const { return workspace_->problem().num_columns(); }
int Simplex::num_rows() const { return workspace_->problem().num_rows(); }
std::span<const double> Simplex::lower() const { return workspace_->problem().column_lower(); }
std::span<const double> Simplex::upper() const { return workspace_->problem().column_upper(); }
std::span<const Entry> Simplex::row(int index) const { return workspace_->problem().given_row(index); }
double Simplex::row_lower(int index) const { return workspace_->problem().given_lower(num_columns() + index); }
double Simplex::row_upper(int index) const { return workspace_->problem().given_upper(num_columns() + index); }

void Simplex::set_bounds(int column, double lower, double upper) { workspace_->set_bounds(column, lower, upper); }
void Simplex::set_row_bounds(int row, double lower, double upper) {
  workspace_->set_bounds(num_columns() + row, lower, upper);
}
void Simplex::set_cost(int column, double cost) { workspace_->set_cost(column, cost); }
int Simplex::add_row(std::span<const Entry> entries, double lower, double upper) {
  return workspace_->add_row(entries, lower, upper);
}
void Simplex::remove_rows(std::span<const int> rows) { workspace_->remove_rows(rows); }

Status Simplex::solve_within(const Limits& limits) { return workspace_->solve(limits); }

double Simplex::objective() const { return workspace_->solution().objective; }
proof::ProvedBound Simplex::bound() const { return workspace_->solution().bound; }
double Simplex::objective_offset() const { return workspace_->problem().cost_offset(); }
std::span<const double> Simplex::x() const { return std::span(workspace_->solution().values).first(num_columns()); }
std::span<const double> Simplex::row_values() const {
  return std::span(workspace_->solution().values).subspan(num_columns());
}
std::span<const double> Simplex::row_duals() const {
  return std::span(workspace_->solution().duals).subspan(num_columns());
}
std::span<const double> Simplex::reduced_costs() const {
  return std::span(workspace_->solution().duals).first(num_columns());
}
std::span<const double> Simplex::ray() const { return workspace_->solution().ray; }

Position Simplex::column_position(int column) const { return workspace_->position(column); }
Position Simplex::row_position(int row) const { return workspace_->position(num_columns() + row); }
void Simplex::set_basis(std::span<const Position> columns, std::span<const Position> rows) {
  workspace_->set_basis(columns, rows);
}
bool Simplex::tableau_row(int column, std::vector<Entry>& weights) { return workspace_->tableau_row(column, weights); }

void Simplex::save() { workspace_->save(); }
void Simplex::restore() { workspace_->restore(); }
void Simplex::discard() { workspace_->discard(); }

std::int64_t Simplex::iterations() const { return workspace_->iterations(); }
std::int64_t Simplex::work() const { return workspace_->work(); }

}  // namespace conecut::lp
