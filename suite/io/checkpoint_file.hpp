#pragma once

/// The checkpoint format, which docs/long-runs.md lays out.

#include <boost/crc.hpp>
#include <cstdint>
#include <istream>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "apint/state.hpp"
#include "suite/io/files.hpp"
#include "suite/io/json.hpp"

namespace apint {

inline constexpr std::uint32_t checkpoint_version = 1;

/// A named list of states of one size.
struct CheckpointSection {
  std::string name;
  std::uint64_t states, modes;
};

class CheckpointWriter {
 public:
  CheckpointWriter(const std::filesystem::path& path, const Json& notes,
                   const std::vector<CheckpointSection>& sections);

  /// The states of the sections, in order.
  void write(ConstModes u);
  /// Replaces the old file.
  void commit();

 private:
  void append(std::string_view bytes);

  AtomicFile file_;
  boost::crc_32_type checksum_;
};

class CheckpointReader {
 public:
  /// Checks the whole file. Throws InputError, which starts with `source`, if it is no checkpoint,
  /// is of a newer format or is damaged.
  CheckpointReader(std::unique_ptr<std::istream> in, std::string source);

  [[nodiscard]] const Json& notes() const { return notes_; }

  /// Goes to the start of a section, and throws InputError if there is none of that name and size.
  void seek(const CheckpointSection& section);
  void read(Modes u);

 private:
  [[noreturn]] void refuse(const std::string& cause) const;
  void read_bytes(void* to, std::uint64_t count);
  void verify_checksum(std::uint64_t size);

  std::unique_ptr<std::istream> in_;
  std::string source_;
  Json notes_;
  std::map<std::string, std::pair<CheckpointSection, std::uint64_t>> sections_;  ///< With offsets.
};

}  // namespace apint
