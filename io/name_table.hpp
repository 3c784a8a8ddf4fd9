#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace conecut {

/// Numbers names in the order of their first appearance. The text that they view must outlive the table.
/// Looking up names is most of the work of reading a file, hence open addressing and no allocation for each name.
class NameTable {
 public:
  static constexpr int absent = -1;

  int find(std::string_view name) const { return slots_[slot_of(name, hash_of(name))].index; }

  /// The number of the name, and whether it is new.
  std::pair<int, bool> insert(std::string_view name) {
    const std::uint32_t hash = hash_of(name);
    Slot& slot = slots_[slot_of(name, hash)];
    if (slot.index != absent) return {slot.index, false};
    const int index = static_cast<int>(names_.size());
    slot = {hash, index};
    names_.push_back(name);
    if (2 * names_.size() > slots_.size()) grow();
    return {index, true};
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int index = absent;
  };

  static std::uint32_t hash_of(std::string_view name) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
  }

  std::size_t slot_of(std::string_view name, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].index != absent && (slots_[at].hash != hash || names_[slots_[at].index] != name)) {
      at = (at + 1) & mask;
    }
    return at;
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(4 * slots_.size()))) {
      if (slot.index != absent) slots_[slot_of(names_[slot.index], slot.hash)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);  // a power of two
  std::vector<std::string_view> names_;
};

}  // namespace conecut
