// The structs that a C caller fills, checked and turned into those of a run.
#pragma once

#include <n4mcl/n4mcl.h>

#include <algorithm>
#include <string>

#include "run/run.hpp"

namespace n4mcl::api {

class Arguments {
 public:
  // Takes the caller's structs, of whatever version, and says why they are refused, or nothing.
  std::string read(const n4mcl_problem* problem, const n4mcl_options* options);

  core::Problem problem() const;
  core::Settings settings() const;
  // Valid after a refusal too.
  run::LogSink sink() const;
  core::Language language() const { return language_; }
  int threads() const { return std::max(options_.threads, 1); }

 private:
  std::string check_problem() const;
  std::string check_options() const;

  n4mcl_problem problem_{};
  n4mcl_options options_{};
  core::Language language_ = core::Language::c;
};

}  // namespace n4mcl::api
