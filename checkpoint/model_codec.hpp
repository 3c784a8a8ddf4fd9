#pragma once

#include <string>
#include <string_view>

#include "conecut/model.hpp"

namespace conecut {

namespace checkpoint {
class Archive;
}

/// A model without its names, as bytes that keep its fingerprint. They are for another process of the same release,
/// and are not checked as a file would be.
class ModelCodec {
 public:
  static std::string encode(Model model);
  static Model decode(std::string_view bytes);

 private:
  static void transfer(checkpoint::Archive& archive, Model& model);
};

}  // namespace conecut
