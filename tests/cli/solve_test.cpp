#include <doctest/doctest.h>
#include <sys/stat.h>

#include <cmath>
#include <csignal>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "conecut/options.hpp"
#include "io/text/output.hpp"
#include "tests/cli/program.hpp"

namespace conecut::testing {
namespace {

using nlohmann::json;

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-4); }

// A market-split problem, on which branch and bound needs hours: equations over binaries with half their sum on the
// right. With the slacks, every choice of the binaries is feasible.
std::string write_hard_model(const Scratch& scratch) {
  constexpr int equations = 7, binaries = 60;
  std::mt19937 random(1);
  Model model;
  std::vector<Variable> x(binaries);
  for (Variable& each : x) each = model.add_binary();
  const std::vector<Variable> slack = model.add_variables(equations, 0.0);
  for (int i = 0; i < equations; ++i) {
    Expression imbalance;
    for (const Variable each : x) imbalance += static_cast<double>(random() % 100) * (each - 0.5);
    model.add(norm({imbalance - std::fmod(imbalance.constant(), 1.0)}) <= slack[i]);
  }
  model.minimize(sum(slack));
  write_model(model, scratch.path("hard.cbf"));
  return scratch.path("hard.cbf");
}

TEST_CASE("solve writes the optimum in the file's sense, and check accepts its solution") {
  const Scratch scratch;
  const std::string model = scratch.write("disc.cbf", disc_cbf), solution = scratch.path("disc.sol");
  const Ending solved = run_conecut({"solve", model, "--json", scratch.path("r.json"), "--solution", solution,
                                     "--threads", "1", "--time-limit", "600", "--gap", "1e-6"});
  CHECK(solved.status == 0);
  CHECK(contains(solved.output, "optimal"));
  CHECK(solved.errors.empty());

  const json result = json::parse(content_of(scratch.path("r.json")));
  CHECK(result.at("status").get<std::string>() == "optimal");
  CHECK(result.at("objective").get<double>() == near(5.5));
  CHECK(result.at("bound").get<double>() == near(5.5));
  CHECK(result.at("x").at(0).get<double>() == near(1.5));
  CHECK(result.at("x").at(1).get<double>() == 2.0);
  CHECK(run_conecut({"check", model, solution}).status == 0);
}

TEST_CASE("the log keeps out of a result on standard output") {
  for (const char* output : {"-", "/dev/stdout"}) {
    const Ending ending = run_conecut({"solve", "-", "--json", output}, disc_cbf);
    CHECK(json::parse(ending.output).at("objective").get<double>() == near(5.5));
    CHECK(contains(ending.errors, "optimal"));
  }
}

TEST_CASE("--relax drops integrality, and --quiet the log") {
  const Ending ending = run_conecut({"solve", "-", "--relax", "--quiet", "--json", "-"}, disc_cbf);
  CHECK(json::parse(ending.output).at("objective").get<double>() == near(2.5 * std::sqrt(5.0)));
  CHECK(ending.errors.empty());
}

TEST_CASE("infeasible and unbounded are answers, with status 0") {
  const Scratch scratch;
  const std::string head = "VER\n1\nOBJSENSE\nMAX\nVAR\n1 1\nL+ 1\nOBJACOORD\n1\n0 1\n";
  const Ending unbounded = run_conecut({"solve", "-", "--json", "-"}, head);
  CHECK(unbounded.status == 0);
  CHECK(json::parse(unbounded.output).at("status").get<std::string>() == "unbounded");

  const Ending infeasible = run_conecut({"solve", "-", "--json", "-", "--solution", scratch.path("none.sol")},
                                        head + "CON\n1 1\nL- 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 1\n");
  CHECK(infeasible.status == 0);
  CHECK(json::parse(infeasible.output).at("status").get<std::string>() == "infeasible");
  CHECK(json::parse(infeasible.output).at("x").is_null());
  CHECK(scratch.file_count() == 0);
}

TEST_CASE("a limit gives status 1 and a result, and the last setting wins") {
  const Scratch scratch;
  const std::string model = write_hard_model(scratch);
  const Ending by_nodes =
      run_conecut({"solve", "--set", "node_limit=900", "--set", "seed=1", "--node-limit", "3", model, "--json", "-"});
  CHECK(by_nodes.status == 1);
  CHECK(json::parse(by_nodes.output).at("status").get<std::string>() == "node_limit");
  CHECK(json::parse(by_nodes.output).at("nodes").get<int>() == 3);

  const Ending by_time = run_conecut({"solve", model, "--time-limit", "0.01", "--json", "-"});
  CHECK(by_time.status == 1);
  CHECK(json::parse(by_time.output).at("status").get<std::string>() == "time_limit");
}

TEST_CASE("--start gives the solver its first point") {
  const Scratch scratch;
  const std::string start = scratch.write("start.sol", "conecut-solution 1\n0 1.4999\n1 2\n");
  const Ending ending = run_conecut({"solve", "-", "--start", start, "--node-limit", "0", "--json", "-"}, disc_cbf);
  CHECK(json::parse(ending.output).at("objective").get<double>() == near(5.4999));
}

TEST_CASE("an interrupt, a termination or a hang-up ends the solve and keeps its result") {
  const auto inherited = std::signal(SIGHUP, SIG_DFL);  // the tests may run under nohup
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const Scratch scratch;
    Program program({"solve", write_hard_model(scratch), "--json", scratch.path("r.json"), "--checkpoint",
                     scratch.path("state"), "--time-limit", "60"});
    program.await_output();
    program.send(signal);
    CHECK(program.finish().status == 1);
    CHECK(json::parse(content_of(scratch.path("r.json"))).at("status").get<std::string>() == "interrupted");
    CHECK(std::filesystem::exists(scratch.path("state")));
  }
  std::signal(SIGHUP, inherited);
}

TEST_CASE("under nohup a hang-up changes nothing") {
  const Scratch scratch;
  const auto inherited = std::signal(SIGHUP, SIG_IGN);
  Program program({"solve", write_hard_model(scratch), "--json", scratch.path("r.json"), "--node-limit", "2000"});
  std::signal(SIGHUP, inherited);
  program.await_output();
  program.send(SIGHUP);
  program.finish();
  CHECK(json::parse(content_of(scratch.path("r.json"))).at("status").get<std::string>() == "node_limit");
}

TEST_CASE("a second interrupt ends the program, even when its output is stuck") {
  const Scratch scratch;
  const std::string unread_pipe = scratch.path("pipe");
  REQUIRE(mkfifo(unread_pipe.c_str(), S_IRWXU) == 0);
  Program program({"solve", write_hard_model(scratch), "--json", unread_pipe});
  program.await_output();
  program.keep_interrupting();
  CHECK(program.finish().status == -1);
}

TEST_CASE("option files and flags apply from left to right") {
  const Scratch scratch;
  const std::string model = write_hard_model(scratch);
  const std::string file =
      scratch.write("a.opt", "# short\nconecut-options 1\n\nheuristics=off\nnode_limit=9\n\tnode_limit = 2  # last");
  const auto nodes = [&](std::vector<std::string> flags, std::string_view input = {}) {
    flags.insert(flags.begin(), {"solve", model, "--json", "-"});
    return json::parse(run_conecut(flags, input).output).at("nodes").get<int>();
  };
  CHECK(nodes({"--node-limit", "3", "--options", file}) == 2);
  CHECK(nodes({"--options", file, "--node-limit", "3"}) == 3);
  CHECK(nodes({"--options", file, "--options", "-"}, "node_limit = 1\n") == 1);
}

TEST_CASE("an option file may come in any encoding, and a bad one changes nothing") {
  const Scratch scratch;
  std::string utf16 = "\xFF\xFE";
  for (const char letter : std::string_view("gap = 0.25\r\n")) utf16 += {letter, '\0'};
  write_text(scratch.path("a.gz"), "gap = 0.25\n");
  for (const std::string& path :
       {scratch.write("bom", "\xEF\xBB\xBFgap = 0.25\r\n"), scratch.write("utf16", utf16), scratch.path("a.gz")}) {
    Options options;
    options.read(path);
    CHECK_THROWS_AS(options.read(scratch.write("bad", "gap = 0.5\ngap = 7\n")), FileError);
    options.read(scratch.write("empty", ""));
    CHECK(options.number("gap") == 0.25);
  }
}

TEST_CASE("a fault in an option file is named with its line") {
  const Scratch scratch;
  const auto check_fault = [&](std::string_view content, const std::string& message) {
    check_bad_input({"solve", "absent.cbf", "--options", scratch.write("a.opt", content)}, "a.opt:" + message);
  };
  check_fault("\n# a\ngap 0.1\n", "3: expected NAME = VALUE, found 'gap 0.1'");
  check_fault("gap =\n", "1: expected NAME = VALUE");
  check_fault("seed = 1\r\ngpa = 0.1\r\n", "2: unknown option 'gpa'; did you mean 'gap'?");
  check_fault("gap = 0.1 0.2\n", "1: option 'gap' takes");
  check_fault("conecut-options 2\n", "1: option files of version 2 are not supported");
  check_fault("conecut-options\n", "1: expected the version");
  check_bad_input({"solve", "-", "--options", scratch.path("absent.opt")}, "absent.opt: cannot open");
  check_bad_input({"solve", "-", "--options", "-"}, "cannot both be standard input");
}

TEST_CASE("a mistyped name or choice gets the nearest one, if any is near") {
  Options options;
  const auto check_ending = [&](const char* name, const char* value, const char* ending) {
    CHECK_THROWS_WITH_AS(options.set(name, value), doctest::Contains(ending), OptionError);
  };
  for (const char* name : {"timelimit", "time-limit", "TimeLimit", "tiem_limit", "time"})
    check_ending(name, "1", "did you mean 'time_limit'?");
  check_ending("branching", "pseudocosts", "did you mean 'pseudocost'?");
  check_ending("presolve", "of", "did you mean 'off'?");
  CHECK_THROWS_WITH(options.set("presolve", "no"), "option 'presolve' takes on|off, not 'no'");
  CHECK_THROWS_WITH(options.set("xyzzy", "1"), "unknown option 'xyzzy'");
}

std::vector<std::vector<std::string>> trace_rows(const std::string& text) {
  const std::string heading =
      "# conecut trace 1\nevent,seconds,nodes,open_nodes,objective,bound,parent,depth,children,node_bound,work\n";
  REQUIRE(text.starts_with(heading));
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(text.substr(heading.size()));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream fields(line + ",");
    rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) rows.back().push_back(field);
    REQUIRE(rows.back().size() == 11);
  }
  return rows;
}

TEST_CASE("the trace has each node once, below its parent, and the last incumbent") {
  const Scratch scratch;
  const std::string trace = scratch.write("t.csv", "an older trace\n");
  const json result = json::parse(
      run_conecut({"solve", write_hard_model(scratch), "--node-limit", "30", "--trace", trace, "--json", "-"}).output);
  std::vector<int> depths{-1};  // by the node's number; 0 stands above the roots
  double incumbent = infinity;
  for (const auto& row : trace_rows(content_of(trace))) {
    if (row[0] == "incumbent") {
      incumbent = std::stod(row[4]);
    } else {
      CHECK(std::stoul(row[2]) == depths.size());
      depths.push_back(depths.at(std::stoi(row[6])) + 1);
      CHECK(std::stoi(row[7]) == depths.back());
    }
  }
  CHECK(depths.size() == 1 + result.at("nodes").get<std::size_t>());
  CHECK(incumbent == near(result.at("objective").get<double>()));
}

TEST_CASE("a continuous solve is traced in the model's sense, apart from the log") {
  const auto rows = trace_rows(run_conecut({"solve", "-", "--relax", "--trace", "-"}, disc_cbf).output);
  REQUIRE(!rows.empty());
  CHECK(std::stod(rows.back()[4]) == near(2.5 * std::sqrt(5.0)));
}

TEST_CASE("bad input is reported before the solve") {
  const Scratch scratch;
  const std::string model = scratch.write("disc.cbf", disc_cbf);
  check_bad_input({"solve", scratch.path("absent.cbf")}, "absent.cbf: cannot open");
  check_bad_input({"solve", scratch.write("bad.cbf", "VER\n1\nOBJSENSE\nUP\n")}, "bad.cbf:4: expected MIN or MAX");
  check_bad_input({"solve", model, "--json", scratch.path("absent/r.json")}, "r.json: cannot write");
  check_bad_input({"solve", model, "--solution", model}, "would replace the model");
  check_bad_input({"solve", model, "--json", "-", "--solution", "-"}, "the same output");
  check_bad_input({"solve", model, "--trace", scratch.path("absent/t.csv")}, "t.csv: cannot write");
  check_bad_input({"solve", model, "--trace", scratch.path("t.csv.gz")}, "cannot be compressed");
  check_bad_input({"solve", model, "--trace", model}, "would replace the model");
  check_bad_input({"solve", model, "--json", "-", "--trace", "-"}, "the same output");
  check_bad_input({"solve", model, "--start", model}, "expected a variable and its value");
  check_bad_input({"solve", model, "--set", "colour=blue"}, "colour");
  check_bad_input({"solve", model, "--set", "presolve"}, "NAME=VALUE");
  check_bad_input({"solve", model, "--gap", "wide"}, "wide");
}

}  // namespace
}  // namespace conecut::testing
