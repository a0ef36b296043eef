#include "dispatch/matpower/expression.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "dispatch/matpower/builtins.hpp"
#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr int deepest_nesting = 32;  // keeps a file from exhausting the stack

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

Matrix mapped(Matrix matrix, ElementaryFunction function) {
  for (Row& row : matrix)
    std::transform(row.entries.begin(), row.entries.end(), row.entries.begin(), function);
  return matrix;
}

Matrix with_sign(bool negative, Matrix matrix) {
  if (!negative) return matrix;
  return mapped(std::move(matrix), [](double x) { return -x; });
}

// Without a dot, * / ^ are the operations of linear algebra, which are entrywise only on these operands.
Matrix applied(const Token& operation, const Matrix& left, const Matrix& right) {
  const int line = operation.line;
  if ((operation.is('*') && !is_scalar(left) && !is_scalar(right)) ||
      (operation.is('/') && !is_scalar(right)) ||
      (operation.is('^') && !(is_scalar(left) && is_scalar(right)))) {
    throw CaseError(line, operation.description() +
                              " on matrices is not evaluated; put a dot before it to "
                              "work entry by entry");
  }
  if (operation.text.back() == '*') return combined(left, right, std::multiplies(), line);
  if (operation.text.back() == '/') return combined(left, right, std::divides(), line);
  return combined(
      left, right, [](double base, double exponent) { return std::pow(base, exponent); }, line);
}

bool ends_row(const Token& token) {
  return token.is(';') || token.is(']') || token.kind >= Token::Kind::end_of_line;
}

// Recursive descent with MATLAB's precedence: -2^2 is -4, 2^3^2 is 64, and 1:n+1 ends at n + 1.
class Expression {
 public:
  Expression(Tokens& tokens, const Workspace& workspace) : tokens_(tokens), workspace_(workspace) {}

  Matrix whole() {
    Matrix first = sum();
    const int line = tokens_.peek().line;
    if (!tokens_.take_if(':')) return first;
    Matrix step = scalar(1, line);
    Matrix last = sum();
    if (tokens_.take_if(':')) step = std::exchange(last, sum());
    if (!is_scalar(first) || !is_scalar(step) || !is_scalar(last)) {
      throw CaseError(line, "the ends and the step of a range must be single numbers");
    }
    return range(first[0].entries[0], step[0].entries[0], last[0].entries[0], line);
  }

  Block subscripts(const Matrix& matrix) {
    if (!tokens_.take_if('(')) tokens_.expected("'('");
    Block block;
    block.rows = subscript(matrix.size());
    if (!tokens_.take_if(',')) tokens_.expected("',' and a second subscript");
    block.columns = subscript(width(matrix));
    if (!tokens_.take_if(')')) tokens_.expected("')'");
    return block;
  }

 private:
  Expression nested(bool in_brackets) const {
    if (depth_ == deepest_nesting) throw CaseError(tokens_.peek().line, "brackets are nested too deeply");
    Expression inner = *this;
    inner.in_brackets_ = in_brackets;
    ++inner.depth_;
    return inner;
  }

  Matrix sum() {
    Matrix value = product();
    // The sign is left for the next term to read.
    while (sign_is_operator()) {
      const int line = tokens_.peek().line;
      value = combined(value, product(), std::plus(), line);
    }
    return value;
  }

  // Between brackets "1 -2" is two entries, while "1 - 2" and "1-2" are one.
  bool sign_is_operator() const {
    const Token& sign = tokens_.peek();
    if (!sign.is('+') && !sign.is('-')) return false;
    if (!in_brackets_ || !sign.after_blank) return true;
    Tokens ahead = tokens_;
    ahead.take();
    return ahead.peek().after_blank;
  }

  bool take_signs() {
    bool negative = false;
    while (tokens_.peek().is('+') || tokens_.peek().is('-')) negative ^= tokens_.take().is('-');
    return negative;
  }

  Matrix product() {
    Matrix value = power();
    while (tokens_.peek().is_operator('*') || tokens_.peek().is_operator('/')) {
      const Token operation = tokens_.take();
      value = applied(operation, value, power());
    }
    return value;
  }

  Matrix power() {
    const bool negative = take_signs();
    Matrix value = operand();
    while (tokens_.peek().is_operator('^') || tokens_.peek().is_operator('\'')) {
      const Token operation = tokens_.take();
      if (operation.is_operator('\'')) {
        value = transposed(value, operation.line);
        continue;
      }
      const bool negative_exponent = take_signs();
      value = applied(operation, value, with_sign(negative_exponent, operand()));
    }
    return with_sign(negative, std::move(value));
  }

  Matrix operand() {
    const Token token = tokens_.peek();
    if (token.is('(')) return parenthesis();
    if (token.is('[')) return nested(true).brackets();
    if (token.kind != Token::Kind::number && token.kind != Token::Kind::name) tokens_.expected("a number");
    tokens_.take();
    return token.kind == Token::Kind::number ? scalar(value_of(token), token.line) : named(token);
  }

  Matrix parenthesis() {
    if (!tokens_.take_if('(')) tokens_.expected("'('");
    Matrix value = nested(false).whole();
    if (!tokens_.take_if(')')) tokens_.expected("')'");
    return value;
  }

  Matrix named(const Token& name) {
    if (name.is("end") && extent_) return scalar(*extent_, name.line);
    if (name.is(workspace_.case_name) && tokens_.take_if('.')) return whole_or_block(table());
    if (const auto variable = workspace_.variables.find(name.text); variable != workspace_.variables.end()) {
      if (const std::optional<Matrix>& value = variable->second) return whole_or_block(*value);
      throw CaseError(name.line, "the statement that sets " + name.description() + " is not evaluated");
    }
    if (const std::optional<double> constant = constant_named(name.text)) return scalar(*constant, name.line);
    if (const ElementaryFunction function = function_named(name.text)) return mapped(parenthesis(), function);
    throw CaseError(name.line, "expected a number, found the name " + name.description() +
                                   ", which is neither a variable nor a function that is evaluated");
  }

  const Matrix& table() {
    const auto field = workspace_.fields.find(tokens_.peek().text);
    if (field == workspace_.fields.end() || tokens_.peek().kind != Token::Kind::name) {
      tokens_.expected("a table that is already set");
    }
    tokens_.take();
    return field->second.rows;
  }

  // Between brackets "a (1)" is two entries.
  Matrix whole_or_block(const Matrix& matrix) {
    const Token next = tokens_.peek();
    if (!next.is('(') || (in_brackets_ && next.after_blank)) return matrix;
    return extract(matrix, subscripts(matrix), next.line);
  }

  std::vector<std::size_t> subscript(std::size_t extent) {
    const int line = tokens_.peek().line;
    Expression inner = nested(false);
    inner.extent_ = extent;
    return indices(tokens_.take_if(':') ? range(1, 1, extent, line) : inner.whole(), extent, line);
  }

  Matrix brackets() {
    const int opening = tokens_.take().line;
    Matrix matrix;
    while (!tokens_.take_if(']')) {
      if (tokens_.peek().kind == Token::Kind::end_of_file) {
        throw CaseError(opening, "the table that opens here has no closing ']'");
      }
      if (tokens_.peek().ends_statement()) {  // an empty row, or a comma before the first entry
        tokens_.take();
      } else {
        append_rows(matrix, row());
      }
    }
    return matrix;
  }

  Matrix row() {
    const int line = tokens_.peek().line;
    Matrix entries;
    bool parted_by_blank = false;
    bool comma_between_digits = false;
    while (true) {
      const bool is_number = tokens_.peek().kind != Token::Kind::name;
      append_columns(entries, whole(), line);
      const bool blank_first = tokens_.peek().after_blank;
      const bool comma = tokens_.take_if(',');
      const Token& next = tokens_.peek();
      if (ends_row(next)) break;
      if (!comma && !blank_first) tokens_.expected("a blank or a comma after a number");
      parted_by_blank |= !comma && next.line == line;
      comma_between_digits |= comma && is_number && !blank_first && !next.after_blank;
    }
    // MATLAB would read "1 0,95" as three entries, and every later column would be the wrong one.
    if (parted_by_blank && comma_between_digits) {
      throw CaseError(line,
                      "blanks separate the entries of this row, yet a comma stands between digits; "
                      "write a decimal point, or put a blank after the comma");
    }
    return entries;
  }

  Tokens& tokens_;
  const Workspace& workspace_;
  bool in_brackets_ = false;
  int depth_ = 0;
  std::optional<std::size_t> extent_;  // what `end` stands for, within a subscript
};

}  // namespace

Matrix read_expression(Tokens& tokens, const Workspace& workspace) {
  return Expression(tokens, workspace).whole();
}

Block read_subscripts(Tokens& tokens, const Workspace& workspace, const Matrix& matrix) {
  return Expression(tokens, workspace).subscripts(matrix);
}

}  // namespace n4mcl::dispatch
