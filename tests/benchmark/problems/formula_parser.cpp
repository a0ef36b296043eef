#include "problems/formula_parser.hpp"

#include <array>
#include <cctype>
#include <utility>

#include "problems/text.hpp"

namespace n4mcl::benchmark {
namespace {

// Far beyond any real formula, and far below what would exhaust the stack.
constexpr int deepest_nesting = 500;

std::optional<Operation> function_named(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, Operation>, 11> functions{{{"sqrt", Operation::sqrt},
                                                                              {"exp", Operation::exp},
                                                                              {"log", Operation::log},
                                                                              {"sin", Operation::sin},
                                                                              {"cos", Operation::cos},
                                                                              {"tan", Operation::tan},
                                                                              {"asin", Operation::asin},
                                                                              {"acos", Operation::acos},
                                                                              {"atan", Operation::atan},
                                                                              {"tanh", Operation::tanh},
                                                                              {"erf", Operation::erf}}};
  for (const auto& [spelling, operation] : functions) {
    if (spelling == name) return operation;
  }
  return std::nullopt;
}

bool is_letter(unsigned char symbol) { return std::isalpha(symbol) != 0; }
bool is_in_name(unsigned char symbol) { return std::isalnum(symbol) != 0 || symbol == '_'; }
bool is_blank(unsigned char symbol) { return std::isspace(symbol) != 0; }

}  // namespace

FormulaParser::FormulaParser(int variables) {
  for (int j = 1; j <= variables; ++j) {
    names_[std::string("x").append(std::to_string(j))] = push({Operation::variable});
  }
}

int FormulaParser::parse(std::string_view formula) {
  rest_ = formula;
  const int root = sum();
  peek();
  if (!rest_.empty()) expected("an operator");
  return root;
}

void FormulaParser::define(std::string_view definition) {
  rest_ = definition;
  if (!is_letter(peek())) expected("a name");
  const std::string name(identifier());
  if (names_.contains(name) || function_named(name)) throw InputError(excerpt(name) + " is already defined");
  if (!take('=')) expected("'='");
  const int root = parse(rest_);
  names_[name] = root;
}

int FormulaParser::sum() {
  int left = product();
  while (true) {
    const bool adds = take('+');
    if (!adds && !take('-')) return left;
    left = push({adds ? Operation::add : Operation::subtract, left, product()});
  }
}

int FormulaParser::product() {
  int left = signed_power();
  while (true) {
    const bool multiplies = take('*');
    if (!multiplies && !take('/')) return left;
    left = push({multiplies ? Operation::multiply : Operation::divide, left, signed_power()});
  }
}

// Every recursion of the grammar passes through here.
int FormulaParser::signed_power() {
  if (++depth_ > deepest_nesting) {
    throw InputError("the formula is nested more than " + std::to_string(deepest_nesting) + " deep");
  }
  const int node = take('-')   ? push({Operation::negate, signed_power()})
                   : take('+') ? signed_power()
                               : power();
  --depth_;
  return node;
}

int FormulaParser::power() {
  const int base = atom();
  if (!take('^')) return base;
  const bool was_in_exponent = std::exchange(in_exponent_, true);
  const int exponent = signed_power();
  in_exponent_ = was_in_exponent;
  return push({Operation::power, base, exponent});
}

int FormulaParser::atom() {
  if (peek() == '(') return bracket();
  if (!is_letter(peek())) return number();
  const std::string_view name = identifier();
  if (const auto function = function_named(name)) return push({*function, bracket()});
  const auto found = names_.find(name);
  if (found == names_.end()) throw InputError("unknown name " + excerpt(name));
  return found->second;
}

int FormulaParser::bracket() {
  if (!take('(')) expected("'('");
  const int inside = sum();
  if (!take(')')) expected("')'");
  return inside;
}

int FormulaParser::number() {
  Node node{in_exponent_ ? Operation::exponent : Operation::coefficient};
  const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), node.number);
  if (error == std::errc::result_out_of_range) expected("a number within the range of double precision");
  if (error != std::errc()) expected("a number, a name or '('");
  rest_.remove_prefix(end - rest_.data());
  return push(node);
}

std::string_view FormulaParser::identifier() {
  const std::string_view name(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), is_in_name));
  rest_.remove_prefix(name.size());
  return name;
}

char FormulaParser::peek() {
  while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
  return rest_.empty() ? '\0' : rest_.front();
}

bool FormulaParser::take(char wanted) {
  if (peek() != wanted) return false;
  rest_.remove_prefix(1);
  return true;
}

int FormulaParser::push(const Node& node) {
  nodes_.push_back(node);
  return static_cast<int>(nodes_.size()) - 1;
}

void FormulaParser::expected(const std::string& what) const {
  throw InputError("expected " + what + " at " + (rest_.empty() ? "the end of the line" : excerpt(rest_)));
}

}  // namespace n4mcl::benchmark
