#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "conecut/certificate.hpp"
#include "conecut/files.hpp"
#include "tests/cli/program.hpp"

namespace conecut::testing {
namespace {

struct Certified {
  /// Returns the result.
  nlohmann::json solve(std::vector<std::string> flags = {}, int status = 0) const {
    flags.insert(flags.begin(), {"solve", model, "--certificate", proof, "--quiet", "--json", "-"});
    const Ending ending = run_conecut(flags);
    CHECK(ending.errors == "");
    REQUIRE(ending.status == status);
    return nlohmann::json::parse(ending.output);
  }

  void check_verdict(int status, std::string_view start) const {
    const Ending ending = run_conecut({"verify", "--strict", model, proof});
    CAPTURE(ending.output);
    CHECK(ending.errors == "");
    CHECK(ending.status == status);
    CHECK(ending.output.starts_with(start));
    CHECK(ending.output.find('\n') + 1 == ending.output.size());
  }

  void check_refusal(std::string_view content, std::string_view cause) const {
    check_bad_input({"verify", model, scratch.write("damaged", content)}, cause);
  }

  static std::string replaced(std::string_view text, std::string_view part, std::string_view by) {
    REQUIRE(contains(text, part));
    return std::string(text).replace(text.find(part), part.size(), by);
  }

  static constexpr const char* knapsack = CONECUT_SOURCE_FOLDER "/instances/samples/knapsack_20.cbf";
  Scratch scratch;
  std::string model = scratch.write("model.cbf", disc_cbf), proof = scratch.path("proof");
};

TEST_CASE_FIXTURE(Certified, "a certificate proves the optimum of its model, and not that of a changed one") {
  CHECK(solve()["status"] == "optimal");
  check_verdict(0, "proved: optimal");
  CHECK(run_conecut({"verify", "-", proof}, disc_cbf).status == 0);
  scratch.write("model.cbf", replaced(disc_cbf, "0 2.5", "0 2.6"));
  check_verdict(1, "not proved: line ");
  model = knapsack;
  check_verdict(1, "not proved: line 2 ");
}

TEST_CASE_FIXTURE(Certified, "a certificate that cannot be read is bad input") {
  check_bad_input({"verify", model, proof}, "cannot read");
  check_bad_input({"verify", model, "-"}, "needs a file");
  solve();
  const std::string whole = content_of(proof);
  check_refusal("", "not a certificate");
  check_refusal(disc_cbf, "not a certificate");
  check_refusal(whole.substr(0, whole.size() / 2), "cut off");
  check_refusal(whole.substr(0, whole.size() - 1), "cut off");
  check_refusal(replaced(whole, "model 2", "model 3"), "garbled");
}

TEST_CASE_FIXTURE(Certified, "a certificate is packed as its name says") {
  using Packing = std::pair<std::string, std::string_view>;
  for (const auto& [extension, magic] : {Packing(".gz", "\x1f\x8b"), Packing(".bz2", "BZh"), Packing(".xz", "\xfd")}) {
    proof = scratch.path("proof" + extension);
    solve();
    const std::string packed = content_of(proof);
    CHECK(packed.starts_with(magic));
    check_verdict(0, "proved: optimal");
    check_refusal(packed.substr(0, packed.size() - 1), "cut off");
  }
}

TEST_CASE_FIXTURE(Certified, "a solve with threads is certified") {
  model = knapsack;
  CHECK(solve({"--threads", "2"})["status"] == "optimal");
  check_verdict(0, "proved: optimal");
}

TEST_CASE_FIXTURE(Certified, "a stopped solve reports the bound that its certificate proves") {
  model = knapsack;
  const nlohmann::json result = solve({"--node-limit", "1", "--threads", "1"}, 1);
  CHECK(result["status"] == "node_limit");
  check_verdict(0, "proved: objective ");
  const Verification verdict = verify_certificate(read_model(model), proof);
  CHECK(verdict.claim == Verification::Claim::bounded);
  CHECK(result["bound"].get<double>() == verdict.bound);
}

TEST_CASE_FIXTURE(Certified, "infeasibility is certified") {
  model = scratch.write("odd.lp", "min\n x\nst\n 2 x + 2 y = 3\nbounds\n x <= 5\n y <= 5\ngeneral\n x y\nend\n");
  CHECK(solve()["status"] == "infeasible");
  check_verdict(0, "proved: infeasible\n");
}

TEST_CASE_FIXTURE(Certified, "the certificate of a relaxation says so") {
  CHECK(solve({"--relax"})["status"] == "optimal");
  check_verdict(0, "proved of the continuous relaxation: optimal");
}

TEST_CASE_FIXTURE(Certified, "an assumption is printed, and fails a strict check") {
  scratch.write("proof", "conecut-certificate 1\nmodel 2\nsuppose 0 <= 1e6\nclaim bounded -inf inf\nchecksum none\n");
  CHECK(run_conecut({"verify", model, proof}).status == 0);
  check_verdict(1, "proved under the ASSUMPTION that ");
}

TEST_CASE_FIXTURE(Certified, "the path of a certificate is checked before the solve") {
  const std::string options = scratch.write("options", "gap = 0\n");
  check_bad_input({"solve", model, "--certificate", model}, "would replace the model");
  check_bad_input({"solve", model, "--options", options, "--certificate", options}, "would replace an option file");
  check_bad_input({"solve", model, "--certificate", proof, "--json", proof}, "name the same output");
  check_bad_input({"solve", model, "--certificate", "-"}, "needs a file");
  check_bad_input({"solve", model, "--certificate", scratch.path("absent/proof")}, "cannot write");
  CHECK(content_of(model) == disc_cbf);
}

TEST_CASE_FIXTURE(Certified, "a solve that fails keeps the old certificate") {
  solve();
  const std::string old = content_of(proof);
  const std::string concave = scratch.write("concave.lp", "min\n [ - 2 x ^ 2 ] / 2\nbounds\n x <= 5\nend\n");
  const long files = scratch.file_count();
  check_bad_input({"solve", concave, "--certificate", proof, "--quiet"}, "convex");
  CHECK(content_of(proof) == old);
  CHECK(scratch.file_count() == files);
}

TEST_CASE_FIXTURE(Certified, "the example in the format's specification is verified") {
  const std::string page = content_of(CONECUT_SOURCE_FOLDER "/docs/reference/certificate-format.md");
  std::size_t end = page.find("## An example");
  const auto next_block = [&] {
    const std::size_t fence = page.find("```\n", end);
    REQUIRE(fence != std::string::npos);
    end = page.find("```\n", fence + 4) + 4;
    return page.substr(fence + 4, end - fence - 8);
  };
  scratch.write("model.cbf", next_block());
  scratch.write("proof", next_block());
  check_verdict(0, next_block());
}

}  // namespace
}  // namespace conecut::testing
