// The text of a journal, version 1, which docs/journal.md describes. Every later release must go on reading
// it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/sample.hpp"

namespace n4mcl::run::journal {

inline constexpr std::string_view signature = "# n4mcl journal ";
inline constexpr int version = 1;

// What tells one problem from another.
struct Header {
  int variables = 0;
  int inequalities = 0;
  int equalities = 0;
  std::string label{};
  core::Vector lower{};
  core::Vector upper{};
  std::vector<std::string> variable_names{};
  std::vector<std::string> function_names{};

  int functions() const { return 1 + inequalities + equalities; }
};

struct Record {
  enum class Kind { values, gradients, iterate, restart };

  Kind kind = Kind::values;
  int answer = 1;
  std::vector<int> need{};      // 1 or 0 for each function.
  core::Vector values{};        // One a function; core::poison where there is none.
  core::Gradients gradients{};  // No rows, or one a function.
  core::Vector x{};

  // Whether it has every output that was needed.
  bool is_defined() const;
};

// With the row of column names, and a newline after each line.
std::string write_header(const core::Problem& problem, std::string_view label);
// Takes in one line that begins with '#'. False if it is malformed.
bool read_header_line(std::string_view line, Header& header);

// Up to and including the comma before the check.
std::string write_record(const Record& record);
bool read_record(std::string_view text, const Header& header, Record& record);

// The CRC-32 of zlib and PNG, of all the text so far.
class Checksum {
 public:
  void add(std::string_view text);
  std::string digits() const { return std::to_string(~state_); }

 private:
  std::uint32_t state_ = ~0U;
};

}  // namespace n4mcl::run::journal
