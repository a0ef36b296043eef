#include "core/log.hpp"

#include <algorithm>
#include <cstdarg>
#include <cstdio>

namespace n4mcl::core {
namespace {

constexpr std::size_t page_width = 79;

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

void Log::paragraph(Detail detail, std::string_view text) {
  if (!shows(detail)) return;
  for (std::string_view indent; !text.empty(); indent = "  ") {
    const std::size_t room = page_width - indent.size();
    const std::size_t end = text.size() <= room ? text.size() : std::min(text.rfind(' ', room), room);
    lines_.emplace_back(indent).append(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  }
}

}  // namespace n4mcl::core
