// Turns the formulas of a problem file into the nodes of a tape.
#pragma once

#include <map>
#include <string_view>

#include "problems/tape.hpp"

namespace n4mcl::benchmark {

// Both `parse` and `define` throw InputError.
class FormulaParser {
 public:
  // The variables are named x1, x2 and so on.
  explicit FormulaParser(int variables);

  // Returns the node that holds the formula's value.
  int parse(std::string_view formula);
  // Reads "NAME = FORMULA".
  void define(std::string_view definition);

  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  int sum();
  int product();
  int signed_power();
  int power();
  int atom();
  int bracket();
  int number();
  std::string_view identifier();

  char peek();
  bool take(char wanted);
  int push(const Node& node);
  [[noreturn]] void expected(const std::string& what) const;

  std::vector<Node> nodes_;
  std::map<std::string, int, std::less<>> names_;
  std::string_view rest_;
  int depth_ = 0;
  bool in_exponent_ = false;
};

}  // namespace n4mcl::benchmark
