#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bcc/cut_pool/cuts.hpp"

namespace conecut::bcc {

/// The global cuts. Those that stay slack leave the relaxation and wait here, come back when they are violated, and
/// are forgotten when that does not happen. It also picks the linear cuts of each round.
class CutPool {
 public:
  explicit CutPool(ActiveCuts& active, int columns) : active_(active), columns_(columns) {}

  /// Puts a global cut in force at once.
  void enforce(Cut cut) { enforce(std::make_shared<const Cut>(std::move(cut))); }
  /// Returns false if it is in force already.
  bool enforce(const SharedCut& cut);
  /// Enters a cut for the next selection.
  void propose(Cut cut, Scope scope, std::span<const double> x);
  /// Proposes the waiting cuts that x violates, and ages the others.
  void recall_violated(std::span<const double> x, bool only_cones = false);
  /// Puts in force at most `limit` of the proposals: the deepest for their length, but none nearly parallel to a deeper
  /// one. The local ones among them go to `local` instead. Returns how many it chose.
  int select(int limit, std::vector<Cut>& local);

  /// Takes out of force the cuts that have been slack, or listed as idle, in more than `patience` calls in a row.
  void retire_slack(std::span<const double> x, int patience, std::vector<const Cut*> idle = {});

  /// Forgets the linear cuts with more terms than this.
  void retire_longer_than(int terms);

  /// Copies the new global cuts that come into force from now on to the list, which must outlive this object.
  void share_to(std::vector<SharedCut>& cuts) { shared_ = &cuts; }
  /// Lets a cut that was found elsewhere wait here.
  void adopt(SharedCut cut);
  /// Puts these in force, and lets the others wait.
  void replace_in_force(std::span<const SharedCut> cuts);

  std::int64_t work() const { return work_; }

 private:
  struct Item {
    SharedCut cut;
    int age = 0;
  };
  struct Proposal {
    SharedCut cut;
    Scope scope = Scope::global;
    double score = 0.0;
    double norm = 0.0;
    bool is_new = false;
  };

  void add_proposal(SharedCut cut, Scope scope, std::span<const double> x);
  bool is_parallel_to_any(const Proposal& proposal, std::span<const Proposal> chosen);
  void publish();

  ActiveCuts& active_;
  std::vector<Item> in_force_;
  std::vector<Item> waiting_;
  std::vector<Proposal> proposals_;
  int columns_;
  std::vector<std::vector<Entry>> chosen_terms_;  // by column, during a selection
  std::vector<double> products_;                  // by chosen cut; zero between calls
  std::vector<SharedCut>* shared_ = nullptr;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
