#include "checkpoint/frontier_codec.hpp"

#include <cmath>
#include <unordered_map>

#include "cones/norm_view.hpp"
#include "model/validation.hpp"

namespace conecut::checkpoint {
namespace {

using bcc::Step;
using SharedStep = bcc::Shared<Step>;

/// Stores each step once, after its parent, and names it by its place.
class FrontierCodec {
 public:
  FrontierCodec(Archive& archive, const Problem& problem) : archive_(archive), problem_(problem) {}

  void transfer(bcc::Frontier& frontier) {
    auto& [open, progress, knowledge] = frontier;
    archive_(progress.nodes, progress.known_bound, progress.closed_bound, progress.found_ray);
    require(progress.nodes >= 0 && progress.nodes < most_nodes, "its count of nodes is impossible");
    if (!archive_.reads()) {
      list_path(knowledge.root);
      for (const bcc::RankedNode& ranked : open) list_path(ranked.node.parent);
    }
    archive_.list(steps_, [this](SharedStep& step) { transfer_step(step); });
    archive_.list(open, [this](bcc::RankedNode& ranked) { transfer_node(ranked); });
    if (steps_.empty()) return require(open.size() <= 1, "it has several roots");
    if (archive_.reads()) knowledge.root = steps_.front();
    transfer_knowledge(knowledge);
  }

 private:
  static constexpr std::int64_t most_nodes = std::int64_t{1} << 60;
  static constexpr std::int64_t nowhere = -1;

  enum class Extras : std::uint8_t { none, without_children, with_children };

  void list_path(const SharedStep& last) {
    std::vector<SharedStep> unlisted;
    for (SharedStep step = last; step && !place_of_.contains(step.get()); step = step->parent) unlisted.push_back(step);
    for (; !unlisted.empty(); unlisted.pop_back()) {
      // Nodes that come back from elsewhere hang from copies of the one root.
      const bool is_copy_of_root = unlisted.back()->depth == 0 && !steps_.empty();
      place_of_[unlisted.back().get()] = is_copy_of_root ? 0 : std::ssize(steps_);
      if (!is_copy_of_root) steps_.push_back(unlisted.back());
    }
  }

  /// A root has no parent, and only the first step, or the only node, is one.
  void transfer_link(SharedStep& parent, BoundChange& branching, std::int64_t known_steps) {
    std::int64_t place = parent ? place_of_.at(parent.get()) : nowhere;
    archive_(place);
    require(place < known_steps && (place >= 0 || known_steps == 0), "a node has no parent");
    if (place < 0) return;
    if (archive_.reads()) parent = steps_[place];
    transfer_bound(branching, parent->extras.get());
    const std::size_t listed = parent->extras ? parent->extras->children.size() : 0;
    require(branching.column == Step::on_list || listed == 0 || listed == 2, "a node is no child of its parent");
    require(branching.column < 0 || problem_.integer[branching.column], "it branches on a continuous column");
  }

  /// That of a branching may refer to the extras of its parent in place of a column.
  void transfer_bound(BoundChange& change, const Step::Extras* parent = nullptr) {
    archive_(change.column, change.side, change.value);
    if (parent != nullptr && change.column == Step::on_list) {
      require(change.value >= 0.0 && change.value < static_cast<double>(parent->children.size()),
              "a node is no child of its parent");
    } else if (parent == nullptr || parent->split_terms.empty() || change.column != Step::on_terms) {
      require_index(change.column, problem_.num_columns(), "a column");
    }
    require(change.side == Side::lower || change.side == Side::upper, "a bound has an unknown side");
  }

  void transfer_step(SharedStep& step) {
    SharedStep parent = step ? step->parent : nullptr;
    BoundChange branching = step ? step->branching : Step().branching;
    transfer_link(parent, branching, &step - steps_.data());
    if (archive_.reads()) step = SharedStep::make(std::move(parent), branching);
    Extras stored = step->deductions.empty() ? Extras::none : Extras::without_children;
    if (step->extras) stored = step->extras->children.empty() ? Extras::without_children : Extras::with_children;
    archive_(step->number, stored);
    require(stored <= Extras::with_children, "a node is of an unknown kind");
    if (stored != Extras::none) transfer_extras(*step, stored == Extras::with_children);
  }

  /// Other threads may read a step while it is written.
  void transfer_extras(Step& step, bool has_children) {
    Step::Extras fresh;
    Step::Extras& extras = step.extras ? *step.extras : fresh;
    archive_(extras.split_terms);
    for (const Entry& term : extras.split_terms) require_index(term.index, problem_.num_columns(), "a column");
    std::vector<BoundChange> deductions;
    step.deductions.for_each([&deductions](BoundChange change) { deductions.push_back(change); });
    archive_.list(deductions, [this](BoundChange& change) { transfer_bound(change); });
    archive_.list(extras.cuts, [this](bcc::Cut& cut) { transfer_cut(cut); });
    if (has_children) archive_.list(extras.children, [this](bcc::Restriction& child) { transfer_child(child); });
    if (!archive_.reads()) return;
    for (const BoundChange& change : deductions) step.deductions.push_back(change);
    if (!fresh.split_terms.empty() || !fresh.cuts.empty() || has_children) step.ensure_extras() = std::move(fresh);
  }

  void transfer_child(bcc::Restriction& child) {
    archive_.list(child.bounds, [this](BoundChange& change) { transfer_bound(change); });
    archive_.list(child.rows, [this](Row& row) {
      archive_(row.terms, row.lower, row.upper);
      if (archive_.reads()) bcc::validate(row, problem_);
    });
  }

  void transfer_node(bcc::RankedNode& ranked) {
    bcc::Node& node = ranked.node;
    transfer_link(node.parent, node.branching, std::ssize(steps_));
    archive_(node.bound, node.parent_objective, node.distance, ranked.key, ranked.number);
    require(node.distance == 0.0 || node.branching.column >= 0, "a node has a distance but no column");
    require(ranked.number >= 0 && ranked.number < most_nodes, "a node's number is impossible");
  }

  void transfer_cut(bcc::Cut& cut) {
    bool is_cone = std::holds_alternative<ConeBlock>(cut);
    archive_(is_cone);
    if (archive_.reads() && is_cone) cut = ConeBlock();
    if (auto* cone = std::get_if<ConeBlock>(&cut)) {
      archive_(cone->kind, cone->rows, cone->offset, cone->replaces_cone);
      require(as_norm(cone->kind).has_value(), "a cut is of an unknown kind");
    } else {
      Row& row = std::get<Row>(cut);
      archive_(row.terms, row.lower, row.upper);
    }
    if (archive_.reads()) bcc::validate(cut, problem_);
  }

  void transfer_knowledge(bcc::Knowledge& knowledge) {
    archive_.list(knowledge.cuts, [this](bcc::SharedCut& shared) {
      bcc::Cut cut = shared ? *shared : bcc::Cut();
      transfer_cut(cut);
      if (archive_.reads()) shared = std::make_shared<const bcc::Cut>(std::move(cut));
    });
    bcc::Pseudocosts::Table& table = knowledge.pseudocosts.table();
    if (archive_.reads()) table.clear();
    archive_.list(table, [this](auto& means) {
      for (auto& [value, count] : means) {
        archive_(value, count);
        require(std::isfinite(value) && count >= 0 && count < most_nodes, "a pseudocost is impossible");
      }
    });
    require_size(table.size(), problem_.num_columns() + 1, "the pseudocosts");
  }

  Archive& archive_;
  const Problem& problem_;
  std::vector<SharedStep> steps_;
  std::unordered_map<const Step*, std::int64_t> place_of_;
};

}  // namespace

void transfer(Archive& archive, bcc::Frontier& frontier, const Problem& problem) {
  FrontierCodec(archive, problem).transfer(frontier);
}

}  // namespace conecut::checkpoint
