#include "tests/verify/damage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <sstream>

#include "conecut/problem.hpp"

namespace conecut::testing {
namespace {

constexpr int header_steps = 2;

double number_in(const std::string& word) { return std::strtod(word.c_str(), nullptr); }

void alter(std::string& word, stress::Dice& dice) {
  const double value = number_in(word);
  word = fmt::format("{}", dice.pick({value + 1.0, value - 1.0, value + 0.5, -value, 0.0, 2.0 * value, 0.999 * value,
                                      value * (1.0 + 1e-12), 1e30 * value}));
}

bool alter_multiplier(std::vector<std::string>& step, stress::Dice& dice) {
  std::vector<int> places;
  for (int k = 1; k < std::ssize(step); ++k) {
    const int place = k + (step[k] == "h" ? 1 : step[k] == "k" ? 4 : 2);
    if (step[k].find_first_not_of("rkhdp") == std::string::npos && place < std::ssize(step)) places.push_back(place);
  }
  if (!places.empty()) alter(step[places[dice.draw(0, static_cast<int>(places.size()) - 1)]], dice);
  return !places.empty();
}

}  // namespace

CertificateText::CertificateText(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line) && !line.starts_with("checksum");) {
    std::istringstream words(line);
    if (!line.empty() && line[0] != '#')
      steps_.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
}

std::string CertificateText::text() const {
  std::string text;
  for (const Step& step : steps_) {
    for (const std::string& word : step) text.append(word).push_back(' ');
    text.back() = '\n';
  }
  return text + "checksum none\n";
}

double CertificateText::bound() const { return steps_.back().size() > 2 ? number_in(steps_.back()[2]) : infinity; }
double CertificateText::objective() const { return steps_.back().size() > 2 ? number_in(steps_.back()[3]) : infinity; }

std::vector<double> CertificateText::point() const {
  std::vector<double> x;
  for (const Step& step : steps_) {
    if (step[0] == "point") std::transform(step.begin() + 2, step.end(), std::back_inserter(x), number_in);
  }
  return x;
}

void CertificateText::forge_bound(double bound, int objective_column) {
  const Step cutoff{"assume", std::to_string(objective_column), "<=", fmt::format("{}", bound)};
  Step& first = steps_[header_steps];
  if (bound < infinity && first.size() == cutoff.size() && std::equal(cutoff.begin(), cutoff.end() - 1, first.begin()))
    first = cutoff;
  steps_.back() = bound < infinity ? Step{"claim", "bounded", cutoff.back(), "inf"} : Step{"claim", "infeasible"};
}

void CertificateText::forge_objective(double objective) {
  steps_.back() = {"claim", "bounded", "-inf", fmt::format("{}", objective)};
}

int CertificateText::any_step(const std::string& rule, stress::Dice& dice) const {
  std::vector<int> places;
  for (int k = header_steps; k + 1 < std::ssize(steps_); ++k) {
    if (rule.empty() ? steps_[k][0] != "point" : steps_[k][0] == rule) places.push_back(k);
  }
  return places.empty() ? -1 : places[dice.draw(0, static_cast<int>(places.size()) - 1)];
}

bool CertificateText::try_damage(stress::Dice& dice) {
  const std::string rule = dice.pick({"", "", "", "close", "assume", "assume", "tighten", "row", "split", "point"});
  const int place = any_step(rule, dice);
  if (place < 0) return false;
  Step& step = steps_[place];
  const int last = static_cast<int>(step.size()) - 1;
  if (rule.empty() && !dice.one_in(3)) return alter_multiplier(step, dice);
  if (rule == "close" && dice.one_in(2)) {
    step = {"leave"};
  } else if (rule == "close" || (rule.empty() && (last == 0 || dice.one_in(2)))) {
    steps_.erase(steps_.begin() + place);
  } else if (rule == "assume" && dice.one_in(3)) {  // the whole case goes
    auto end = steps_.begin() + place;
    for (int depth = 0; end + 1 != steps_.end() && (depth > 0 || end == steps_.begin() + place); ++end)
      depth += end->front() == "assume" ? 1 : end->front() == "end" || end->front() == "perspective" ? -1 : 0;
    steps_.erase(steps_.begin() + place, end);
  } else {
    const int word = rule.empty() ? dice.draw(1, last) : rule == "point" ? dice.draw(2, last) : std::min(4, last);
    alter(step[word], dice);
  }
  return true;
}

void CertificateText::damage(stress::Dice& dice) {
  constexpr int most_tries = 20;
  for (int tries = 0; tries < most_tries; ++tries) {
    if (try_damage(dice)) return;
  }
}

}  // namespace conecut::testing
