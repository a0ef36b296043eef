#include "dispatch/matpower/constants.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

double value_of(const Token& number) {
  std::string digits(number.text);
  std::replace_if(
      digits.begin(), digits.end(), [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
  double value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
    throw CaseError(number.line, "the number " + number.description() + " is beyond double precision");
  }
  return value;
}

// One entry, by recursive descent with MATLAB's precedence: -2^2 is -4, and 2^3^2 is 64.
class Expression {
 public:
  Expression(Tokens& tokens, bool in_brackets, int depth = 0)
      : tokens_(tokens), in_brackets_(in_brackets), depth_(depth) {}

  double sum() {
    double value = product();
    // The sign is left for the next term to read.
    while (sign_is_operator()) value += product();
    return value;
  }

 private:
  static constexpr int deepest_nesting = 32;  // keeps a file from exhausting the stack

  // Between brackets "1 -2" is two entries, while "1 - 2" and "1-2" are one.
  bool sign_is_operator() const {
    const Token& sign = tokens_.peek();
    if (!sign.is('+') && !sign.is('-')) return false;
    if (!in_brackets_ || !sign.after_blank) return true;
    Tokens ahead = tokens_;
    ahead.take();
    return ahead.peek().after_blank;
  }

  double signs() {
    double sign = 1;
    while (tokens_.peek().is('+') || tokens_.peek().is('-')) {
      if (tokens_.take().is('-')) sign = -sign;
    }
    return sign;
  }

  double product() {
    double value = power();
    while (tokens_.peek().is('*') || tokens_.peek().is('/')) {
      const bool multiplies = tokens_.take().is('*');
      const double operand = power();
      value = multiplies ? value * operand : value / operand;
    }
    return value;
  }

  double power() {
    const double sign = signs();
    double value = operand();
    while (tokens_.take_if('^')) {
      const double exponent_sign = signs();
      value = std::pow(value, exponent_sign * operand());
    }
    return sign * value;
  }

  double operand() {
    const Token token = tokens_.peek();
    if (token.is('(')) return parenthesis();
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::name) tokens_.expected("a number");
    tokens_.take();
    if (token.kind == Token::Kind::number) return value_of(token);
    if (token.is("Inf") || token.is("inf")) return std::numeric_limits<double>::infinity();
    if (token.is("NaN") || token.is("nan")) return std::numeric_limits<double>::quiet_NaN();
    if (token.is("pi")) return std::numbers::pi;
    if (token.is("sqrt")) return std::sqrt(parenthesis());
    throw CaseError(token.line, "expected a number, found the name " + token.description() +
                                    "; variables and functions are not evaluated");
  }

  double parenthesis() {
    if (depth_ == deepest_nesting) throw CaseError(tokens_.peek().line, "parentheses are nested too deeply");
    if (!tokens_.take_if('(')) tokens_.expected("'('");
    const double value = Expression(tokens_, false, depth_ + 1).sum();
    if (!tokens_.take_if(')')) tokens_.expected("')'");
    return value;
  }

  Tokens& tokens_;
  bool in_brackets_;
  int depth_;
};

bool ends_row(const Token& token) {
  return token.is(';') || token.is(']') || token.kind >= Token::Kind::end_of_line;
}

Row read_row(Tokens& tokens) {
  Row row{tokens.peek().line, {}};
  bool parted_by_blank = false;
  bool parted_by_bare_comma = false;
  while (true) {
    row.entries.push_back(Expression(tokens, true).sum());
    const bool blank_first = tokens.peek().after_blank;
    const bool comma = tokens.take_if(',');
    if (ends_row(tokens.peek())) break;
    if (!comma && !blank_first) tokens.expected("a blank or a comma after a number");
    parted_by_blank |= !comma && tokens.peek().line == row.line;
    parted_by_bare_comma |= comma && !blank_first && !tokens.peek().after_blank;
  }
  // MATLAB would read "1 0,95" as three entries, and every later column would be the wrong one.
  if (parted_by_blank && parted_by_bare_comma) {
    throw CaseError(row.line,
                    "blanks separate the entries of this row, yet a comma stands between digits; "
                    "write a decimal point, or put a blank after the comma");
  }
  return row;
}

}  // namespace

Matrix read_matrix(Tokens& tokens) {
  const int opening = tokens.peek().line;
  if (!tokens.take_if('[')) return {Row{opening, {Expression(tokens, false).sum()}}};

  Matrix matrix;
  while (!tokens.take_if(']')) {
    if (tokens.peek().kind == Token::Kind::end_of_file) {
      throw CaseError(opening, "the table that opens here has no closing ']'");
    }
    if (tokens.peek().ends_statement()) {  // an empty row, or a comma before the first entry
      tokens.take();
      continue;
    }
    const Row& row = matrix.emplace_back(read_row(tokens));
    if (row.entries.size() != matrix[0].entries.size()) {
      throw CaseError(row.line, "this row has " + std::to_string(row.entries.size()) +
                                    " entries, but the first row of its table, on line " +
                                    std::to_string(matrix[0].line) + ", has " +
                                    std::to_string(matrix[0].entries.size()));
    }
  }
  return matrix;
}

}  // namespace n4mcl::dispatch
