// The records of a journal file: checked and indexed when it is opened, and read again when they are wanted,
// so that a long journal takes little memory.
#pragma once

#include <map>

#include "core/history.hpp"
#include "run/journal/file.hpp"
#include "run/journal/format.hpp"

namespace n4mcl::run::journal {

// Equal for points of the same bits.
std::uint64_t fingerprint(core::ConstSpan x);

// Every member may throw a Fault.
class Archive {
 public:
  // Changes nothing in the file.
  Archive(const std::string& path, File::Access access);

  // Null if the file is empty, or was cut off within its header.
  const Header* header() const { return has_header_ ? &header_ : nullptr; }
  // A file without a whole header must hold the beginning of this one.
  void check_beginning(const std::string& header) const;
  // Drops a torn end, and writes the header if there is none.
  void prepare_to_append(const std::string& header);
  void append(const Record& record);

  // The simulations of one kind at this point, oldest first.
  std::vector<Record> find(Record::Kind kind, core::ConstSpan x) const;
  int simulations() const { return static_cast<int>(simulations_.size()); }

  int iterates() const { return linalg::length(iterates_); }
  Record iterate(int index) const { return read(iterates_[index]); }
  // The last restart's point, or nothing; and the number of iterates before it.
  const core::Vector& restart_point() const { return restart_point_; }
  int iterates_before_restart() const { return iterates_before_restart_; }
  // The latest of the first `count` iterates that have gradients, for a problem of the same sizes.
  core::History history(const core::Problem& problem, int count) const;

 private:
  void check_signature();
  void scan();
  bool take_line(std::string_view line, std::int64_t offset);
  bool take_header_line(std::string_view line);
  void index(const Record& record, Extent extent);
  Record read(Extent extent) const;
  Record with_gradients(Record iterate) const;

  File file_;
  Header header_;
  bool has_header_ = false;
  std::int64_t end_ = 0;  // Of the last sound line.
  Checksum checksum_;     // Up to there.
  std::multimap<std::pair<Record::Kind, std::uint64_t>, Extent> simulations_;
  std::vector<Extent> iterates_;
  core::Vector restart_point_;
  int iterates_before_restart_ = 0;
};

}  // namespace n4mcl::run::journal
