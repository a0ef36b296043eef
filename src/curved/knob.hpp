#pragma once
#include <cstdio>
#include <cstdlib>
#define KNOB(name, value)                                                                           \
  ([] {                                                                                             \
    static const double v = std::getenv("K_" #name) ? std::atof(std::getenv("K_" #name)) : (value); \
    return v;                                                                                       \
  }())
inline long stats[3];
#define TRACE(...)                                         \
  do {                                                     \
    if (KNOB(trace, 0)) std::fprintf(stderr, __VA_ARGS__); \
  } while (0)
#undef TRACE
#define TRACE(...)                                   \
  do {                                               \
    if (KNOB(trace, 0) > 0)                          \
      std::fprintf(stderr, __VA_ARGS__);             \
    else if (KNOB(trace, 0) < 0) {                   \
      FILE* f = std::fopen("/tmp/w/trace.txt", "a"); \
      std::fprintf(f, __VA_ARGS__);                  \
      std::fclose(f);                                \
    }                                                \
  } while (0)
