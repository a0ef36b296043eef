// Reading numbers from text, and the error for input that cannot be used.
#pragma once

#include <charconv>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace n4mcl::benchmark {

struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The number that the whole word spells, whatever the locale.
template <typename Number>
std::optional<Number> parse_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return number;
}

// The start of a piece of input, fit for a message: bytes that might not print are shown by their codes.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 30;
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string shown = "'";
  for (const unsigned char byte : text.substr(0, longest)) {
    if (byte >= ' ' && byte <= '~') {
      shown += static_cast<char>(byte);
    } else {
      shown += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
    }
  }
  return shown + (text.size() > longest ? "...'" : "'");
}

}  // namespace n4mcl::benchmark
