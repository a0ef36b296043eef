// Lines for the user. They are kept until the run next returns to its owner, so that the owner's output runs
// outside the library's floating-point environment and coroutines.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace n4mcl::core {

// The least IMP at which a line is shown.
enum class Detail { summary = 1, iterations = 3, steps = 4, everything = 5 };

// printf into a string.
[[gnu::format(printf, 1, 2)]] std::string format(const char* pattern, ...);

class Log {
 public:
  explicit Log(int verbosity) : verbosity_(verbosity) {}

  bool shows(Detail detail) const { return verbosity_ >= static_cast<int>(detail); }
  [[gnu::format(printf, 3, 4)]] void line(Detail detail, const char* pattern, ...);
  // Text of any length, broken at spaces to fit the page.
  void paragraph(Detail detail, std::string_view text);

  const std::vector<std::string>& lines() const { return lines_; }
  void clear() { lines_.clear(); }

 private:
  int verbosity_;
  std::vector<std::string> lines_;
};

}  // namespace n4mcl::core
