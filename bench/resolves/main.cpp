// Records what the tree asks of its simplex engine, and times our engine and Clp on the same calls.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <regex>

#include "bench/resolves/clp_player.hpp"
#include "bench/resolves/recorder.hpp"

namespace conecut::bench {
namespace {

namespace fs = std::filesystem;

/// A shorter sequence takes too little time to measure.
constexpr int fewest_solves = 100;
/// A setting of Clp counts if it gives the recorded answer in all but this share of the solves.
constexpr double tolerated_disagreement = 0.01;

struct Arguments {
  std::vector<fs::path> folders;
  std::string only;
  fs::path traces;
  int solves = 5000;
  double seconds = 5.0;
  int repeats = 1;
  bool without_clp = false;
};

class OwnPlayer : public lp::Engine {
 public:
  explicit OwnPlayer(const Problem& problem) : Engine(problem, {}, {}) {}
  void set_row_bounds(int row, double lower, double upper) { set_bounds(problem().num_columns() + row, lower, upper); }
  double solve(const lp::Limits& limits) {
    const lp::Status status = Engine::solve(limits);
    return answer_of(status, solution().objective, limits.cutoff);
  }
};

template <class Run>
Replay fastest(int repeats, Run run) {
  Replay best;
  for (int k = 0; k < repeats; ++k) best = std::ranges::min(best, run(), {}, &Replay::seconds);
  return best;
}

std::vector<fs::path> find_models(const Arguments& arguments) {
  const std::regex is_model(R"(\.(cbf|mps)(\.gz)?$)");
  const std::regex is_wanted(arguments.only);
  std::vector<fs::path> models;
  for (const fs::path& folder : arguments.folders) {
    for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
      const std::string name = file.path().filename().string();
      if (std::regex_search(name, is_model) && std::regex_search(name, is_wanted)) models.push_back(file.path());
    }
  }
  std::ranges::sort(models);
  return models;
}

Trace obtain_trace(const fs::path& model, const Arguments& arguments) {
  if (arguments.traces.empty()) return record(model, arguments.solves, arguments.seconds);
  const fs::path file = arguments.traces / model.filename().concat(".trace");
  fs::create_directories(arguments.traces);
  if (!fs::exists(file)) write_trace(record(model, arguments.solves, arguments.seconds), file);
  return read_trace(file);
}

/// Prints Clp's best setting, and returns its time, which is infinite if no setting gives the answers.
double time_clp(const Trace& trace, int repeats) {
  Replay best;
  std::string_view name = "no setting agrees";
  for (const ClpSetting& setting : clp_settings) {
    const Replay clp = fastest(repeats, [&] { return replay_with_clp(trace, setting); });
    if (clp.disagreements > tolerated_disagreement * trace.solves || clp.seconds >= best.seconds) continue;
    best = clp;
    name = setting.name;
  }
  fmt::print(" | {:9.1f} {:6.1f} {:6} {:<15}", 1e6 * best.seconds / trace.solves,
             static_cast<double>(best.iterations) / trace.solves, best.disagreements, name);
  return best.seconds;
}

void compare(const Arguments& arguments) {
  fmt::print("{:<26} {:>6} {:>6} | {:>9} {:>6} {:>6} {:>7} | {:>9} {:>6} {:>6} {:<15} | ratio\n", "", "rows", "solves",
             "us/solve", "pivots", "differ", "ns/work", "Clp us", "pivots", "differ", "best setting");
  double log_time = 0.0;
  double log_ratio = 0.0;
  int timed = 0;
  int compared = 0;
  for (const fs::path& model : find_models(arguments)) {
    const Trace trace = obtain_trace(model, arguments);
    if (trace.solves < fewest_solves) continue;
    int rows = 0;
    const Replay own = fastest(arguments.repeats, [&] {
      OwnPlayer player(trace.problem);
      const Replay result = replay(trace, player);
      rows = player.problem().num_rows();
      return result;
    });
    fmt::print("{:<26.26} {:6} {:6} | {:9.1f} {:6.1f} {:6} {:7.2f}", model.stem().stem().string(), rows, trace.solves,
               1e6 * own.seconds / trace.solves, static_cast<double>(own.iterations) / trace.solves, own.disagreements,
               1e9 * own.seconds / static_cast<double>(own.work));
    log_time += std::log(1e6 * own.seconds / trace.solves);
    ++timed;
    if (const double clp = arguments.without_clp ? infinity : time_clp(trace, arguments.repeats); clp < infinity) {
      fmt::print(" | {:5.2f}", clp / own.seconds);
      log_ratio += std::log(clp / own.seconds);
      ++compared;
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
  if (timed > 0) fmt::print("\nA re-solve takes {:.1f} us in the geometric mean.\n", std::exp(log_time / timed));
  if (compared > 0) {
    fmt::print("conecut is {:.2f} times as fast as Clp's best setting, in the geometric mean over {} sequences.\n",
               std::exp(log_ratio / compared), compared);
  }
}

int run(int count, char** words) {
  Arguments arguments;
  CLI::App app("Times the simplex engine and Clp on calls recorded from the tree.", "./dev bench-resolves");
  app.option_defaults()->always_capture_default();
  app.add_option("folders", arguments.folders, "CBF or MPS files")->required()->check(CLI::ExistingDirectory);
  app.add_option("--only", arguments.only, "a regular expression on file names");
  app.add_option("--solves", arguments.solves, "record this many")->check(CLI::PositiveNumber);
  app.add_option("--time-limit", arguments.seconds, "for each recording")->check(CLI::PositiveNumber);
  app.add_option("--repeat", arguments.repeats, "keep the least time of this many")->check(CLI::PositiveNumber);
  app.add_option("--traces", arguments.traces, "a folder that keeps the recordings for later runs");
  app.add_flag("--without-clp", arguments.without_clp, "time only our engine");
  CLI11_PARSE(app, count, words);
  compare(arguments);
  return 0;
}

}  // namespace
}  // namespace conecut::bench

int main(int count, char** words) {
  try {
    return conecut::bench::run(count, words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench-resolves: %s\n", error.what());
    return 2;
  }
}
