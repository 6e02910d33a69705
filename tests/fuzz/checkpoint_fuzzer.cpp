#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "libcore/errors.hpp"
#include "suite/io/checkpoint_file.hpp"
#include "suite/io/document.hpp"
#include "suite/run/saved_work.hpp"

namespace apint {
namespace {

/// The input is a header, a zero byte and the states. Mutations would never find the right length
/// and checksum, so they are added here.
std::string sealed(std::string_view header, std::string_view states) {
  std::string file = "APINTCKP";
  const auto append = [&](auto number) {
    file.append(reinterpret_cast<const char*>(&number), sizeof number);
  };
  append(checkpoint_version);
  append(std::uint64_t{header.size()});
  file.append(header).append(states);
  boost::crc_32_type checksum;
  checksum.process_bytes(file.data(), file.size());
  append(std::uint32_t{checksum.checksum()});
  return file;
}

std::optional<CheckpointReader> opened(const std::string& file) {
  try {
    return CheckpointReader(std::make_unique<std::istringstream>(file), "checkpoint");
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// SavedWork are refused, or can be written and read again.
void read_notes(const Json& json) {
  SavedWork notes;
  try {
    notes = saved_work_from(json, "checkpoint");
  } catch (const InputError&) {
    return;
  }
  saved_work_from(json_of(notes), "checkpoint");
}

/// The last section that an accepted file declares can be read to its end.
void read_last_section(CheckpointReader& reader, std::string_view header) {
  const Json sections = member(parse_document(header, "header").root, "sections");
  if (sections.empty()) return;
  const Json& last = sections.back();
  const CheckpointSection section{text_member(last, "name"), last.at("states"), last.at("modes")};
  reader.seek(section);
  for (std::uint64_t j = 0; j < section.states; ++j) {
    State u(section.modes);
    reader.read(u);
  }
}

}  // namespace
}  // namespace apint

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  apint::opened(bytes);
  const std::string header = bytes.substr(0, bytes.find('\0'));
  std::string file = apint::sealed(header, bytes.substr(std::min(header.size() + 1, size)));
  auto reader = apint::opened(file);
  if (!reader) return 0;
  apint::read_last_section(*reader, header);
  apint::read_notes(reader->notes());
  file[size * 31 % file.size()] ^= 1;
  if (apint::opened(file)) std::abort();  // One changed bit always shows.
  return 0;
}
