#include "lp/vertex.hpp"

#include "lp/vectors.hpp"

namespace conecut::lp {

void Vertex::allocate(int variables, LimitCheck& check) {
  for (std::vector<double>* values : {&lower, &upper, &tolerance, &value, &reduced_cost})
    check.assign(*values, variables);
  check.assign(weight, variables, 1.0);
  resize(variables);
}

void Vertex::resize(int variables) {
  for (std::vector<double>* values : {&lower, &upper, &tolerance, &value, &reduced_cost}) values->resize(variables);
  weight.resize(variables, 1.0);
  position.resize(variables, Position::basic);
  move.resize(variables, none);
  violated.grow(variables);
}

void Vertex::remove(std::span<const int> indices, int offset) {
  for (int v = offset + indices.front(); v < size(); ++v) violated.erase(v);
  for (std::vector<double>* values : {&lower, &upper, &tolerance, &value, &reduced_cost, &weight}) {
    remove_at(*values, indices, offset);
  }
  remove_at(position, indices, offset);
  remove_at(move, indices, offset);
  for (int v = offset + indices.front(); v < size(); ++v) {
    if (is_basic(v)) check(v);
  }
}

}  // namespace conecut::lp
