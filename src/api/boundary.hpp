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
core::Result refuse(std::string reason, const run::LogSink& sink);

// What `body` returns, or a result of MODE 10 if it throws.
template <class Body>
auto contain(const Body& body) -> decltype(body()) {
  try {
    return body();
  } catch (...) {
    // The unwinding of a cancelled thread is no C++ exception, and stopping it would abort the program.
    if (!std::current_exception()) throw;
    core::Result failure;
    failure.status = core::Status::out_of_memory;
    return failure;
  }
}

inline bool is_zero(double number) { return std::bit_cast<std::uint64_t>(number) << 1U == 0; }

std::string text_of(double number);

}  // namespace n4mcl::api
