#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  doctest::Context context(argc, argv);
  // Under a sanitizer each of these takes a minute.
  if (std::getenv("CONECUT_SKIP_LONG_TESTS") != nullptr) context.addFilter("test-suite-exclude", "long");
  return context.run();
}
