#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "suite/io/files.hpp"
#include "suite/io/markup.hpp"
#include "suite/limits.hpp"
#include "suite/present/figure.hpp"

extern "C" char** environ;  // NOLINT(*-non-const-global-variables): macOS declares none.

namespace apint::present {
namespace {

namespace fs = std::filesystem;

class DrawingFolder {
 public:
  DrawingFolder() {
    std::string name = (fs::temp_directory_path() / "apint-figure-XXXXXX").string();
    if (::mkdtemp(name.data()) == nullptr) {
      throw std::runtime_error(fmt::format("cannot create {}: {}", name, std::strerror(errno)));
    }
    path_ = name;
  }
  DrawingFolder(const DrawingFolder&) = delete;
  DrawingFolder& operator=(const DrawingFolder&) = delete;
  ~DrawingFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

  /// Not through write_file(): scratch files need not wait for the disk.
  void add(const std::string& name, const std::string& content) const {
    if (!(std::ofstream(path_ / name, std::ios::binary) << content << std::flush)) {
      throw std::runtime_error(fmt::format("cannot write {}", (path_ / name).string()));
    }
  }

 private:
  fs::path path_;
};

/// Returns whether gnuplot ended well. What it printed is then in the file "log".
bool run_gnuplot(const fs::path& folder, std::string script) {
  std::string program = "gnuplot";
  std::string no_settings = "--default-settings";
  std::string evaluate = "-e";
  std::string enter = "cd " + gnuplot_text(folder.string());
  const std::array<char*, 6> arguments{program.data(), no_settings.data(), evaluate.data(),
                                       enter.data(),   script.data(),      nullptr};
  const fs::path log = folder / "log";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int error =
      ::posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT || error == EACCES) throw GnuplotMissing();
  if (error != 0) {
    throw std::runtime_error(fmt::format("cannot start gnuplot: {}", std::strerror(error)));
  }
  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return false;
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

GnuplotMissing::GnuplotMissing()
    : std::runtime_error(
          "figures need gnuplot, which is not on the PATH; install it, on Debian or Ubuntu with "
          "`sudo apt-get install gnuplot-nox`") {}

std::string draw_figure(const FigureSource& source, const std::string& stem,
                        const std::string& format) {
  const DrawingFolder folder;
  folder.add(stem + ".gp", source.script);
  folder.add(stem + ".dat", source.data);
  const fs::path picture = folder.path() / (stem + "." + format);
  if (!run_gnuplot(folder.path(), stem + ".gp") || !fs::exists(picture)) {
    throw std::runtime_error(fmt::format("gnuplot could not draw {}.{}:\n{}", stem, format,
                                         read_file(folder.path() / "log", limits::file_bytes)));
  }
  return read_file(picture, limits::file_bytes);
}

}  // namespace apint::present
