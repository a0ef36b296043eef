#include <dlfcn.h>

#include <cstdio>
#include <exception>

#include "studies.hpp"

namespace {

enum ExitStatus { success = 0, breach = 1, error = 2 };

// Times are for one thread. OpenBLAS has read its environment before main begins, so it must be told.
void keep_blas_to_one_thread() {
  if (void* entry = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
    reinterpret_cast<void (*)(int)>(entry)(1);
}

}  // namespace

int main(int count, char** words) {
  using namespace n4mcl::benchmark;
  try {
    const Options options = parse_options({words + 1, words + count});
    if (options.wants_help) {
      std::fputs(usage, stdout);
      return success;
    }
    keep_blas_to_one_thread();
    return run_study(options) ? success : breach;
  } catch (const std::exception& failure) {
    std::fprintf(stderr, "n4mcl-benchmark: %s\n", failure.what());
    return error;
  }
}
