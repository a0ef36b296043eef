// The journal as a file: what is refused, what is forgiven, and the format that was released.
#include <sys/resource.h>

#include <bit>

#include "journal/caller.hpp"
#include "run/journal/journal.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;
using run::journal::Record;

class JournalFile : public WithFiles {
 protected:
  void expect_refused(const Job& other, const std::string& words) const {
    const std::string before = contents();
    const Served served = serve(other);
    EXPECT_EQ(served.status, Status::bad_call);
    EXPECT_NE(served.message.find(words), std::string::npos) << served.message;
    EXPECT_NE(served.message.find("journal '" + folder), std::string::npos) << served.message;
    EXPECT_TRUE(served.calls.empty());
    EXPECT_EQ(contents(), before);
  }

  Job job = journalled({disc().within({-5, -5}, {5, HUGE_VAL}), settings_for(Method::curved)});
};

TEST_F(JournalFile, OfAnotherProblemIsRefused) {
  job.settings.label = "mesh 2, 100%\n";
  serve(job);
  write(contents() + "values,1,0-1,0.25");
  Job other = job;
  other.settings.label = "mesh 3";
  expect_refused(other, "its label is 'mesh 2, 100%\n', not 'mesh 3'");
  other = job;
  other.model.problem.upper[1] = 6;
  expect_refused(other, "there BSUP(2) is inf, not 6");
  write("");
  other = job;
  other.model.problem.function_names = {"cost", "stress <= 3"};
  serve(other);
  other.model.problem.function_names[1] = "stress <= 4";
  expect_refused(other, "it has 'stress <= 3' in place of 'stress <= 4'");
  other.model = random_model({}, 1).model;
  expect_refused(other, "it has 2 variables, 1 inequalities and 0 equalities, not 5, 4 and 0");
  other.settings.earlier_journal = std::exchange(other.settings.journal, "");
  expect_refused(other, "the earlier journal");
}

TEST_F(JournalFile, WithAnyByteChangedOrALineMissingIsRefused) {
  serve(job);
  const std::string sound = contents();
  for (std::size_t place = 0; place + 1 < sound.size(); ++place) {
    std::string damaged = sound;
    damaged[place] = static_cast<char>(damaged[place] ^ 1);
    write(damaged);
    SCOPED_TRACE(place);
    expect_refused(job, " is ");
  }
  const std::size_t line = sound.find("\niterate");
  write(sound.substr(0, line) + sound.substr(sound.find('\n', line + 1)));
  expect_refused(job, "is damaged at or before line 11");
}

TEST_F(JournalFile, ThatIsNoneOrIsInUseIsRefused) {
  write("x,f\n1,2\n");
  expect_refused(job, "is some other kind of file");
  write("# n4mcl journal 2\n");
  expect_refused(job, "is of version 2");
  write("");
  run::Run running(job.model.problem, job.settings, {});
  ASSERT_TRUE(running.advance());
  expect_refused(job, "is open in another run");
  job.settings.journal = folder + "/missing/run.csv";
  expect_refused(job, "cannot be opened: No such file or directory");
}

TEST_F(JournalFile, SavedOnWindowsOrEndingInZerosIsRead) {
  const Served whole = serve(job);
  const std::string sound = contents();
  std::string saved = "\xef\xbb\xbf";
  for (const char letter : sound.substr(0, sound.size() / 2))
    saved += letter == '\n' ? "\r\n" : std::string(1, letter);
  for (const std::string& text : {saved, sound.substr(0, sound.size() / 2) + std::string(40, '\0') + "7\n"}) {
    write(text);
    const Served resumed = serve(job);
    EXPECT_TRUE(are_same(resumed, whole));
    EXPECT_GT(resumed.counts.replayed, 0);
    EXPECT_TRUE(serve(job).calls.empty());
  }
}

TEST_F(JournalFile, ThatCannotGrowEndsTheRunWithItsBestPoint) {
  const Served whole = serve(job);
  const std::size_t size = contents().size();
  std::filesystem::remove(path);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{2 * size / 3, usual.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const Served cut = serve(job);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_EQ(cut.status, Status::journal_failed);
  EXPECT_NE(cut.message.find(path + "' cannot be written: File too large"), std::string::npos) << cut.message;
  EXPECT_EQ(cut.x, cut.iterates.back());
  EXPECT_EQ(cut.counts.simulations, linalg::length(cut.calls));
  const Served resumed = serve(job);
  EXPECT_TRUE(are_same(resumed, whole));
  EXPECT_GE(resumed.counts.replayed, cut.counts.simulations - 1);
}

TEST(JournalFormat, KeepsEveryBit) {
  std::mt19937_64 generator(1);
  Record record{.need = {1, 0, 1, 1}, .values = {-0.0, core::poison, HUGE_VAL, 5e-324}};
  for (int k = 0; k < 2000; ++k) {
    const auto number = std::bit_cast<double>(generator());
    if (std::isfinite(number)) record.x.push_back(number);
  }
  Record copy;
  ASSERT_TRUE(
      read_record(write_record(record), {.variables = linalg::length(record.x), .inequalities = 3}, copy));
  EXPECT_EQ(copy.x, record.x);
  EXPECT_EQ(copy.values, record.values);
  EXPECT_EQ(copy.need, record.need);
  EXPECT_TRUE(std::signbit(copy.values[0]));
}

TEST(JournalFormat, HasTheChecksumOfZlib) {
  run::journal::Checksum checksum;
  checksum.add("123456789");
  EXPECT_EQ(checksum.digits(), std::to_string(0xcbf43926));
}

// The stored file is of a guarded run, with refusals, that was stopped and then went on by differences. It
// must never be written again: it stands for what users hold.
TEST_F(JournalFile, OfVersion1OpensWhole) {
  job.settings.label = "disc, é";
  job.settings.guard_objective = true;
  std::filesystem::copy_file(STORED_JOURNALS "/version1.csv", path);
  const std::string stored = contents();
  {
    const run::journal::Archive archive(path, run::journal::File::Access::read);
    EXPECT_EQ(archive.simulations(), 33);
    ASSERT_EQ(archive.iterates(), 8);
    EXPECT_EQ(archive.restart_point(), archive.iterate(5).x);
    const core::History history = archive.history(job.model.problem, archive.iterates());
    ASSERT_EQ(history.size(), 8U);
    for (const auto& [sample, gradients] : history) {
      EXPECT_DOUBLE_EQ(sample.values[1], job.model.values(sample.x)[1]);
      EXPECT_NEAR(gradients[1].values[0], 2 * sample.x[0], 1e-6);
    }
  }
  const Served resumed = serve(job);
  EXPECT_EQ(resumed.status, Status::converged);
  EXPECT_NEAR(resumed.values[0], -2, 1e-6);
  EXPECT_LE(resumed.iterates.front()[0] + resumed.iterates.front()[1], -1.4);
  EXPECT_TRUE(contents().starts_with(stored));
}

}  // namespace
}  // namespace n4mcl::testing
