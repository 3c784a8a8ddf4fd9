#include "io/text/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <optional>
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

void blaming(const fs::path& path, auto action) {
  try {
    action();
  } catch (const std::system_error& error) {
    throw write_error(path, error);
  }
}

}  // namespace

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
    if (std::error_code ignored; fs::exists(target_, ignored))  // some file systems have no permissions
      fs::permissions(temporary_, fs::status(target_, ignored).permissions(), ignored);
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  ~Replacement() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
  }

  int descriptor() const { return descriptor_; }

  void commit(Flush flush) {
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

/// One of a standard stream, a device or pipe, and a replacement.
struct PiecewiseOutput::Target {
  std::FILE* stream = nullptr;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened{nullptr, [](std::FILE* file) { return std::fclose(file); }};
  std::optional<Replacement> replacement;
};

PiecewiseOutput::PiecewiseOutput(fs::path path) : path_(std::move(path)), target_(std::make_unique<Target>()) {
  blaming(path_, [this] {
    target_->stream = standard_stream(path_);
    if (target_->stream != nullptr) return;
    if (!is_written_in_place(path_)) return void(target_->replacement.emplace(path_));
    target_->opened.reset(target_->stream = std::fopen(path_.c_str(), "wb"));
    require(target_->stream != nullptr);
  });
}

PiecewiseOutput::~PiecewiseOutput() = default;

void PiecewiseOutput::write(std::string_view piece) {
  blaming(path_, [&] {
    require(target_->stream == nullptr || std::fflush(target_->stream) == 0);
    const int descriptor = target_->stream != nullptr ? fileno(target_->stream) : target_->replacement->descriptor();
    names_packed_file(path_) ? write_all(descriptor, pack(piece, path_)) : write_all(descriptor, piece);
  });
}

void PiecewiseOutput::commit(Flush flush) {
  blaming(path_, [&] {
    if (target_->replacement) target_->replacement->commit(flush);
    if (target_->opened) require(std::fclose(target_->opened.release()) == 0);
  });
}

void write_text(const fs::path& path, std::string_view text, Flush flush) {
  PiecewiseOutput output(path);
  output.write(text);
  output.commit(flush);
}

void require_writable(const fs::path& path) {
  blaming(path, [&] {
    if (standard_stream(path) != nullptr) return;
    if (is_written_in_place(path)) {
      require(::access(path.c_str(), W_OK) == 0);  // opening a pipe would end its reader's input
    } else {
      const Replacement trial(path);
    }
  });
}

}  // namespace conecut
