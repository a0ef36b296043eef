// The words of a MATLAB or Octave file, without its comments and continuation marks.
#pragma once

#include <string>
#include <string_view>

namespace n4mcl::dispatch {

struct Token {
  enum class Kind { number, name, string, symbol, end_of_line, end_of_file };

  Kind kind = Kind::end_of_file;
  std::string_view text;  // of a string: what stands between the quotes
  int line = 1;
  bool after_blank = false;  // between brackets, blanks separate entries

  bool is(char symbol) const { return kind == Kind::symbol && text.size() == 1 && text[0] == symbol; }
  // The symbol, with or without a dot before it.
  bool is_operator(char symbol) const { return kind == Kind::symbol && text.back() == symbol; }
  bool is(std::string_view name) const { return kind == Kind::name && text == name; }
  bool ends_statement() const { return is(';') || is(',') || kind >= Kind::end_of_line; }
  std::string description() const;  // for a message
};

// A cursor over the tokens of a text, which must end in '\n' and outlive it. A copy looks ahead.
class Tokens {
 public:
  explicit Tokens(std::string_view text);

  const Token& peek() const { return next_; }
  Token take();
  bool take_if(char symbol);
  // Throws a CaseError at the next token: "expected `what`, found ...".
  [[noreturn]] void expected(const std::string& what) const;

 private:
  Token scan();
  bool skip_blanks_and_comments();
  void skip_block_comment();
  void skip_line();
  std::string_view current_line() const;
  size_t number_length() const;
  size_t string_length() const;
  bool quote_transposes(bool after_blank) const;

  std::string_view rest_;
  int line_ = 1;
  bool at_line_start_ = true;
  Token next_;
};

}  // namespace n4mcl::dispatch
