#pragma once

// Modelling, files, solving and plugins in one include. The bulk form, which needs Eigen, is in conecut/bulk.hpp.

#include "conecut/certificate.hpp"
#include "conecut/cones.hpp"
#include "conecut/continuous.hpp"
#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "conecut/infeasibility.hpp"
#include "conecut/model.hpp"
#include "conecut/options.hpp"
#include "conecut/plugins.hpp"
#include "conecut/result.hpp"
#include "conecut/solver.hpp"
#include "conecut/version.hpp"
