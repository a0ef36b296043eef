#include "core/log.hpp"

#include <algorithm>
#include <cstdarg>
#include <cstdio>

namespace n4mcl::core {
namespace {

std::string format_list(const char* pattern, std::va_list arguments) {
  std::va_list again;
  va_copy(again, arguments);
  const int size = std::vsnprintf(nullptr, 0, pattern, again);
  va_end(again);
  std::string text(std::max(size, 0), ' ');
  std::vsnprintf(text.data(), text.size() + 1, pattern, arguments);
  return text;
}

}  // namespace

std::string format(const char* pattern, ...) {
  std::va_list arguments;
  va_start(arguments, pattern);
  std::string text = format_list(pattern, arguments);
  va_end(arguments);
  return text;
}

void Log::line(Detail detail, const char* pattern, ...) {
  if (!shows(detail)) return;
  std::va_list arguments;
  va_start(arguments, pattern);
  std::string text = format_list(pattern, arguments);
  va_end(arguments);
  lines_.push_back(std::move(text));
}

}  // namespace n4mcl::core
