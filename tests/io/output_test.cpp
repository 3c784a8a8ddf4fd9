#include "io/text/output.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "tests/io/fixtures.hpp"

namespace conecut::testing {
namespace {

namespace fs = std::filesystem;

TEST_CASE("a file is replaced whole, and keeps its permissions") {
  const Scratch scratch;
  const std::string path = scratch.write("out", "old");
  const fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(path, owner_only);
  std::ifstream earlier_reader(path);

  write_text(path, "new");

  std::string seen;
  earlier_reader >> seen;
  CHECK(seen == "old");
  CHECK(content_of(path) == "new");
  CHECK(fs::status(path).permissions() == owner_only);
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("a symbolic link is written through") {
  const Scratch scratch;
  fs::create_symlink("target", scratch.path("link"));
  write_text(scratch.path("link"), "text");
  CHECK(fs::is_symlink(scratch.path("link")));
  CHECK(content_of(scratch.path("target")) == "text");
}

TEST_CASE("a pipe is written in place") {
  const Scratch scratch;
  const std::string path = scratch.path("pipe");
  REQUIRE(mkfifo(path.c_str(), S_IRWXU) == 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_text(path, "text");
  std::string received(4, ' ');
  CHECK(read(reader, received.data(), received.size()) == 4);
  close(reader);
  CHECK(received == "text");
  CHECK(fs::is_fifo(path));
}

TEST_CASE("a full disk is an error" * doctest::skip(!fs::is_character_file("/dev/full"))) {
  check_refused([] { write_text("/dev/full", "text"); }, 0, "/dev/full: cannot write");
}

TEST_CASE("a write that fails midway leaves the old file and nothing else") {
  const Scratch scratch;
  const std::string path = scratch.write("out", "old");
  rlimit usual{};
  REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
  const rlimit small{.rlim_cur = 100, .rlim_max = usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  REQUIRE(setrlimit(RLIMIT_FSIZE, &small) == 0);
  std::string message;
  try {
    write_text(path, std::string(1000, 'x'));
  } catch (const FileError& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  CHECK(message.starts_with(path + ": cannot write"));
  CHECK(content_of(path) == "old");
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("the trial of a path finds faults and changes nothing") {
  const Scratch scratch;
  require_writable(scratch.write("old", "text"));
  require_writable(scratch.path("new"));
  check_refused([&] { require_writable(scratch.path("absent/out")); }, 0, "absent/out: cannot write");
  check_refused([&] { require_writable(scratch.path(".")); }, 0, "cannot write");
  check_refused([&] { require_writable(""); }, 0, "cannot write");
  CHECK(content_of(scratch.path("old")) == "text");
  CHECK(scratch.file_count() == 1);
}

}  // namespace
}  // namespace conecut::testing
