#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <string>
#include <system_error>

#include "conecut/error.hpp"
#include "conecut/trace.hpp"
#include "io/compression/compression.hpp"

namespace conecut {
namespace {

constexpr std::string_view trace_heading =
    "# conecut trace 1\n"
    "event,seconds,nodes,open_nodes,objective,bound,parent,depth,children,node_bound,work\n";

// A spreadsheet takes a cell that starts with a minus, and is no number to it, for a formula. Parsers skip the blank.
std::string csv_cell(double value) { return fmt::format("{}{}", value < 0.0 && std::isinf(value) ? " " : "", value); }

std::string node_fields(const std::optional<Event::Node>& node) {
  if (!node) return ",,,,";
  return fmt::format("{},{},{},{},{}", node->parent, node->depth, node->children, csv_cell(node->bound), node->work);
}

}  // namespace

// Unlike the other outputs it grows in place, so that a solve can be watched, and one that is killed leaves its trace.
class TraceWriter::File {
 public:
  explicit File(const std::filesystem::path& path) : name_(path == "-" ? "standard output" : path.string()) {
    if (names_packed_file(path)) {
      throw FileError(name_, 0, "a trace is written line by line, and cannot be compressed");
    }
    stream_ = path == "-" ? stdout : std::fopen(path.c_str(), "we");
    if (stream_ == nullptr) fail();
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() {
    if (stream_ != stdout) std::fclose(stream_);
  }

  void write(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stream_) != text.size() || std::fflush(stream_) != 0) fail();
  }

 private:
  [[noreturn]] void fail() const {
    const std::string cause = std::generic_category().message(errno);
    throw FileError(name_, 0, "cannot write: " + cause);
  }

  std::string name_;
  std::FILE* stream_ = nullptr;
};

TraceWriter::TraceWriter(const std::filesystem::path& path) : file_(std::make_shared<File>(path)) {
  file_->write(trace_heading);
}

void TraceWriter::operator()(const Event& event) const {
  file_->write(fmt::format("{},{:.6f},{},{},{},{},{}\n", event.kind == Event::Kind::incumbent ? "incumbent" : "node",
                           event.seconds, event.nodes, event.open_nodes,
                           event.objective ? csv_cell(*event.objective) : "", csv_cell(event.bound),
                           node_fields(event.node)));
}

}  // namespace conecut
