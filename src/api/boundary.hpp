// What every entry from Fortran or C needs: to refuse a call, to let no exception out, and to look at the
// caller's numbers without tripping the caller's floating-point traps.
#pragma once

#include <bit>
#include <cstdint>
#include <exception>
#include <string>

#include "run/run.hpp"

namespace n4mcl::api {

// The result of a bad call, whose reason also goes to the sink if there is one.
core::Result refuse(std::string reason, const run::LogSink& sink,
                    core::Language language = core::Language::fortran77);

// Runs `body`, and tells whether it ended without an exception.
template <class Body>
bool completes(const Body& body) {
  try {
    body();
    return true;
  } catch (...) {
    // The unwinding of a cancelled thread is no C++ exception, and stopping it would abort the program.
    if (!std::current_exception()) throw;
    return false;
  }
}

// What `body` returns, or a result of MODE 10 with no point and no message if it throws.
template <class Body>
auto contain(const Body& body) {
  decltype(body()) outcome;
  if (!completes([&] { outcome = body(); })) {
    core::Result failure;
    failure.status = core::Status::out_of_memory;
    outcome = std::move(failure);
  }
  return outcome;
}

// A simulator written in C++ may throw. Its run is stopped, which keeps the best point, and then marked so.
void blame_exception(core::Result& result);

inline bool is_zero(double number) { return std::bit_cast<std::uint64_t>(number) << 1U == 0; }

std::string text_of(double number);

}  // namespace n4mcl::api
