#include "verify/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "verify/cones.hpp"

namespace conecut::verify {
namespace {

/// Whole numbers below this can be raised by 1 exactly.
bool is_small_integer(double value) { return value == std::round(value) && std::abs(value) < 0x1p52; }

Form negated(Form form) {
  for (Entry& term : form.terms) term.value = -term.value;
  form.constant = -form.constant;
  return form;
}

}  // namespace

void Rules::apply(std::string_view rule) {
  using Rule = std::pair<std::string_view, void (Rules::*)()>;
  static constexpr std::array<Rule, 15> rules{{{"tighten", &Rules::tighten},
                                               {"assume", &Rules::assume},
                                               {"end", &Rules::end},
                                               {"close", &Rules::close},
                                               {"row", &Rules::row},
                                               {"split", &Rules::split},
                                               {"cone", &Rules::cone},
                                               {"forget", &Rules::forget},
                                               {"leave", &Rules::leave},
                                               {"define", &Rules::define},
                                               {"product", &Rules::product},
                                               {"separate", &Rules::separate},
                                               {"perspective", &Rules::perspective},
                                               {"enclose", &Rules::enclose},
                                               {"suppose", &Rules::suppose}}};
  const auto* const found = std::ranges::find(rules, rule, &Rule::first);
  if (found == rules.end()) input_.fail(fmt::format("'{}' is not a step", rule));
  (this->*found->second)();
}

double Rules::proved_bound() const {
  require(facts_.depth() == 0, "a case is still open");
  return facts_.is_closed() ? least_left_ : std::min(least_left_, facts_.lower(objective_, 0));
}

// Cases.

void Rules::assume() { facts_.open(read_bound()); }

void Rules::end() {
  auto [j, is_upper, value] = facts_.assumption();
  require(facts_.is_closed(), "the case is not closed");
  facts_.pop();
  if (facts_.is_integer(j) && is_small_integer(value)) value += is_upper ? 1.0 : -1.0;
  facts_.tighten({j, !is_upper, value});
}

void Rules::close() {
  read_sum(facts_.depth());
  require_sign_below(0, "the sum is no contradiction");
  facts_.close();
}

void Rules::leave() {
  least_left_ = std::min(least_left_, facts_.lower(objective_, facts_.depth()));
  facts_.close();
}

// Bounds.

void Rules::tighten() {
  std::vector<Bound> bounds;
  for (std::int64_t k = input_.natural(); k > 0; --k) bounds.push_back(read_bound());
  read_sum(facts_.depth());
  sum_.maximise();
  for (const Bound& bound : bounds) {
    if (!sum_.implies(bound)) {
      throw Refusal(fmt::format("the sum does not show that column {} is at {} {}", bound.column,
                                bound.is_upper ? "most" : "least", bound.value));
    }
  }
  for (const Bound& bound : bounds) facts_.tighten(bound);
}

// Some direction is the greatest at any point, and its sum shows that it is within the radius there.
void Rules::enclose() {
  const double radius = input_.number();
  std::vector<std::vector<Bound>> groups;
  std::vector<std::pair<int, bool>> directions;
  for (std::int64_t g = input_.natural(); g > 0; --g) {
    groups.emplace_back();
    for (std::int64_t k = input_.natural(); k > 0; --k) {
      const int j = read_column();
      const bool is_upper = read_side();
      groups.back().push_back({j, is_upper, is_upper ? radius : -radius});
      directions.emplace_back(j, is_upper);
    }
  }
  std::ranges::sort(directions);
  for (const std::vector<Bound>& group : groups) {
    read_sum(facts_.depth());
    sum_.maximise();
    if (const int j = sum_.first_not_enclosed(group, directions); j >= 0)
      throw Refusal(fmt::format("column {} is not enclosed", j));
  }
  for (const auto& [j, is_upper] : directions) facts_.tighten({j, is_upper, is_upper ? radius : -radius});
}

void Rules::suppose() {
  constexpr double least_magnitude = 1e6;
  const Bound bound = read_bound();
  require((bound.is_upper ? bound.value : -bound.value) >= least_magnitude, "an assumed bound must be 1e6 or further");
  require(bound.column != objective_, "the objective's bound cannot be assumed");
  facts_.suppose(bound);
  supposed_.push_back(bound);
}

// Rows and cones.

void Rules::row() {
  const int level = read_level();
  Form form = read_form();
  read_sum(level);
  require_from_sum(form, "the row does not follow from its sum");
  facts_.add(RowFact::nonnegative(std::move(form)), level);
}

// An expression that is whole at every point is at most 0, or at least 1.
void Rules::split() {
  const int level = read_level();
  Form form = read_form(), whole = read_form();
  require(is_whole(whole), "the expression of the split is not whole");
  const bool is_column = whole.terms.size() == 1 && whole.terms[0].value == 1.0 && whole.constant == 0.0;
  const int binary = is_column && facts_.is_binary(whole.terms[0].index, level) ? whole.terms[0].index : -1;
  const Form at_most_zero = negated(whole);
  whole.constant -= 1.0;
  read_sum(level, &at_most_zero, {binary, 0.0});
  require_from_sum(form, "the row does not follow on the lower side of the split");
  read_sum(level, &whole, {binary, 1.0});
  require_from_sum(form, "the row does not follow on the upper side of the split");
  facts_.add(RowFact::nonnegative(std::move(form)), level);
}

// With a nonnegative determinant the heads have one sign, which their sum shows.
void Rules::cone() {
  const int level = read_level();
  const std::int64_t heads = input_.natural(), size = input_.natural();
  if (heads < 1 || heads > 2 || size < heads) input_.fail("a cone has one or two heads, which count in its size");
  ConeFact fact{heads == 1 ? ConeKind::quadratic : ConeKind::rotated, {}};
  for (std::int64_t k = 0; k < size; ++k) fact.entries.push_back(read_form());
  read_sum(level);
  sum_.add_determinant(fact, -1.0);
  require_sign_below(1, "the cone's determinant does not follow from its sum");
  read_sum(level);
  if (heads == 1 || !fact.entries[1].terms.empty() || fact.entries[1].constant <= 0.0) {
    for (int i = 0; i < heads; ++i) sum_.add(fact.entries[i], -1.0);
    require_sign_below(1, "the sign of the cone's heads does not follow from its sum");
  }
  facts_.add(std::move(fact), level);
}

void Rules::forget() {
  for (std::int64_t k = input_.natural(); k > 0; --k) facts_.forget_row(input_.natural());
  for (std::int64_t k = input_.natural(); k > 0; --k) facts_.forget_cone(input_.natural());
}

// New columns. Each is a function of the older ones, so it has a value at every point.

void Rules::define() {
  Form form = read_form();
  form.terms.push_back({facts_.add_column(-infinity, infinity, is_whole(form)), -1.0});
  facts_.add(RowFact{std::move(form.terms), -form.constant, -form.constant}, facts_.depth());
}

void Rules::product() {
  const Product pair{read_column(), read_column(), 1.0};
  facts_.add(RowFact{{{facts_.add_column(-infinity, infinity, false), -1.0}}, 0.0, 0.0, {pair}}, facts_.depth());
}

// With h the last head, entry w of the tail gets the share  s = w^2 / 2h,  or 0 where h is not positive.
void Rules::separate() {
  const int level = facts_.depth();
  const ConeFact whole = facts_.cone(input_.natural(), level);
  require(whole.kind == ConeKind::quadratic || whole.kind == ConeKind::rotated, "the cone cannot be separated");
  const int heads = heads_of(whole);
  Form rest = whole.entries[0];
  for (std::size_t i = heads; i < whole.entries.size(); ++i) {
    const int share = facts_.add_column(0.0, infinity, false);
    facts_.add(ConeFact{ConeKind::rotated, {{{{share, 1.0}}}, whole.entries[heads - 1], whole.entries[i]}}, level);
    rest.terms.push_back({share, heads == 1 ? -2.0 : -1.0});
  }
  facts_.add(RowFact::nonnegative(std::move(rest)), level);
}

// If the tail is zero wherever a binary is off, the second head may be zero there too.
void Rules::perspective() {
  const auto [z, is_upper, off] = facts_.assumption();
  const int level = facts_.depth() - 1;
  ConeFact fact = facts_.cone(input_.natural(), level);
  require(fact.kind == ConeKind::rotated, "only a rotated cone has a perspective");
  require(facts_.is_binary(z, level) && off == (is_upper ? 0.0 : 1.0), "the case does not fix a binary");
  for (std::size_t i = 2; i < fact.entries.size(); ++i) {
    require(is_nonnegative(fact.entries[i], facts_, level + 1) &&
                is_nonnegative(negated(fact.entries[i]), facts_, level + 1),
            "the tail is not zero in the case");
  }
  facts_.pop();

  // The head times z, or times 1 - z.
  Form& head = fact.entries[1];
  const double sign = is_upper ? 1.0 : -1.0;
  Form linear = is_upper ? Form() : head;
  if (head.constant != 0.0) linear.terms.push_back({z, sign * head.constant});
  std::vector<Product> products;
  products.reserve(head.terms.size());
  for (const auto& [j, value] : head.terms) products.push_back({j, z, sign * value});
  if (products.empty()) {
    head = std::move(linear);
  } else {
    const int product = facts_.add_column(-infinity, infinity, false);
    linear.terms.push_back({product, -1.0});
    facts_.add(RowFact{std::move(linear.terms), -linear.constant, -linear.constant, std::move(products)}, level);
    head = {{{product, 1.0}}};
  }
  facts_.add(std::move(fact), level);
}

// The parts of steps.

int Rules::read_column() {
  const std::int64_t column = input_.natural();
  if (column >= facts_.num_columns()) throw Refusal(fmt::format("there is no column {}", column));
  return static_cast<int>(column);
}

int Rules::read_level() {
  const std::int64_t level = input_.natural();
  require(level <= facts_.depth(), "fewer cases are open than the step's level");
  return static_cast<int>(level);
}

bool Rules::read_side() {
  const std::string_view side = input_.word();
  if (side != "<=" && side != ">=") input_.fail(fmt::format("'{}' is neither <= nor >=", side));
  return side == "<=";
}

Bound Rules::read_bound() { return {read_column(), read_side(), input_.number()}; }

Form Rules::read_form() {
  Form form;
  for (std::int64_t k = input_.natural(); k > 0; --k) form.terms.push_back({read_column(), input_.number()});
  form.constant = input_.number();
  return form;
}

std::vector<Entry> Rules::read_ray() {
  std::vector<Entry> ray;
  for (std::int64_t k = input_.natural(); k > 0; --k) {
    const std::int64_t index = input_.natural();
    if (index > std::numeric_limits<int>::max() || (!ray.empty() && index <= ray.back().index))
      input_.fail("the indices of a vector must ascend");
    ray.push_back({static_cast<int>(index), input_.number()});
  }
  return ray;
}

void Rules::read_sum(int level, const Form* hypothesis, Guard granted) {
  const auto read_weight = [this] {
    const double weight = input_.number();
    require(weight >= 0.0, "a weight is negative");
    return weight;
  };
  sum_.begin(level);
  for (std::int64_t k = input_.natural(); k > 0; --k) {
    const std::string_view kind = input_.word();
    if (kind == "r") {
      const RowFact& fact = facts_.row(input_.natural(), level, granted);
      sum_.add(fact, input_.number());
    } else if (kind == "k") {
      const ConeFact& fact = facts_.cone(input_.natural(), level);
      add_ray(fact, read_ray(), sum_);
    } else if (kind == "h") {
      require(hypothesis != nullptr, "only a split has a hypothesis");
      sum_.add(*hypothesis, read_weight());
    } else if (kind == "d") {
      const ConeFact& fact = facts_.cone(input_.natural(), level);
      sum_.add_determinant(fact, read_weight());
    } else if (kind == "p") {
      read_product_with_row();
    } else if (kind == "b") {
      const Form left = read_form(), right = read_form();
      require(is_nonnegative(left, facts_, level) && is_nonnegative(right, facts_, level), "a factor may be negative");
      sum_.add_product(left, right, 1.0);
    } else {
      input_.fail(fmt::format("'{}' is not a kind of term", kind));
    }
  }
}

void Rules::read_product_with_row() {
  const RowFact& fact = facts_.row(input_.natural(), sum_.level());
  const double factor = input_.number(), side = factor > 0.0 ? fact.lower : fact.upper;
  const Form form = read_form();
  require(fact.products.empty() && std::isfinite(side), "the row is not linear, or lacks that side");
  require(fact.lower == fact.upper || is_nonnegative(form, facts_, sum_.level()), "a factor may be negative");
  sum_.add_product({fact.terms, -side}, form, factor);
}

bool Rules::is_whole(const Form& form) const {
  return is_small_integer(form.constant) && std::ranges::all_of(form.terms, [this](const Entry& term) {
           return facts_.is_integer(term.index) && is_small_integer(term.value);
         });
}

void Rules::require_sign_below(int sign, const char* otherwise) {
  sum_.maximise();
  const std::optional<Exact> most = sum_.maximum();
  if (!most)
    throw Refusal(fmt::format("{}: column {} is left over, and has no bound", otherwise, sum_.unbounded_column()));
  if (most->sign() >= sign) throw Refusal(fmt::format("{}: it misses by {:.3g}", otherwise, most->approximately()));
}

void Rules::require_from_sum(const Form& nonnegative, const char* otherwise) {
  sum_.add(nonnegative, -1.0);
  require_sign_below(1, otherwise);
}

}  // namespace conecut::verify
