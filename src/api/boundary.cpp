#include "api/boundary.hpp"

#include "run/quiet_arithmetic.hpp"
#include "run/transcript.hpp"

namespace n4mcl::api {

core::Result refuse(std::string reason, const run::LogSink& sink, core::Language language) {
  core::Result result;
  result.status = core::Status::bad_call;
  result.message = std::move(reason);
  if (!sink) return result;
  core::Log log(static_cast<int>(core::Detail::summary));
  run::log_verdict(log, language, result);
  for (const std::string& line : log.lines()) sink(line);
  return result;
}

void blame_exception(core::Result& result) {
  result.status = core::Status::out_of_memory;
  result.message = "the simulator threw an exception, which cannot pass through C or Fortran";
}

std::string text_of(double number) {
  const run::QuietArithmetic quiet;
  return core::format("%g", number);
}

}  // namespace n4mcl::api
