// The project's small network, as text to be edited.
#pragma once

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace n4mcl::testing {

inline std::string valley() {
  std::ostringstream text;
  text << std::ifstream(N4MCL_VALLEY_CASE).rdbuf();
  return text.str();
}

// Replaces every occurrence, and insists on there being one.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  size_t at = text.find(from);
  if (at == std::string::npos) throw std::logic_error("the text has no '" + from + "'");
  for (; at != std::string::npos; at = text.find(from, at + to.size())) text.replace(at, from.size(), to);
  return text;
}

inline int line_of(const std::string& text, const std::string& part) {
  return 1 + std::count(text.begin(), text.begin() + std::min(text.find(part), text.size()), '\n');
}

}  // namespace n4mcl::testing
