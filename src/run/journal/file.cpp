#include "run/journal/file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace n4mcl::run::journal {
namespace {

constexpr mode_t anyone_may_write = 0666;  // Less the user's umask.
constexpr std::int64_t first_chunk = 1024;

[[noreturn]] void fail(const char* what, int error = errno) {
  throw Fault{std::string("cannot be ") + what + ": " + std::generic_category().message(error)};
}

// A system call that a signal interrupts is made again.
template <class Call>
auto retried(const Call& call) {
  auto outcome = call();
  while (outcome < 0 && errno == EINTR) outcome = call();
  return outcome;
}

// A new file survives a crash only once its folder has been written too. Not every file system can be asked.
void synchronise_folder_of(const std::string& path) {
  const int folder = open((path.substr(0, path.rfind('/') + 1) + ".").c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace

// Without O_NONBLOCK, opening a named pipe would wait for ever.
File::File(const std::string& path, Access access)
    : descriptor_(open(path.c_str(),
                       (access == Access::read ? O_RDONLY : O_RDWR | O_CREAT) | O_CLOEXEC | O_NONBLOCK,
                       anyone_may_write)) {
  if (descriptor_ < 0) fail("opened");
  try {
    take(path, access);
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

// A child of the simulator's may share the descriptor, and closing ours would leave it the lock.
File::~File() {
  flock(descriptor_, LOCK_UN);
  close(descriptor_);
}

// Some cluster file systems have no locks. A run goes on without one there.
void File::take(const std::string& path, Access access) {
  if (access == Access::append && flock(descriptor_, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK)
    throw Fault{"is open in another run"};
  struct stat status {};
  if (fstat(descriptor_, &status) < 0) fail("read");
  if (!S_ISREG(status.st_mode)) throw Fault{"is not a regular file"};
  size_ = status.st_size;
  if (access == Access::append && size_ == 0) synchronise_folder_of(path);
}

std::string File::read(Extent extent) const {
  std::string text(std::clamp<std::int64_t>(size_ - extent.offset, 0, extent.size), '\0');
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t count =
        retried([&] { return pread(descriptor_, &text[done], text.size() - done, extent.offset + done); });
    if (count < 0) fail("read");
    if (count == 0) throw Fault{"was cut short by another program"};
    done += count;
  }
  return text;
}

std::string File::read_line(std::int64_t offset) const {
  std::string line;
  for (Extent chunk{offset, first_chunk}; chunk.offset < size_; chunk = {chunk.end(), 2 * chunk.size}) {
    const std::string text = read(chunk);
    const std::size_t newline = text.find('\n');
    if (newline != std::string::npos) return line.append(text, 0, newline + 1);
    line += text;
  }
  return line;
}

void File::truncate(std::int64_t size) {
  if (size < size_ && retried([&] { return ftruncate(descriptor_, size); }) < 0) fail("written");
  size_ = size;
}

void File::append(std::string_view text) {
  try {
    write_durably(text);
  } catch (const Fault&) {
    retried([this] { return ftruncate(descriptor_, size_); });  // If this fails too, the last record is torn.
    throw;
  }
  size_ += static_cast<std::int64_t>(text.size());
}

void File::write_durably(std::string_view text) const {
  // Writing past this limit would raise a signal that ends the program.
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && size_ + text.size() > limit.rlim_cur) fail("written", EFBIG);
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t count =
        retried([&] { return pwrite(descriptor_, &text[done], text.size() - done, size_ + done); });
    if (count <= 0) fail("written", count < 0 ? errno : ENOSPC);
    done += count;
  }
  if (retried([this] { return fsync(descriptor_); }) < 0) fail("written");
}

}  // namespace n4mcl::run::journal
