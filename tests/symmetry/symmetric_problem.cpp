#include "tests/symmetry/symmetric_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <vector>

namespace conecut::testing {
namespace {

using stress::Dice;
using Permutation = std::vector<int>;
using Form = std::vector<int>;    // a coefficient for each column, then a constant
using Block = std::vector<Form>;  // the head of a cone, then its tail

constexpr std::size_t largest_orbit = 40;

/// Generators of the full, the cyclic or the dihedral group, or of the full one on all but the last.
std::vector<Permutation> group_on(int size, Dice& dice) {
  const int kind = dice.draw(0, 5);
  Permutation turn(size);
  std::iota(turn.begin(), turn.end(), 0);
  Permutation other = turn;
  std::rotate(turn.begin(), turn.begin() + 1, turn.end() - static_cast<int>(kind == 2 && size > 2));
  if (kind == 1) std::ranges::reverse(other);
  if (kind > 1) std::swap(other[0], other[1]);
  return {turn, other};
}

class Builder {
 public:
  explicit Builder(Dice& dice) : dice_(dice) {
    for (const Permutation& across : group_on(width_, dice))
      add_generator([&](int layer, int i) { return layer * width_ + across[i]; });
    if (layers_ > 1 && dice.one_in(3)) {
      for (const Permutation& down : group_on(layers_, dice))
        add_generator([&](int layer, int i) { return down[layer] * width_ + i; });
    }
    for (int j = 0; j < size_; ++j) x_.push_back(model_.add_integer(0, top_));
  }

  SymmetricProblem build() {
    for (int k = dice_.draw(1, 3); k > 0; --k) add_constraints(orbit_of(dice_.one_in(3) ? cone() : row()));
    if (dice_.one_in(6)) add_constraints({row()});
    if (dice_.one_in(3)) add_counts();
    set_objective();
    return {model_, enumerated_optimum()};
  }

 private:
  template <class Image>
  void add_generator(Image image) {
    Permutation& permutation = generators_.emplace_back();
    for (int j = 0; j < size_; ++j) permutation.push_back(image(j / width_, j % width_));
    permutation.push_back(size_);
  }

  /// Empty if it is too large.
  std::vector<Block> orbit_of(const Block& first) const {
    std::vector<Block> orbit{first};
    std::set<Block> known{first};
    for (std::size_t k = 0; k < orbit.size(); ++k) {
      for (const Permutation& permutation : generators_) {
        Block image = orbit[k];
        for (std::size_t entry = 0; entry < image.size(); ++entry) {
          for (int j = 0; j < size_; ++j) image[entry][permutation[j]] = orbit[k][entry][j];
        }
        if (known.insert(image).second) orbit.push_back(image);
      }
      if (orbit.size() > largest_orbit) return {};
    }
    return orbit;
  }

  /// Most lie within one machine, as a capacity does.
  Form form(int least_constant, int most_constant) {
    Form result(size_ + 1);
    const bool is_of_one_machine = layers_ > 1 && !dice_.one_in(3);
    for (int k = dice_.draw(2, 3); k > 0; --k) {
      const int j = is_of_one_machine ? width_ * dice_.draw(0, layers_ - 1) : dice_.draw(0, size_ - 1);
      result[j] = dice_.pick({-4, -3, -2, -2, -1, -1, 1, 2, 3});
    }
    result[size_] = dice_.draw(least_constant, most_constant);
    return result;
  }

  /// Half of the rows let one term be at its worst, and not two.
  Block row() {
    Form terms = form(0, 3);
    if (dice_.one_in(2))
      terms[size_] = std::max(1, dice_.draw(0, 1) - *std::min_element(terms.begin(), terms.end() - 1));
    return {terms};
  }
  Block cone() { return {form(3, 7), form(-1, 1), form(-1, 1)}; }

  Expression expression_of(const Form& terms) const {
    Expression sum = terms[size_];
    for (int j = 0; j < size_; ++j) sum += terms[j] * x_[j];
    return sum;
  }

  void add_constraints(const std::vector<Block>& blocks) {
    for (const Block& block : blocks) {
      hard_.push_back(block);
      if (block.size() == 1) {
        model_.add(expression_of(block[0]) >= 0);
      } else {
        model_.add(norm({expression_of(block[1]), expression_of(block[2])}) <= expression_of(block[0]));
      }
    }
  }

  /// Twice the count against an odd number leaves the relaxation fractional.
  void add_counts() {
    Form count(size_ + 1);
    const int sign = dice_.pick({-1, 1});
    std::fill_n(count.begin(), width_, 2 * sign);
    count[size_] = -sign * dice_.draw(1, width_ * top_);
    add_constraints(orbit_of({count}));
  }

  std::vector<Form> orbit_of_form(bool is_wanted) {
    std::vector<Form> forms;
    if (!is_wanted) return forms;
    for (const Block& block : orbit_of({form(-2, 2)})) forms.push_back(block[0]);
    return forms;
  }

  void set_objective() {
    for (int layer = 0; layer < layers_; ++layer) {
      Form unit(size_ + 1);
      unit[std::size_t{1} * layer * width_] = 1;
      const int cost = dice_.draw(-9, 2);
      for (const Block& image : orbit_of({unit})) costs_[std::ranges::find(image[0], 1) - image[0].begin()] = cost;
    }
    Expression linear = expression_of(costs_);
    soft_ = orbit_of_form(dice_.one_in(3));
    for (const Form& terms : soft_) {
      const Variable excess = model_.add_variable(0, infinity);
      model_.add(excess >= expression_of(terms));
      linear += excess;
    }
    in_norm_ = orbit_of_form(dice_.one_in(3));
    if (!in_norm_.empty()) {
      std::vector<Expression> entries;
      entries.reserve(in_norm_.size());
      for (const Form& terms : in_norm_) entries.push_back(expression_of(terms));
      const Variable length = model_.add_variable();
      model_.add(norm(entries) <= length);
      linear += length;
    }
    squared_ = orbit_of_form(dice_.one_in(4));
    QuadraticExpression objective(linear);
    for (const Form& terms : squared_) objective += 0.25 * (expression_of(terms) * expression_of(terms));
    model_.minimize(objective);
  }

  std::optional<double> enumerated_optimum() const {
    Form point(size_ + 1);
    point[size_] = 1;
    const auto at = [&point](const Form& terms) {
      return std::inner_product(terms.begin(), terms.end(), point.begin(), 0);
    };
    const auto squares = [&at](auto first, auto last) {
      return std::accumulate(first, last, 0, [&at](int sum, const Form& terms) { return sum + at(terms) * at(terms); });
    };
    const auto holds = [&](const Block& block) {
      const int head = at(block[0]);
      return head >= 0 && head * head >= squares(block.begin() + 1, block.end());
    };
    std::optional<double> best;
    for (;;) {
      if (std::ranges::all_of(hard_, holds)) {
        double value = at(costs_) + std::sqrt(squares(in_norm_.begin(), in_norm_.end())) +
                       0.25 * squares(squared_.begin(), squared_.end());
        for (const Form& terms : soft_) value += std::max(at(terms), 0);
        best = std::min(best.value_or(value), value);
      }
      int j = 0;
      while (j < size_ && point[j] == top_) point[j++] = 0;
      if (j == size_) return best;
      ++point[j];
    }
  }

  Dice& dice_;
  int top_ = dice_.pick({1, 1, 1, 2});
  int most_columns_ = top_ == 1 ? 12 : 8;
  int layers_ = dice_.draw(1, most_columns_ / 3);
  int width_ = dice_.draw(std::max(2, most_columns_ / layers_ / 2), most_columns_ / layers_);
  int size_ = layers_ * width_;
  std::vector<Permutation> generators_;
  Model model_;
  std::vector<Variable> x_;
  std::vector<Block> hard_;
  Form costs_ = Form(size_ + 1);
  std::vector<Form> soft_, in_norm_, squared_;
};

}  // namespace

SymmetricProblem symmetric_problem(Dice& dice) { return Builder(dice).build(); }

}  // namespace conecut::testing
