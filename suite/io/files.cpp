#include "suite/io/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <boost/crc.hpp>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>

#include "libcore/errors.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const fs::path& path) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), std::strerror(errno)));
}

bool flush_to_disk(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool flushed = ::fsync(descriptor) == 0 || errno == EINVAL;
  ::close(descriptor);
  return flushed;
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

/// Temporary names differ between processes and machines, which may write the same target.
std::string temporary_prefix(const fs::path& target) {
  std::array<char, 256> host{};
  ::gethostname(host.data(), host.size() - 1);
  return fmt::format(".{}.tmp-{}-", target.filename().string(),
                     file_stem(host.data()).substr(0, 40));
}

/// Removes what killed processes on this machine left half written for `target`.
void remove_abandoned_temporaries(const fs::path& target) {
  const std::string prefix = temporary_prefix(target);
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(target), ignored)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with(prefix)) continue;
    const int writer = std::atoi(name.c_str() + prefix.size());
    if (writer > 0 && ::kill(writer, 0) != 0 && errno == ESRCH) fs::remove(entry.path(), ignored);
  }
}

}  // namespace

std::string read_file(const fs::path& path, std::uintmax_t most_bytes) {
  std::error_code error;
  if (fs::is_directory(path, error)) {
    throw InputError(fmt::format("{}: expected a file, found a folder", path.string()));
  }
  std::ifstream in(path, std::ios::binary);
  if (!in)
    throw InputError(fmt::format("{}: cannot read: {}", path.string(), std::strerror(errno)));
  const auto refuse_above_limit = [&](std::uintmax_t size) {
    if (size <= most_bytes) return;
    throw InputError(fmt::format("{}: the file has {} MiB or more, and the limit is {} MiB",
                                 path.string(), size >> 20U, most_bytes >> 20U));
  };
  if (const auto size = fs::file_size(path, error); !error) refuse_above_limit(size);
  std::string content;
  std::array<char, 65536> chunk{};
  while (in.read(chunk.data(), chunk.size()) || in.gcount() > 0) {
    content.append(chunk.data(), static_cast<std::size_t>(in.gcount()));
    refuse_above_limit(content.size());  // A pipe has no size to ask for.
  }
  if (in.bad()) throw InputError(fmt::format("{}: reading failed", path.string()));
  return content;
}

void require_writable_folder(const fs::path& folder) {
  try {
    fs::create_directories(folder);
    AtomicFile probe(folder / "probe");
    probe.write(std::string(8192, ' '));  // More than is buffered, so that a full disk shows.
  } catch (const fs::filesystem_error& error) {
    throw InputError(
        fmt::format("cannot write to the folder {}: {}", folder.string(), error.code().message()));
  } catch (const std::runtime_error& error) {
    const std::string_view what = error.what();
    throw InputError(fmt::format("cannot write to the folder {}{}", folder.string(),
                                 what.substr(what.rfind(':'))));
  }
}

void replace_file(const fs::path& finished, const fs::path& target) {
  if (!flush_to_disk(finished) || std::rename(finished.c_str(), target.c_str()) != 0) {
    fail_to_write(target);
  }
  flush_to_disk(folder_of(target));  // Some file systems cannot; the file is whole either way.
}

AtomicFile::AtomicFile(fs::path target)
    : target_(std::move(target)),
      temporary_(folder_of(target_) / (temporary_prefix(target_) + std::to_string(::getpid()))) {
  remove_abandoned_temporaries(target_);
  file_.reset(std::fopen(temporary_.c_str(), "wbe"));
  if (!file_) fail_to_write(target_);
}

AtomicFile::~AtomicFile() {
  file_.reset();
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void AtomicFile::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
    fail_to_write(target_);
  }
}

void AtomicFile::commit() {
  if (std::fclose(file_.release()) != 0) fail_to_write(target_);
  replace_file(temporary_, target_);
}

void write_file(const fs::path& path, std::string_view content) {
  AtomicFile file(path);
  file.write(content);
  file.commit();
}

std::string file_stem(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string stem(text.substr(0, longest));
  for (char& c : stem) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (!plain && std::string_view("._=+-").find(c) == std::string_view::npos) c = '_';
  }
  if (!stem.empty() && std::string_view(".-+=").find(stem[0]) != std::string_view::npos) {
    stem[0] = '_';
  }
  if (stem == text && !stem.empty()) return stem;
  boost::crc_32_type checksum;
  checksum.process_bytes(text.data(), text.size());
  return fmt::format("{}-{:08x}", stem, checksum.checksum());
}

}  // namespace apint
