// A separator: binaries that together overfill a row cannot all be 1.

#include <algorithm>
#include <cmath>
#include <conecut/loadable.hpp>

using namespace conecut;

class Overfull final : public Separator {
 public:
  static std::vector<Option> options() { return {Option::integer("size", 20, 1, infinity, "Most terms in a cut.")}; }
  explicit Overfull(const PluginOptions& options) : size_(options.number("size")) {}

  void separate(NodeView& node) override {
    const Problem& p = node.problem();
    for (int i = 0; i < p.num_rows(); ++i) {
      double room = p.row_upper[i] + 1e-6 * (1 + std::abs(p.row_upper[i]));  // the margins absorb rounding
      std::vector<Entry> items;
      for (const auto [j, weight] : p.rows[i]) {
        const double least = weight * (weight > 0 ? p.lower[j] : p.upper[j]);
        room -= least - 1e-9 * std::abs(least);
        if (weight > 0 && p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1) items.push_back({j, weight});
      }
      std::ranges::stable_sort(items, std::greater(), [&](Entry item) { return node.x()[item.index]; });
      std::vector<Entry> cover;
      for (const auto [j, weight] : items) {
        if (room < 0 || std::ssize(cover) >= size_) break;
        cover.push_back({j, 1.0});
        room -= weight;
      }
      if (room < 0) node.add_cut(Row{cover, -infinity, std::ssize(cover) - 1.0}, Scope::global);
    }
  }

 private:
  double size_;
};

CONECUT_PLUGIN(solver) { solver.add_separator<Overfull>("overfull"); }
