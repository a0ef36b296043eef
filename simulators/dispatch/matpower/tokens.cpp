#include "dispatch/matpower/tokens.hpp"

#include <algorithm>
#include <utility>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr std::string_view blanks = " \t\f\v";
constexpr std::string_view digits = "0123456789";
constexpr std::string_view continuation = "...";
constexpr size_t longest_quotation = 40;

bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_letter(char letter) { return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z'); }
bool continues_name(char letter) { return is_letter(letter) || is_digit(letter) || letter == '_'; }

// Entrywise operations, and comparisons whose '=' assigns nothing.
bool starts_with_double_symbol(std::string_view text) {
  return (text[0] == '.' && is_among(text[1], "*/^'")) || (is_among(text[0], "=~!<>") && text[1] == '=');
}

bool starts_comment(char letter) { return letter == '%' || letter == '#'; }

// "%{" and "%}" delimit a block comment only when alone on their lines.
bool is_block_mark(std::string_view line, char brace) {
  const size_t first = line.find_first_not_of(blanks);
  return first != std::string_view::npos && line.find_last_not_of(blanks) == first + 1 &&
         starts_comment(line[first]) && line[first + 1] == brace;
}

}  // namespace

std::string Token::description() const {
  if (kind == Kind::end_of_line) return "the end of the line";
  if (kind == Kind::end_of_file) return "the end of the file";
  if (kind == Kind::string) return "a string";
  if (text[0] < '!' || text[0] > '~') {
    return "a character that is not printable ASCII, such as a typographic minus or a no-break space";
  }
  return std::string(1, '\'').append(text.substr(0, longest_quotation)).append(1, '\'');
}

Tokens::Tokens(std::string_view text) : rest_(text) { next_ = scan(); }

Token Tokens::take() { return std::exchange(next_, scan()); }

bool Tokens::take_if(char symbol) {
  if (!next_.is(symbol)) return false;
  take();
  return true;
}

void Tokens::expected(const std::string& what) const {
  throw CaseError(next_.line, "expected " + what + ", found " + next_.description());
}

Token Tokens::scan() {
  const bool after_blank = skip_blanks_and_comments();
  if (rest_.empty()) return {Token::Kind::end_of_file, {}, line_ - 1, after_blank};

  Token token{Token::Kind::symbol, rest_.substr(0, 1), line_, after_blank};
  const char first = rest_[0];
  if (first == '\n') {
    token.kind = Token::Kind::end_of_line;
    skip_line();
    return token;
  }
  size_t length = 1;
  if (is_digit(first) || (first == '.' && is_digit(rest_[1]))) {
    token.kind = Token::Kind::number;
    length = number_length();
  } else if (is_letter(first)) {
    token.kind = Token::Kind::name;
    length = std::find_if_not(rest_.begin(), rest_.end(), continues_name) - rest_.begin();
  } else if (first == '"' || (first == '\'' && !quote_transposes(after_blank))) {
    token.kind = Token::Kind::string;
    length = string_length();
  } else if (starts_with_double_symbol(rest_)) {
    length = 2;
  }
  token.text = token.kind == Token::Kind::string ? rest_.substr(1, length - 2) : rest_.substr(0, length);
  rest_.remove_prefix(length);
  at_line_start_ = false;
  return token;
}

// Returns whether there was anything to skip.
bool Tokens::skip_blanks_and_comments() {
  const size_t before = rest_.size();
  while (!rest_.empty()) {
    if (at_line_start_ && is_block_mark(current_line(), '{')) {
      skip_block_comment();
      continue;
    }
    // A line that is all comment does not end the row that a continuation mark has left open.
    const bool whole_line = at_line_start_;
    rest_.remove_prefix(rest_.find_first_not_of(blanks));
    if (rest_.starts_with(continuation) || (whole_line && starts_comment(rest_[0]))) {
      skip_line();
      continue;
    }
    if (starts_comment(rest_[0])) rest_.remove_prefix(current_line().size());
    break;
  }
  return rest_.size() != before;
}

void Tokens::skip_block_comment() {
  const int opening = line_;
  int depth = 0;
  do {
    if (rest_.empty()) throw CaseError(opening, "the block comment that opens here is never closed");
    if (is_block_mark(current_line(), '{')) ++depth;
    if (is_block_mark(current_line(), '}')) --depth;
    skip_line();
  } while (depth > 0);
}

void Tokens::skip_line() {
  rest_.remove_prefix(current_line().size() + 1);
  ++line_;
  at_line_start_ = true;
}

std::string_view Tokens::current_line() const { return rest_.substr(0, rest_.find('\n')); }

// The final '\n' stops every scan below before the end of the text.
size_t Tokens::number_length() const {
  size_t end = rest_.find_first_not_of(digits);
  if (rest_[end] == '.' && !rest_.substr(end).starts_with(continuation) &&
      !starts_with_double_symbol(rest_.substr(end))) {
    end = rest_.find_first_not_of(digits, end + 1);
  }
  if (is_among(rest_[end], "eEdD")) {
    const size_t exponent = end + (is_among(rest_[end + 1], "+-") ? 2 : 1);
    if (is_digit(rest_[exponent])) end = rest_.find_first_not_of(digits, exponent);
  }
  return end;
}

// With both quotes. A quote inside a string is written twice.
size_t Tokens::string_length() const {
  const char quote = rest_[0];
  for (size_t at = 1; rest_[at] != '\n'; ++at) {
    if (rest_[at] != quote) continue;
    if (rest_[++at] != quote) return at;
  }
  throw CaseError(line_, "a string has no closing quote");
}

// While a token is scanned, `next_` is still the one before it.
bool Tokens::quote_transposes(bool after_blank) const {
  if (after_blank) return false;
  if (next_.kind == Token::Kind::symbol) return is_among(next_.text.back(), ")]}'");
  return next_.kind < Token::Kind::symbol;
}

}  // namespace n4mcl::dispatch
