#include "conecut/result.hpp"

#include "conecut/error.hpp"

namespace conecut {

double Result::value(const Expression& expression) const {
  for (const Entry& term : expression.terms()) {
    if (term.index < 0 || term.index >= std::ssize(x)) throw Error("the result has no value for this variable");
  }
  return expression.value(x);
}

}  // namespace conecut
