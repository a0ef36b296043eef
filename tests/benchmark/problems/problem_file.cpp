#include "problems/problem_file.hpp"

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "problems/formula_parser.hpp"
#include "problems/text.hpp"

namespace n4mcl::benchmark {
namespace {

// A mistyped size is refused before it can exhaust the memory.
constexpr int most_variables = 100000;
constexpr std::string_view blanks = " \t\f\v";
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(blanks));
  text = trimmed(text.substr(word.size()));
  return word;
}

// Lines end with LF, CR LF or CR.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  return line;
}

// `allowed_infinity` is the one value that need not be finite, or zero.
Vector numbers_in(std::string_view text, double allowed_infinity = 0) {
  Vector numbers;
  while (!text.empty()) {
    const std::string_view word = take_word(text);
    const auto number = parse_number<double>(word);
    if (!number) throw InputError(excerpt(word) + " is not a number");
    if (!std::isfinite(*number) && *number != allowed_infinity) {
      throw InputError(excerpt(word) + " is not allowed here");
    }
    numbers.push_back(*number);
  }
  if (numbers.empty()) throw InputError("expected a number");
  return numbers;
}

class Reader {
 public:
  explicit Reader(std::string default_name) { problem_.name = std::move(default_name); }

  void read(std::string_view statement) {
    const std::string_view keyword = take_word(statement);
    if (!read_description(keyword, statement) && !read_formula(keyword, statement) &&
        !read_answer(keyword, statement) && !read_flag(keyword, statement)) {
      throw InputError("unknown statement " + excerpt(keyword));
    }
    const bool may_repeat = keyword == "let" || keyword == "le" || keyword == "eq" || keyword == "also";
    if (!seen_.emplace(keyword).second && !may_repeat) throw InputError("a second " + excerpt(keyword));
  }

  Problem finish() {
    check_statements();
    problem_.lower.resize(variables_, -infinity);
    problem_.upper.resize(variables_, infinity);
    for (int j = 0; j < variables_; ++j) {
      if (problem_.lower[j] > problem_.upper[j]) {
        throw InputError("the lower bound of x" + std::to_string(j + 1) + " is above its upper bound");
      }
    }
    std::vector<int> roots{objective_};
    roots.insert(roots.end(), inequalities_.begin(), inequalities_.end());
    roots.insert(roots.end(), equalities_.begin(), equalities_.end());
    problem_.inequalities = static_cast<int>(inequalities_.size());
    problem_.equalities = static_cast<int>(equalities_.size());
    problem_.functions = std::make_shared<Tape>(parser().nodes(), std::move(roots));
    return problem_;
  }

 private:
  bool read_description(std::string_view keyword, std::string_view rest) {
    if (keyword == "name") {
      if (rest.empty()) throw InputError("expected a name");
      problem_.name = rest;
    } else if (keyword == "n") {
      variables_ = parse_number<int>(rest).value_or(0);
      if (variables_ < 1 || variables_ > most_variables) {
        throw InputError("n must be from 1 to " + std::to_string(most_variables) + ", not " + excerpt(rest));
      }
      parser_.emplace(variables_);
    } else if (keyword == "start") {
      problem_.start = one_per_variable(numbers_in(rest));
    } else if (keyword == "lower") {
      problem_.lower = one_per_variable(numbers_in(rest, -infinity));
    } else if (keyword == "upper") {
      problem_.upper = one_per_variable(numbers_in(rest, infinity));
    } else {
      return false;
    }
    return true;
  }

  bool read_formula(std::string_view keyword, std::string_view rest) {
    if (keyword == "let") {
      parser().define(rest);
    } else if (keyword == "min") {
      objective_ = parser().parse(rest);
    } else if (keyword == "le" || keyword == "eq") {
      (keyword == "le" ? inequalities_ : equalities_).push_back(parser().parse(rest));
    } else {
      return false;
    }
    return true;
  }

  bool read_answer(std::string_view keyword, std::string_view rest) {
    if (keyword != "best" && keyword != "also") return false;
    const Vector values = numbers_in(rest);
    if (keyword == "best" && values.size() > 1) throw InputError("'best' takes one number");
    Vector& minima = problem_.minima;
    minima.insert(keyword == "best" ? minima.begin() : minima.end(), values.begin(), values.end());
    return true;
  }

  bool read_flag(std::string_view keyword, std::string_view rest) {
    if (keyword == "infeasible") {
      problem_.expectation = Expectation::infeasible;
    } else if (keyword == "unbounded") {
      problem_.expectation = Expectation::unbounded;
    } else if (keyword == "no_minimum") {
      problem_.expectation = Expectation::no_minimum;
    } else if (keyword == "no_interior") {
      problem_.has_interior = false;
    } else {
      return false;
    }
    if (!rest.empty()) throw InputError("nothing may follow " + excerpt(keyword));
    return true;
  }

  void check_statements() const {
    for (const char* keyword : {"n", "start", "min"}) {
      if (!seen_.contains(keyword)) throw InputError("no " + excerpt(keyword) + " statement");
    }
    if (seen_.contains("also") && !seen_.contains("best")) throw InputError("'also' without 'best'");
    if (seen_.count("best") + seen_.count("infeasible") + seen_.count("unbounded") +
            seen_.count("no_minimum") >
        1) {
      throw InputError("more than one of 'best', 'infeasible', 'unbounded' and 'no_minimum'");
    }
  }

  void require_size() const {
    if (!parser_) throw InputError("'n' must come before this statement");
  }

  FormulaParser& parser() {
    require_size();
    return *parser_;
  }

  Vector one_per_variable(Vector numbers) const {
    require_size();
    if (std::ssize(numbers) != variables_) {
      throw InputError("expected " + std::to_string(variables_) + " numbers, found " +
                       std::to_string(numbers.size()));
    }
    return numbers;
  }

  Problem problem_;
  int variables_ = 0;
  std::optional<FormulaParser> parser_;
  int objective_ = Node::none;
  std::vector<int> inequalities_;
  std::vector<int> equalities_;
  std::set<std::string> seen_;
};

}  // namespace

Problem parse_problem(std::string_view text, const std::string& path) {
  std::string place = path;
  try {
    if (text.find('\0') != std::string_view::npos) {
      throw InputError("holds zero bytes, as binary and UTF-16 files do; save it as UTF-8");
    }
    if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
    Reader reader(std::filesystem::path(path).stem().string());
    for (int number = 1; !text.empty(); ++number) {
      place = path + ":" + std::to_string(number);
      const std::string_view line = take_line(text);
      const std::string_view statement = trimmed(line.substr(0, line.find('#')));
      if (!statement.empty()) reader.read(statement);
    }
    place = path;
    return reader.finish();
  } catch (const InputError& error) {
    throw InputError(place + ": " + error.what());
  }
}

Problem read_problem(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(path + ": " + std::strerror(errno));
  std::ostringstream text;
  text << file.rdbuf();
  return parse_problem(text.str(), path);
}

}  // namespace n4mcl::benchmark
