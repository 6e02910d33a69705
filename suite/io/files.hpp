#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace apint {

/// A whole file. Throws InputError if it cannot be read or is larger than `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::uintmax_t most_bytes);

/// Creates the folder if need be and tries writing there. Throws InputError if that fails.
void require_writable_folder(const std::filesystem::path& folder);

/// Moves a finished file into place, so that a crash leaves the old file or the new one, whole.
void replace_file(const std::filesystem::path& finished, const std::filesystem::path& target);

/// A file that appears under its name only on commit(). Failures throw std::runtime_error.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::filesystem::path target_, temporary_;
  std::unique_ptr<std::FILE, Close> file_;
};

/// Replaces a file atomically.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Any text as part of a file name: characters other than ASCII letters, digits and "._=+-"
/// become "_", and a checksum is appended if anything changed, so that names stay distinct.
std::string file_stem(std::string_view text);

}  // namespace apint
