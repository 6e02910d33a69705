#include "suite/io/checkpoint_file.hpp"

#include <fmt/format.h>

#include <bit>

#include "libcore/errors.hpp"
#include "suite/io/document.hpp"

namespace apint {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

constexpr std::string_view checkpoint_magic = "APINTCKP";
constexpr std::uint64_t checkpoint_prefix = 8 + 4 + 8;

template <class T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

}  // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path& path, const Json& notes,
                                   const std::vector<CheckpointSection>& sections)
    : file_(path) {
  Json list = Json::array();
  for (const CheckpointSection& section : sections) {
    list.push_back({{"name", section.name}, {"states", section.states}, {"modes", section.modes}});
  }
  const std::string header =
      fmt::format(R"({{"sections":{},"notes":{}}})", list.dump(), notes.dump());
  append(checkpoint_magic);
  append(bytes_of(checkpoint_version));
  append(bytes_of(std::uint64_t{header.size()}));
  append(header);
}

void CheckpointWriter::append(std::string_view bytes) {
  checksum_.process_bytes(bytes.data(), bytes.size());
  file_.write(bytes);
}

void CheckpointWriter::write(ConstModes u) {
  append({reinterpret_cast<const char*>(u.data()), u.size_bytes()});
}

void CheckpointWriter::commit() {
  file_.write(bytes_of(std::uint32_t{checksum_.checksum()}));
  file_.commit();
}

CheckpointReader::CheckpointReader(std::unique_ptr<std::istream> in, std::string source)
    : in_(std::move(in)), source_(std::move(source)) {
  const std::streamoff end = in_->seekg(0, std::ios::end).tellg();
  if (end < 0) refuse("cannot be read");
  const auto size = static_cast<std::uint64_t>(end);
  if (size < checkpoint_prefix + 4) refuse("is damaged: it is too short");
  std::string magic(checkpoint_magic.size(), ' ');
  std::uint32_t version = 0;
  std::uint64_t header_size = 0;
  in_->seekg(0);
  read_bytes(magic.data(), magic.size());
  read_bytes(&version, sizeof version);
  read_bytes(&header_size, sizeof header_size);
  if (magic != checkpoint_magic) refuse("is damaged, or was not written by apint");
  if (version != checkpoint_version) {
    refuse(fmt::format("has format {}, and this apint reads format {}: it is newer, or damaged",
                       version, checkpoint_version));
  }
  verify_checksum(size);

  const std::uint64_t data_end = size - 4;
  if (header_size > data_end - checkpoint_prefix) refuse("is damaged: its header is too long");
  std::string header(header_size, ' ');
  in_->seekg(checkpoint_prefix);
  read_bytes(header.data(), header.size());
  Json root = parse_document(header, source_).root;
  if (!member(root, "notes").is_object() || !member(root, "sections").is_array())
    refuse("is damaged: its header is incomplete");
  std::uint64_t offset = checkpoint_prefix + header_size;
  for (const Json& entry : member(root, "sections")) {
    const Json& states = member(entry, "states");
    const Json& modes = member(entry, "modes");
    const std::uint64_t values_left = (data_end - offset) / sizeof(Complex);
    if (!states.is_number_unsigned() || !modes.is_number_unsigned() || modes == 0 ||
        states.get<std::uint64_t>() > values_left / modes.get<std::uint64_t>()) {
      refuse("is damaged: a section does not fit the file");
    }
    const CheckpointSection section{text_member(entry, "name"), states.get<std::uint64_t>(),
                                    modes.get<std::uint64_t>()};
    sections_[section.name] = {section, offset};
    offset += section.states * section.modes * sizeof(Complex);
  }
  if (offset != data_end) refuse("is damaged: its sections do not fill the file");
  notes_ = std::move(root["notes"]);
}

void CheckpointReader::verify_checksum(std::uint64_t size) {
  boost::crc_32_type checksum;
  std::string chunk(1U << 16U, ' ');
  in_->seekg(0);
  for (std::uint64_t left = size - 4; left > 0;) {
    const std::uint64_t count = std::min<std::uint64_t>(left, chunk.size());
    read_bytes(chunk.data(), count);
    checksum.process_bytes(chunk.data(), count);
    left -= count;
  }
  std::uint32_t stored = 0;
  read_bytes(&stored, sizeof stored);
  if (stored != checksum.checksum()) refuse("is damaged: its checksum is wrong");
}

void CheckpointReader::seek(const CheckpointSection& section) {
  const auto found = sections_.find(section.name);
  if (found == sections_.end() || found->second.first.states != section.states ||
      found->second.first.modes != section.modes) {
    refuse(fmt::format("has no section \"{}\" of {} states of {} modes", section.name,
                       section.states, section.modes));
  }
  in_->seekg(static_cast<std::streamoff>(found->second.second));
}

void CheckpointReader::read(Modes u) {
  read_bytes(u.data(), u.size_bytes());
}

void CheckpointReader::read_bytes(void* to, std::uint64_t count) {
  if (!in_->read(static_cast<char*>(to), static_cast<std::streamsize>(count)))
    refuse("cannot be read");
}

void CheckpointReader::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: the checkpoint {}", source_, cause));
}

}  // namespace apint
