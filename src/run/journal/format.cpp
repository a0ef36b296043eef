#include "run/journal/format.hpp"

#include <array>
#include <charconv>

#include "core/exchange.hpp"
#include "core/log.hpp"

namespace n4mcl::run::journal {
namespace {

using core::format;

constexpr std::array<std::string_view, 4> kind_names{"values", "gradients", "iterate", "restart"};
constexpr int hexadecimal = 16;

constexpr std::array<std::uint32_t, 256> remainders = [] {
  constexpr std::uint32_t polynomial = 0xedb88320;
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    table[byte] = byte;
    for (int bit = 0; bit < 8; ++bit) table[byte] = (table[byte] >> 1U) ^ ((table[byte] & 1U) * polynomial);
  }
  return table;
}();

// The shortest digits that read back as the same bits, in any locale; nothing for an output never written.
void append(std::string& text, double number) {
  if (number == core::poison) return;
  std::array<char, 32> digits{};
  const double shown = std::isnan(number) ? std::abs(number) : number;
  text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), shown).ptr);
}

void append_list(std::string& text, core::ConstSpan numbers, char separator) {
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (k > 0) text += separator;
    append(text, numbers[k]);
  }
}

// "0 2-5"
void append_ranges(std::string& text, const std::vector<int>& need) {
  const char* separator = "";
  for (int first = 0, count = linalg::length(need); first < count; ++first) {
    if (need[first] == 0) continue;
    int last = first;
    while (last + 1 < count && need[last + 1] != 0) ++last;
    text += last > first ? format("%s%d-%d", separator, first, last) : format("%s%d", separator, first);
    separator = " ";
    first = last;
  }
}

// As in a URL, so that the header is ASCII and no name can break a line or a list.
std::string escaped(std::string_view text) {
  std::string plain;
  for (const unsigned char letter : text) {
    const bool is_plain = letter >= ' ' && letter <= '~' && letter != '%' && letter != ',' && letter != '"';
    plain += is_plain ? std::string(1, static_cast<char>(letter)) : format("%%%02X", letter);
  }
  return plain;
}

bool unescape(std::string_view text, std::string& plain) {
  for (std::size_t k = 0; k < text.size(); ++k) {
    unsigned char letter = text[k];
    if (letter == '%') {
      const char* const digits = text.data() + k + 1;
      if (k + 2 >= text.size() || std::from_chars(digits, digits + 2, letter, hexadecimal).ptr != digits + 2)
        return false;
      k += 2;
    }
    plain += static_cast<char>(letter);
  }
  return true;
}

void append_names(std::string& text, const char* key, const std::vector<std::string>& names) {
  for (std::size_t k = 0; k < names.size(); ++k)
    text += (k == 0 ? format("\n# %s: ", key) : ",") + escaped(names[k]);
}

// Takes what comes before the next separator off the front of the text, and the separator too.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), field.size() + 1));
  return field;
}

template <class Number>
bool parse(std::string_view field, Number& number) {
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), number);
  return error == std::errc() && end == field.data() + field.size();
}

bool parse_output(std::string_view field, double& number) {
  number = core::poison;
  return field.empty() || parse(field, number);
}

bool parse_list(std::string_view text, core::Vector& numbers) {
  while (!text.empty()) {
    if (!parse(take_field(text, ' '), numbers.emplace_back())) return false;
  }
  return true;
}

bool parse_names(std::string_view text, std::vector<std::string>& names) {
  for (auto count = std::ranges::count(text, ',') + 1; count > 0; --count) {
    if (!unescape(take_field(text, ','), names.emplace_back())) return false;
  }
  return true;
}

bool parse_ranges(std::string_view text, std::vector<int>& need) {
  while (!text.empty()) {
    std::string_view range = take_field(text, ' ');
    int first = 0;
    if (!parse(take_field(range, '-'), first)) return false;
    int last = first;
    if ((!range.empty() && !parse(range, last)) || last < first || last >= linalg::length(need)) return false;
    std::fill(need.begin() + first, need.begin() + last + 1, 1);
  }
  return true;
}

bool parse_gradients(std::string_view text, const Header& header, core::Gradients& gradients) {
  int last_variable = 0;
  while (!text.empty()) {
    std::string_view entry = take_field(text, ' ');
    int function = 0;
    int variable = 0;
    double derivative = 0;
    if (!parse(take_field(entry, ':'), function) || !parse(take_field(entry, '='), variable) ||
        !parse_output(entry, derivative) || function < gradients.rows() || function >= header.functions())
      return false;
    for (; gradients.rows() < function; last_variable = 0) gradients.end_row();
    if (variable <= last_variable || variable > header.variables) return false;
    gradients.push((last_variable = variable) - 1, derivative);
  }
  while (gradients.rows() < header.functions()) gradients.end_row();
  return true;
}

}  // namespace

bool Record::is_defined() const {
  for (int function = 0; function < linalg::length(need); ++function) {
    if (need[function] == 0) continue;
    if (kind != Kind::gradients && !core::is_usable(values[function])) return false;
    if (gradients.rows() > 0 && !std::ranges::all_of(gradients[function].values, core::is_usable))
      return false;
  }
  return answer > 0;
}

std::string write_header(const core::Problem& problem, std::string_view label) {
  std::string text(signature);
  text += format("%d\n# label: %s\n# variables: %d\n# inequalities: %d\n# equalities: %d\n# lower: ", version,
                 escaped(label).c_str(), problem.variables, problem.inequalities, problem.equalities);
  append_list(text, problem.lower, ' ');
  text += "\n# upper: ";
  append_list(text, problem.upper, ' ');
  append_names(text, "variable names", problem.variable_names);
  append_names(text, "function names", problem.function_names);
  text += "\nkind,answer,functions";
  for (int variable = 1; variable <= problem.variables; ++variable) text += format(",x%d", variable);
  text += ",f";
  for (int function = 1; function < problem.functions(); ++function) text += format(",c%d", function);
  return text + ",gradients,check\n";
}

bool read_header_line(std::string_view line, Header& header) {
  const std::string_view key = take_field(line, ':');
  if (line.starts_with(' ')) line.remove_prefix(1);
  if (key == "# label") return unescape(line, header.label);
  if (key == "# variables") return parse(line, header.variables);
  if (key == "# inequalities") return parse(line, header.inequalities);
  if (key == "# equalities") return parse(line, header.equalities);
  if (key == "# variable names") return parse_names(line, header.variable_names);
  if (key == "# function names") return parse_names(line, header.function_names);
  if (key == "# lower") return parse_list(line, header.lower);
  return key != "# upper" || parse_list(line, header.upper);
}

std::string write_record(const Record& record) {
  std::string text(kind_names[static_cast<int>(record.kind)]);
  text += format(",%d,", record.answer);
  append_ranges(text, record.need);
  append_list(text += ',', record.x, ',');
  append_list(text += ',', record.values, ',');
  text += ',';
  for (int function = 0; function < record.gradients.rows(); ++function) {
    const linalg::SparseRow row = record.gradients[function];
    for (int k = 0; k < row.size(); ++k) {
      if (text.back() != ',') text += ' ';
      text += std::to_string(function) + ':' + std::to_string(row.indices[k] + 1) + '=';
      append(text, row.values[k]);
    }
  }
  return text + ',';
}

bool read_record(std::string_view text, const Header& header, Record& record) {
  if (std::ranges::count(text, ',') != 4LL + header.variables + header.functions()) return false;
  const auto* const name = std::ranges::find(kind_names, take_field(text, ','));
  if (name == kind_names.end()) return false;
  record.kind = static_cast<Record::Kind>(name - kind_names.begin());
  record.need.assign(header.functions(), 0);
  record.x.resize(header.variables);
  record.values.resize(header.functions());
  record.gradients.clear();
  return parse(take_field(text, ','), record.answer) && record.answer != 0 &&
         parse_ranges(take_field(text, ','), record.need) &&
         std::ranges::all_of(record.x, [&](double& entry) { return parse(take_field(text, ','), entry); }) &&
         linalg::all_finite(record.x) &&
         std::ranges::all_of(record.values,
                             [&](double& value) { return parse_output(take_field(text, ','), value); }) &&
         parse_gradients(take_field(text, ','), header, record.gradients);
}

void Checksum::add(std::string_view text) {
  for (const unsigned char byte : text) state_ = remainders[(state_ ^ byte) & 0xffU] ^ (state_ >> 8U);
}

}  // namespace n4mcl::run::journal
