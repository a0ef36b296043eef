#pragma once

#include <stdexcept>
#include <string>

namespace n4mcl::dispatch {

// Why a case file is refused. The cause is plain ASCII, whatever the file holds.
class CaseError : public std::runtime_error {
 public:
  static constexpr int whole_file = 0;

  CaseError(int line, const std::string& cause) : std::runtime_error(cause), line_(line) {}
  int line() const { return line_; }

 private:
  int line_;
};

}  // namespace n4mcl::dispatch
