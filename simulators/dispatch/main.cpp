#include <csignal>
#include <iostream>

#include "dispatch/command.hpp"

namespace {

// All that a signal handler may touch.
volatile std::sig_atomic_t interrupted = 0;

void interrupt(int /*signal*/) { interrupted = 1; }

}  // namespace

int main(int count, char** words) {
  std::signal(SIGINT, interrupt);
  std::signal(SIGTERM, interrupt);
  return n4mcl::dispatch::run_command({words + 1, words + count}, std::cout, std::cerr,
                                      [] { return interrupted != 0; });
}
