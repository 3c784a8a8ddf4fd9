#include "relaxations/cardinality/envelope.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "presolve/structure/diagonal_split.hpp"

namespace conecut::bcc::cardinality {
namespace {

constexpr int order = 12;
constexpr int kept = 3;
constexpr int first_of_group = 8;

/// Positive definite, with correlations of both signs.
Vector random_covariance(std::mt19937& generator) {
  Vector matrix(std::size_t{order} * order);
  for (int factor = 0; factor < 3 * order; ++factor) {
    Vector loadings(order);
    for (double& loading : loadings) loading = std::normal_distribution(0.3)(generator);
    for (int i = 0; i < order * order; ++i) matrix[i] += loadings[i / order] * loadings[i % order];
  }
  return matrix;
}

/// The first items have no switch, and at most two of the last are nonzero. Some seeds bring signs, and prices.
Form random_form(int slots, unsigned seed) {
  Form form;
  form.counts = {{1, 0, 2}, {-1, 0, slots}};
  for (int i = 0; i < order; ++i) {
    const bool is_signed = seed % 3 == 0 && i % 2 == 0;
    Item& item = form.items.emplace_back(Item{i, 0.0, {is_signed ? -1.0 : 0.0, 1.0}});
    if (i >= kept)
      std::tie(item.under, item.count) = std::pair(presolve::Switch{order + i, 0}, i < first_of_group ? 1 : 0);
    if (i >= kept && seed % 2 == 0) item.price = 0.3 * (i % 4);
    item.first_piece = form.size();
    form.pieces.push_back({i, 1.0, 0.0, 1.0});
    if (is_signed) form.pieces.push_back({i, -1.0, 0.0, 1.0});
    item.end_piece = form.size();
  }
  return form;
}

struct Node {
  Node(int slots, unsigned seed)
      : generator(seed),
        matrix(random_covariance(generator)),
        form(random_form(slots, seed)),
        gram(matrix, form.items),
        box{Vector(form.size()), Vector(form.size(), 1.0), Vector(order, 1.0), Vector(order)} {
    std::fill_n(box.undecided.begin(), kept, 0.0);
    box.count_slots(form);
    gram.split_off(presolve::large_diagonal(matrix, order), Vector(order, 1.0));
    gram.adapt_to(box);
  }

  Vector point_with(int nonzeros, bool keeps_group) {
    std::vector<int> items(order);
    std::iota(items.begin(), items.end(), 0);
    std::shuffle(items.begin() + kept, items.end(), generator);
    Vector x(form.size());
    for (int in_group = 0; const int i : std::span(items).first(kept + nonzeros)) {
      if (keeps_group && i >= first_of_group && ++in_group > 2) continue;
      form.spread(i, std::uniform_real_distribution(form.items[i].range.lower, 1.0)(generator), x);
    }
    return x;
  }

  /// Half the square, and the prices that the envelope has taken on.
  double value_at(const Vector& x, const Envelope& envelope) const {
    Support support;
    support.assign(form, x);
    double sum = 0.0;
    for (int i = 0; i < order * order; ++i) sum += 0.5 * matrix[i] * support.y[i / order] * support.y[i % order];
    for (const int i : support.items) sum += envelope.taken_price(i);
    return sum;
  }

  std::mt19937 generator;
  Vector matrix;
  Form form;
  Gram gram;
  Box box;
};

TEST_CASE("a tangent of the envelope lies below the square at every point within the slots") {
  int conditioned = 0;
  for (unsigned seed = 0; seed < 84; ++seed) {
    CAPTURE(seed);
    Node node(1 + static_cast<int>(seed % 7), seed);
    conditioned += static_cast<int>(node.gram.is_conditioned());
    const DenseCone cone{0, Vector(node.form.size()), 1.0, {}};
    Envelope envelope(node.form, cone, node.gram);
    for (int nonzeros = 0; nonzeros <= order - kept; ++nonzeros) {
      const bool fits = nonzeros <= node.box.slots;
      const Vector x = node.point_with(nonzeros, fits);
      Support support;
      support.assign(node.form, x);
      Vector gradient(x.size());
      const double value = envelope.evaluate(x, support, node.box, 1.0, gradient);
      const bool is_exact = nonzeros == 0 || (fits && !node.gram.is_conditioned() && seed % 2 != 0);
      if (is_exact) CHECK(value == doctest::Approx(node.value_at(x, envelope)));
      for (int trial = 0; trial < 20; ++trial) {
        const Vector other = node.point_with(std::min(node.box.slots, 1 + trial), true);
        double tangent = value;
        for (int p = 0; p < node.form.size(); ++p) tangent += gradient[p] * (other[p] - x[p]);
        CHECK(tangent <= node.value_at(other, envelope) + 1e-9);
      }
    }
  }
  CHECK(conditioned >= 15);
}

TEST_CASE("slots go to the largest claims, within each count") {
  const std::vector<Count> counts{{1, 0, 1}, {-1, 0, 3}};
  std::vector<Claim> claims{{0, 0, 4.0}, {1, 0, 2.0}, {2, 1, 5.0}, {3, 1, 1.0}, {4, 1, 1.0}};
  Box box;
  box.slots_by_count = {1, 3};
  Slots slots(counts);
  slots.share_out(claims, box);
  CHECK(slots.rent(0) == doctest::Approx(36.0));  // the first two share one slot, the third has its own,
  CHECK(slots.rent(1) == doctest::Approx(4.0));   // and the last two share the third
  CHECK(slots.income() == doctest::Approx(32.0 + 3 * 4.0));
}

}  // namespace
}  // namespace conecut::bcc::cardinality
