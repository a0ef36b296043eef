#include "measure/trial.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

namespace n4mcl::benchmark {
namespace {

// A quick run is repeated and its least time kept, since the first finds the caches cold.
constexpr int most_repeats = 5;
constexpr double enough_seconds = 0.02;
constexpr double kilobytes_per_megabyte = 1024;

[[noreturn]] void fail(const char* what) { throw std::system_error(errno, std::generic_category(), what); }

Trial measure(const Problem& problem, const Solve& solve) {
  const Stopwatch all_repeats;
  double least_seconds = infinity;
  for (int repeat = 1;; ++repeat) {
    Meter meter(problem);
    const Stopwatch stopwatch;
    const Answer answer = solve(meter);
    least_seconds = std::min(least_seconds, stopwatch.seconds() - meter.simulator_seconds());
    if (repeat == most_repeats || all_repeats.seconds() >= enough_seconds) {
      const double objective = problem.values_at(answer.x).front();
      return {{judge(problem, answer), answer.status, objective, meter.tally(), least_seconds},
              answer.x,
              answer.multipliers};
    }
  }
}

// An unnamed file that the child writes and the parent then reads.
class SharedFile {
 public:
  SharedFile() : file_(std::tmpfile()) {
    if (file_ == nullptr) fail("cannot create a temporary file");
  }
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile() { std::fclose(file_); }

  void capture(int descriptor) const { dup2(fileno(file_), descriptor); }
  bool is_empty() const { return lseek(fileno(file_), 0, SEEK_END) == 0; }

  void write(const Trial& trial) const {
    std::fwrite(&trial.measures, sizeof trial.measures, 1, file_);
    for (const Vector* numbers : {&trial.x, &trial.multipliers}) {
      const std::size_t size = numbers->size();
      std::fwrite(&size, sizeof size, 1, file_);
      if (size > 0) std::fwrite(numbers->data(), sizeof(double), size, file_);
    }
  }

  // A file that is cut short reads as a crash.
  Trial read() const {
    std::rewind(file_);
    Trial trial;
    if (std::fread(&trial.measures, sizeof trial.measures, 1, file_) != 1) return {};
    for (Vector* numbers : {&trial.x, &trial.multipliers}) {
      std::size_t size = 0;
      if (std::fread(&size, sizeof size, 1, file_) != 1) return {};
      numbers->resize(size);
      if (size > 0 && std::fread(numbers->data(), sizeof(double), size, file_) != size) return {};
    }
    return trial;
  }

 private:
  std::FILE* file_;
};

// No exception may carry the child back into its parent's work: noexcept makes it a crash.
[[noreturn]] void run_child(const Problem& problem, const Solve& solve, int seconds_allowed,
                            const SharedFile& result, const SharedFile& output) noexcept {
  output.capture(STDOUT_FILENO);
  output.capture(STDERR_FILENO);
  alarm(seconds_allowed);
  result.write(measure(problem, solve));
  std::exit(EXIT_SUCCESS);  // Unlike _exit, this flushes whatever C or Fortran has buffered.
}

}  // namespace

Trial run_trial(const Problem& problem, const Solve& solve, int seconds_allowed) {
  const SharedFile result;
  const SharedFile output;
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) fail("cannot start a process");
  if (child == 0) run_child(problem, solve, seconds_allowed, result, output);

  int ending = 0;
  rusage usage{};
  while (wait4(child, &ending, 0, &usage) < 0) {
    if (errno != EINTR) fail("cannot wait for a process");
  }
  Trial trial = WIFEXITED(ending) && WEXITSTATUS(ending) == EXIT_SUCCESS ? result.read() : Trial{};
  if (WIFSIGNALED(ending) && WTERMSIG(ending) == SIGALRM) trial.measures.verdict = Verdict::timeout;
  if (!trial.x.empty() && !output.is_empty()) trial.measures.verdict = Verdict::printed;
  trial.measures.megabytes = static_cast<double>(usage.ru_maxrss) / kilobytes_per_megabyte;
  return trial;
}

}  // namespace n4mcl::benchmark
