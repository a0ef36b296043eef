#include "run/journal/archive.hpp"

#include <bit>
#include <cstring>
#include <utility>

#include "core/exchange.hpp"
#include "core/log.hpp"

namespace n4mcl::run::journal {
namespace {

using core::format;
using Kind = Record::Kind;

// An editor on Windows may have added this, and a carriage return to each line.
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

// Older steps than these were taken far from the end, and more entries than these would swell the run.
constexpr int most_past_iterates = 200;
constexpr std::size_t most_past_entries = 1 << 23;

std::string_view without_ending(std::string_view line) {
  return line.substr(0, line.size() - (line.ends_with("\r\n") ? 2 : 1));
}

bool have_same_bits(core::ConstSpan first, core::ConstSpan second) {
  return std::memcmp(first.data(), second.data(), first.size_bytes()) == 0;
}

// The gradient of a linear function is asked for only once. Such a function is made zero, which has the same
// curvature.
void flatten(const std::vector<int>& is_curved, core::PastIterate& past) {
  const core::Gradients all = std::exchange(past.gradients, {});
  for (int function = 0; function < all.rows(); ++function) {
    past.gradients.append(is_curved[function] != 0 ? all[function] : linalg::SparseRow{});
    if (is_curved[function] == 0) past.sample.values[function] = 0;
  }
}

}  // namespace

std::uint64_t fingerprint(core::ConstSpan x) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  std::uint64_t sum = 0;
  for (const double entry : x) {
    sum = (sum ^ std::bit_cast<std::uint64_t>(entry)) * golden_ratio;
    sum ^= sum >> 32U;
  }
  return sum;
}

Archive::Archive(const std::string& path, File::Access access) : file_(path, access) {
  check_signature();
  scan();
}

void Archive::check_signature() {
  if (file_.read({0, byte_order_mark.size()}) == byte_order_mark) end_ = byte_order_mark.size();
  const std::string beginning = file_.read({end_, signature.size()});
  if (!signature.starts_with(beginning)) throw Fault{"is some other kind of file"};
  const std::string line = file_.read_line(end_);
  if (!line.ends_with('\n')) return;
  const std::string number(without_ending(line).substr(signature.size()));
  if (number != std::to_string(version))
    throw Fault{format("is of version %.20s, and this release reads version %d", number.c_str(), version)};
}

// A kill leaves a last line without its newline. A power cut may also leave zeros in it.
void Archive::scan() {
  for (long long number = 1; end_ < file_.size(); ++number) {
    const std::string line = file_.read_line(end_);
    const auto size = static_cast<std::int64_t>(line.size());
    if (!line.ends_with('\n') || (end_ + size == file_.size() && line.find('\0') != std::string::npos))
      return;
    if (!take_line(without_ending(line), end_))
      throw Fault{format("is damaged at or before line %lld", number)};
    checksum_.add("\n");
    end_ += size;
  }
}

bool Archive::take_line(std::string_view line, std::int64_t offset) {
  if (!has_header_) return take_header_line(line);
  const std::string_view text = line.substr(0, line.rfind(',') + 1);
  checksum_.add(text);
  Record record;
  if (line.substr(text.size()) != checksum_.digits() || !read_record(text, header_, record)) return false;
  checksum_.add(line.substr(text.size()));
  index(record, {offset, static_cast<std::int64_t>(text.size())});
  return true;
}

bool Archive::take_header_line(std::string_view line) {
  checksum_.add(line);
  if (line.starts_with('#')) return read_header_line(line, header_);
  has_header_ = true;
  return line.starts_with("kind,") && header_.variables > 0 &&
         header_.variables == linalg::length(header_.lower) &&
         header_.variables == linalg::length(header_.upper) &&
         std::min(header_.inequalities, header_.equalities) >= 0 &&
         std::ranges::count(line, ',') == 5LL + header_.variables + header_.inequalities + header_.equalities;
}

void Archive::index(const Record& record, Extent extent) {
  if (record.kind == Kind::iterate) {
    iterates_.push_back(extent);
  } else if (record.kind == Kind::restart) {
    restart_point_ = record.x;
    iterates_before_restart_ = iterates();
  } else {
    simulations_.emplace(std::pair(record.kind, fingerprint(record.x)), extent);
  }
}

void Archive::check_beginning(const std::string& header) const {
  if (!has_header_ && !header.starts_with(file_.read({0, file_.size()})))
    throw Fault{"is damaged: its header is incomplete"};
}

void Archive::prepare_to_append(const std::string& header) {
  if (has_header_) return file_.truncate(end_);
  file_.truncate(0);
  end_ = 0;
  checksum_ = {};
  header_ = {};
  for (std::string_view rest = header; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1)) {
    take_header_line(rest.substr(0, rest.find('\n')));
    checksum_.add("\n");
  }
  file_.append(header);
}

void Archive::append(const Record& record) {
  std::string line = write_record(record);
  const Extent extent{file_.size(), static_cast<std::int64_t>(line.size())};
  checksum_.add(line);
  const std::string ending = checksum_.digits() + '\n';
  checksum_.add(ending);
  file_.append(line += ending);
  index(record, extent);
}

Record Archive::read(Extent extent) const {
  Record record;
  if (!read_record(file_.read(extent), header_, record)) throw Fault{"was changed by another program"};
  return record;
}

std::vector<Record> Archive::find(Kind kind, core::ConstSpan x) const {
  std::vector<Record> records;
  const auto [first, last] = simulations_.equal_range({kind, fingerprint(x)});
  for (auto entry = first; entry != last; ++entry) {
    Record record = read(entry->second);
    if (have_same_bits(record.x, x)) records.push_back(std::move(record));
  }
  return records;
}

// Those by differences are in the iterate's own record, and the simulator's in the first usable one at its
// point. There are no rows if there is no such record.
Record Archive::with_gradients(Record iterate) const {
  if (iterate.gradients.entries() > 0) return iterate;
  iterate.gradients.clear();
  for (Record& record : find(Kind::gradients, iterate.x)) {
    if (!record.is_defined()) continue;
    iterate.gradients = record.gradients;
    iterate.need = std::move(record.need);
    break;
  }
  return iterate;
}

core::History Archive::history(const core::Problem& problem, int count) const {
  core::History history;
  std::vector<int> is_always_given(problem.functions(), 1);
  std::size_t entries = 0;
  for (int index = count - 1; index >= std::max(0, count - most_past_iterates) && entries < most_past_entries;
       --index) {
    const Record record = with_gradients(iterate(index));
    if (record.gradients.rows() == 0 || !record.is_defined()) continue;
    core::Sample& sample =
        history.emplace_back(core::PastIterate{core::Sample(problem), record.gradients}).sample;
    sample.x = record.x;
    sample.values = record.values;
    std::ranges::transform(record.values, sample.known.begin(), core::is_usable);
    for (int function = 0; function < problem.functions(); ++function)
      is_always_given[function] &=
          static_cast<int>(record.need[function] != 0 || sample.known[function] == 0);
    entries += record.gradients.entries() + record.x.size() + record.values.size();
  }
  for (core::PastIterate& past : history) flatten(is_always_given, past);
  std::ranges::reverse(history);
  return history;
}

}  // namespace n4mcl::run::journal
