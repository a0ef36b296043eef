#include "api/boundary.hpp"

#include <cfenv>

namespace n4mcl::api {

core::Result refuse(std::string reason, const run::LogSink& sink) {
  core::Result result;
  result.status = core::Status::bad_call;
  result.message = std::move(reason);
  if (sink) sink("n4mcl: MODE = 2, bad call: " + result.message);
  return result;
}

void blame_exception(core::Result& result) {
  result.status = core::Status::out_of_memory;
  result.message = "the simulator threw an exception, which cannot pass through C or Fortran";
}

std::string text_of(double number) {
  std::fenv_t caller;
  std::feholdexcept(&caller);
  std::string text = core::format("%g", number);
  std::fesetenv(&caller);
  return text;
}

}  // namespace n4mcl::api
