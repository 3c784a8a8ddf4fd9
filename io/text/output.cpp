#include "io/text/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>
#include <utility>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "io/compression/compression.hpp"

namespace conecut {
namespace {

namespace fs = std::filesystem;

// Before the umask, as for any new file.
constexpr mode_t new_file_mode = 0666;
// Linux's own limit on a chain of symbolic links.
constexpr int max_links = 40;

// The helpers below throw std::system_error, which the entry points turn into a FileError about the user's path.
void require(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

FileError write_error(const fs::path& path, const std::system_error& error) {
  return {path == "-" ? "standard output" : path.string(), 0, "cannot write: " + error.code().message()};
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    require(written >= 0 || errno == EINTR);
    if (written > 0) bytes.remove_prefix(written);
  }
}

// The standard stream that the path is another name for, if any. Opening it again would lose its position.
std::FILE* standard_stream(const fs::path& path) {
  if (path == "-") return stdout;
  struct stat named {};
  if (::stat(path.c_str(), &named) != 0) return nullptr;
  for (std::FILE* stream : {stdout, stderr}) {
    struct stat open {};
    if (::fstat(fileno(stream), &open) == 0 && open.st_dev == named.st_dev && open.st_ino == named.st_ino)
      return stream;
  }
  return nullptr;
}

bool is_written_in_place(const fs::path& path) { return fs::is_other(path) || path.parent_path() == "/dev/fd"; }

void write_in_place(const fs::path& path, std::string_view bytes) {
  std::FILE* file = std::fopen(path.c_str(), "wb");
  require(file != nullptr);
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  require(std::fclose(file) == 0 && written);
}

// A new file beside its target, which either takes the target's place or is removed.
class Replacement {
 public:
  explicit Replacement(fs::path target) : target_(std::move(target)) {
    for (int links = 0; links < max_links && fs::is_symlink(target_); ++links) {
      target_ = target_.parent_path() / fs::read_symlink(target_);
    }
    if (target_.empty()) throw std::system_error(ENOENT, std::generic_category());
    if (fs::is_directory(target_)) throw std::system_error(EISDIR, std::generic_category());
    require(::access(target_.c_str(), W_OK) == 0 || errno == ENOENT);
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      temporary_ = target_.parent_path() / fmt::format(".conecut-{}-{}.tmp", ::getpid(), attempt);
      descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, new_file_mode);
      require(descriptor_ >= 0 || errno == EEXIST);
    }
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  ~Replacement() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
  }

  void commit(std::string_view bytes, Flush flush) {
    if (fs::exists(target_)) {
      std::error_code no_permissions_on_this_file_system;
      fs::permissions(temporary_, fs::status(target_).permissions(), no_permissions_on_this_file_system);
    }
    write_all(descriptor_, bytes);
    require(flush == Flush::later || ::fsync(descriptor_) == 0);
    require(::close(std::exchange(descriptor_, -1)) == 0);
    fs::rename(temporary_, target_);
    temporary_.clear();
  }

 private:
  fs::path target_;
  fs::path temporary_;
  int descriptor_ = -1;
};

void write_bytes(const fs::path& path, std::string_view bytes, Flush flush) {
  if (std::FILE* stream = standard_stream(path)) {
    require(std::fflush(stream) == 0);
    write_all(fileno(stream), bytes);
  } else if (is_written_in_place(path)) {
    write_in_place(path, bytes);
  } else {
    Replacement(path).commit(bytes, flush);
  }
}

}  // namespace

void write_text(const fs::path& path, std::string_view text, Flush flush) {
  try {
    if (names_packed_file(path)) {
      write_bytes(path, pack(text, path), flush);
    } else {
      write_bytes(path, text, flush);
    }
  } catch (const std::system_error& error) {
    throw write_error(path, error);
  }
}

void require_writable(const fs::path& path) {
  try {
    if (standard_stream(path) != nullptr) return;
    if (is_written_in_place(path)) {
      require(::access(path.c_str(), W_OK) == 0);  // opening a pipe would end its reader's input
    } else {
      const Replacement trial(path);
    }
  } catch (const std::system_error& error) {
    throw write_error(path, error);
  }
}

}  // namespace conecut
