// The state behind this program's own operator new.
#pragma once

#include <climits>

namespace n4mcl::testing {

struct Heap {
  long live = 0;      // Blocks not yet freed.
  long requests = 0;  // While watched.
  bool is_watched = false;
  // The watched requests that fail, counted from 0.
  long first_failure = LONG_MAX;
  long last_failure = LONG_MAX;
};

extern Heap heap;

}  // namespace n4mcl::testing
