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
