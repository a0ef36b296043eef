#include "journal_names.hpp"

#include <algorithm>
#include <climits>
#include <string_view>

#include "core/log.hpp"
#include "entries.hpp"

namespace n4mcl::fortran {

using core::format;

std::string check_journal_names(WorkArray<int> iz) {
  long long end = work_size;
  for (const int slot : {iz_journal_length, iz_label_length, iz_earlier_length}) {
    if (iz(slot) < 0) return format("IZ(%d) = %d is no length; N4MCLJ sets it", slot, iz(slot));
    end += iz(slot);
  }
  if (end > iz.size)
    return format("NIZ = %d: IZ must have %lld entries, to hold the texts of N4MCLJ from IZ(%d) on", iz.size,
                  end, iz_first_letter);
  for (int slot = iz_first_letter; slot <= end; ++slot) {
    if (iz(slot) < 1 || iz(slot) > UCHAR_MAX)
      return format("IZ(%d) = %d is no letter; N4MCLJ sets it", slot, iz(slot));
  }
  return {};
}

void read_journal_names(WorkArray<int> iz, core::Settings& settings) {
  int slot = iz_first_letter;
  const auto take = [&](int length) {
    std::string text;
    for (; length > 0; --length) text += static_cast<char>(iz(slot++));
    return text;
  };
  settings.journal = take(iz(iz_journal_length));
  settings.label = take(iz(iz_label_length));
  settings.earlier_journal = take(iz(iz_earlier_length));
}

}  // namespace n4mcl::fortran

// What does not fit is left out, and the entry that reads the lengths then refuses the call.
void n4mclj_(const char* journal, const char* label, const char* earlier, int* iz, const int* niz,
             std::size_t journal_length, std::size_t label_length, std::size_t earlier_length) {
  using namespace n4mcl::fortran;
  const WorkArray<int> work{iz, *niz};
  if (!work.is_long_enough()) return;
  int slot = iz_first_letter;
  const auto put = [&](std::string_view text, int length_slot) {
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    work(length_slot) = static_cast<int>(text.size());
    for (const unsigned char letter : text) {
      if (slot <= work.size) work(slot++) = letter;
    }
  };
  put({journal, journal_length}, iz_journal_length);
  put({label, label_length}, iz_label_length);
  put({earlier, earlier_length}, iz_earlier_length);
}
