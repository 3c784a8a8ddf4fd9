#pragma once
#include <cstdlib>
#define TUNE(name, value) (std::getenv(name) ? std::atof(std::getenv(name)) : (value))
