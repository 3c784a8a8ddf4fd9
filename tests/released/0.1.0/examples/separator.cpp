// A separator of one's own. For binaries z * z = z, so ||z|| <= r implies sum(z) <= floor(r * r).

#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>
#include <utility>
#include <vector>

using namespace conecut;

class Cardinality final : public Separator {
 public:
  Cardinality(std::vector<Variable> binaries, double radius) : binaries_(std::move(binaries)), radius_(radius) {}

  void separate(NodeView& node) override {
    // The node keeps the cut only if its solution violates it.
    node.add_cut(sum(binaries_) <= std::floor(radius_ * radius_), Scope::global);
  }

 private:
  std::vector<Variable> binaries_;
  double radius_;
};

int main() {
  const double radius = 1.9;
  Model model;
  std::vector<Variable> z;
  Expression profit;
  for (int i = 0; i < 12; ++i) {
    z.push_back(model.add_binary());
    profit += (20 + i) * z.back();
  }
  model.add(norm({z.begin(), z.end()}) <= radius);
  model.maximize(profit);

  Solver solver(model);
  solver.add_separator<Cardinality>("cardinality", z, radius);
  const Result with_cut = solver.solve();
  solver.set("cuts.cardinality", "off");
  const Result without_cut = solver.solve();
  std::cout << with_cut.nodes << " nodes with the cut, " << without_cut.nodes << " without\n";

  const double expected = 31 + 30 + 29;
  return with_cut.objective == expected && without_cut.objective == expected && with_cut.nodes == 1 ? 0 : 1;
}
