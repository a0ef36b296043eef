// A file of lines that only grows, and that holds each of them durably before the next.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace n4mcl::run::journal {

// What is wrong with a journal, as the rest of a sentence that begins with its name.
struct Fault {
  std::string words;
};

struct Extent {
  std::int64_t offset = 0;
  std::int64_t size = 0;

  std::int64_t end() const { return offset + size; }
};

// Every member throws a Fault if the system refuses.
class File {
 public:
  enum class Access { read, append };

  // To append, it is made if need be, and locked against other runs.
  File(const std::string& path, Access access);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  std::int64_t size() const { return size_; }
  std::string read(Extent extent) const;
  // With its newline, unless the file ends without one.
  std::string read_line(std::int64_t offset) const;

  void truncate(std::int64_t size);
  // All of it, or none.
  void append(std::string_view text);

 private:
  void take(const std::string& path, Access access);
  void write_durably(std::string_view text) const;

  int descriptor_;
  std::int64_t size_ = 0;
};

}  // namespace n4mcl::run::journal
