#include "cones/cone_type.hpp"

#include <array>

namespace conecut {

const ConeType& second_order_cone_type();
const ConeType& rotated_cone_type();
const ConeType& p_norm_cone_type();
const ConeType& logic_cone_type();

namespace {

/// In the order of ConeKind.
constexpr std::array cone_types{second_order_cone_type, rotated_cone_type, p_norm_cone_type, logic_cone_type};

}  // namespace

ConeShape::ConeShape(ConeKind kind, In parameters)
    : type_(&cone_types.at(static_cast<std::size_t>(kind))()), parameters_(parameters) {}

bool ConeShape::is_known(ConeKind kind) { return static_cast<std::size_t>(kind) < cone_types.size(); }

}  // namespace conecut
