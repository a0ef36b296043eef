#include "dispatch/matpower/encoding.hpp"

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
constexpr std::string_view utf16_little_mark = "\xFF\xFE";
constexpr std::string_view utf16_big_mark = "\xFE\xFF";
constexpr char beyond_latin1 = '\xBF';
constexpr char dos_end_of_file = '\x1A';

std::string narrowed(std::string_view utf16, bool little_endian) {
  if (utf16.size() % 2 != 0) {
    throw CaseError(CaseError::whole_file, "the file is UTF-16 but ends in the middle of a character");
  }
  std::string text;
  for (size_t at = 0; at < utf16.size(); at += 2) {
    const char low = utf16[little_endian ? at : at + 1];
    const char high = utf16[little_endian ? at + 1 : at];
    text += high == 0 ? low : beyond_latin1;
  }
  return text;
}

std::string decoded(std::string_view bytes) {
  if (bytes.starts_with(utf8_mark)) return std::string(bytes.substr(utf8_mark.size()));
  if (bytes.starts_with(utf16_little_mark)) return narrowed(bytes.substr(utf16_little_mark.size()), true);
  if (bytes.starts_with(utf16_big_mark)) return narrowed(bytes.substr(utf16_big_mark.size()), false);
  // UTF-16 without a mark shows in the first character, which is ASCII.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return narrowed(bytes, bytes[1] == 0);
  return std::string(bytes);
}

}  // namespace

std::string plain_text(std::string_view bytes) {
  std::string source = decoded(bytes);
  if (source.find('\0') != std::string::npos) {
    throw CaseError(CaseError::whole_file,
                    "this is not a text file: it holds a zero byte (if it is a MAT-file, "
                    "write it as a .m file with MATPOWER's savecase)");
  }
  if (source.ends_with(dos_end_of_file)) source.pop_back();

  std::string text;
  text.reserve(source.size() + 1);
  char previous = 0;
  for (const char letter : source) {
    if (letter != '\n' || previous != '\r') text += letter == '\r' ? '\n' : letter;
    previous = letter;
  }
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

}  // namespace n4mcl::dispatch
