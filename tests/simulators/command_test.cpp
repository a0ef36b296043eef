#include "dispatch/command.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>

#include "simulators/valley.hpp"

namespace n4mcl::dispatch {
namespace {

using testing::replaced;
using testing::valley;

struct Transcript {
  int status;
  std::string out;
  std::string errors;
};

Transcript run(const std::vector<std::string>& arguments) {
  std::ostringstream out;
  std::ostringstream errors;
  const int status = run_command(arguments, out, errors);
  return {status, out.str(), errors.str()};
}

Transcript run_on(const std::string& text, std::vector<std::string> arguments = {}) {
  const std::string path = ::testing::TempDir() + "n4mcl_case_" + std::to_string(getpid()) + ".m";
  std::ofstream(path) << text;
  arguments.push_back(path);
  Transcript transcript = run(arguments);
  std::remove(path.c_str());
  return transcript;
}

void expect_parts(const std::string& text, const std::vector<std::string>& parts) {
  for (const std::string& part : parts)
    EXPECT_NE(text.find(part), std::string::npos) << part << " in\n" << text;
}

TEST(DispatchCommand, ShowsIterationsThenTheReport) {
  const Transcript transcript = run({N4MCL_VALLEY_CASE});
  EXPECT_EQ(transcript.status, 0);
  EXPECT_EQ(transcript.errors, "");
  expect_parts(transcript.out, {"buses 6, generators 3, branches 7", "\n        1 ", "\n        2 ",
                                "\nOptimal", "\nCost 5730.3", "branch 3 from 10 to 40", "price/MWh"});
  EXPECT_TRUE(run({"--quiet", N4MCL_VALLEY_CASE}).out.starts_with("Optimal"));
}

TEST(DispatchCommand, GivesNoPricesForAnUnfinishedRun) {
  const Transcript text = run({N4MCL_VALLEY_CASE, "--max-iterations", "1"});
  EXPECT_EQ(text.status, 1);
  expect_parts(text.out, {"iteration limit", "not feasible", "Violations"});
  EXPECT_EQ(text.out.find("price"), std::string::npos);
  expect_parts(run({N4MCL_VALLEY_CASE, "--json", "--max-iterations=1"}).out,
               {R"("verdict": "unfinished")", R"("price": null)", R"("binding_limits": [])"});
}

TEST(DispatchCommand, TellsAnInfeasibleCaseByItsStatus) {
  const Transcript transcript = run_on(replaced(valley(), "60    2   25", "60    2  200"));
  EXPECT_EQ(transcript.status, 3);
  expect_parts(transcript.out, {"Infeasible", "active_balance"});
}

TEST(DispatchCommand, RefusesAFileByLineAndCause) {
  const std::string line = std::to_string(testing::line_of(valley(), "2    1500"));
  const Transcript transcript = run_on(replaced(valley(), "2    1500", "1    1500"), {"--json"});
  EXPECT_EQ(transcript.status, 2);
  expect_parts(transcript.errors, {".m:" + line + ": number of cost terms"});
  expect_parts(transcript.out, {R"("verdict": "refused")", R"("line": )" + line});
  expect_parts(run_on("mpc.bus = \\", {"--json"}).out, {R"(found '\\'")"});
  expect_parts(run_on(replaced(valley(), "0.004     9", "1e308     9")).errors, {"overflows"});
}

TEST(DispatchCommand, NamesWhatIsWrongWithItsArguments) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{}, "no case file"},
      {{"a.m", "b.m"}, "'b.m' is a second"},
      {{"--jsn", "a.m"}, "unknown option '--jsn'"},
      {{"a.m", "--max-iterations"}, "positive whole number"},
      {{"a.m", "--max-iterations", "2.5"}, "not '2.5'"},
      {{"a.m", "--time-limit", "nan"}, "not 'nan'"},
      {{"no/such/case.m"}, "no/such/case.m: cannot read the file"},
      {{"."}, "cannot read the file"}};
  for (const auto& [arguments, cause] : cases) {
    const Transcript transcript = run(arguments);
    EXPECT_EQ(transcript.status, 2) << cause;
    EXPECT_EQ(transcript.out, "");
    expect_parts(transcript.errors, {cause});
  }
  const Transcript help = run({"--help"});
  EXPECT_EQ(help.status, 0);
  expect_parts(help.out, {"Usage:", "Exit status"});
}

TEST(DispatchCommand, FailsIfItsOutputIsLost) {
  std::ostream nowhere(nullptr);
  std::ostringstream errors;
  EXPECT_EQ(run_command({N4MCL_VALLEY_CASE}, nowhere, errors), 2);
  expect_parts(errors.str(), {"could not be written"});
}

}  // namespace
}  // namespace n4mcl::dispatch
