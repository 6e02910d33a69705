#include "simulation/cluster.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "apint/state.hpp"

extern "C" char** environ;  // NOLINT(*-non-const-global-variables): macOS declares none.

namespace apint {
namespace {

constexpr const char* host_speed = "1Gf";

/// A message crosses two links: its sender's and its receiver's.
std::string platform(int hosts, double latency) {
  return fmt::format(R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="host-" suffix="" radical="0-{}" speed="{}" bw="{}bps" lat="{}s"
           sharing_policy="SPLITDUPLEX"/>
</platform>
)",
                     hosts - 1, host_speed, Cluster::bandwidth, latency / 2);
}

void execute(std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t child = 0;
  if (const int error =
          ::posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments.data(), environ)) {
    throw std::runtime_error(fmt::format("cannot start {}: {}", words[0], std::strerror(error)));
  }
  int status = 0;
  if (::waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(fmt::format("this failed: {}", fmt::join(words, " ")));
  }
}

}  // namespace

Cluster::Cluster(const std::filesystem::path& folder, int hosts, double latency) : folder_(folder) {
  require_writable_folder(folder);
  write_file(folder / "platform.xml", platform(hosts, latency));
  std::string names;
  for (int host = 0; host < hosts; ++host) names += fmt::format("host-{}\n", host);
  write_file(folder / "hosts.txt", names);

  const Job job{.ping_pong = {1, 100, 1U << 16U}};
  const std::vector<double> seconds = run(job, 2).messages;
  for (std::size_t j = 0; j < job.ping_pong.size(); ++j) {
    const std::size_t bytes = job.ping_pong[j] * sizeof(Complex);
    const double wanted = latency + 8 * static_cast<double>(bytes) / bandwidth;
    if (std::abs(seconds.at(j) / wanted - 1) <= 0.01) continue;
    throw std::runtime_error(fmt::format("a simulated message of {} bytes takes {} s, not {} s",
                                         bytes, seconds[j], wanted));
  }
}

Named<std::string> Cluster::options(bool times_computation) {
  return {{"smpi/lat-factor", "0:1"},  // The defaults imitate one Ethernet cluster.
          {"smpi/bw-factor", "0:1"},
          {"network/crosstraffic", "0"},
          {"surf/precision", "1e-13"},
          {"smpi/simulate-computation", times_computation ? "yes" : "no"},
          {"smpi/host-speed", host_speed},  // A second here is a second on a simulated host.
          {"smpi/cpu-threshold", "0"},      // No computation is too short to count.
          {"smpi/wtime", "0"},
          {"smpi/privatization", "no"}};
}

JobReport Cluster::run(const Job& job, int ranks) const {
  const std::filesystem::path job_file = folder_ / "job.json";
  const std::filesystem::path report_file = folder_ / "report.json";
  save(job, job_file);
  std::filesystem::remove(report_file);
  std::vector<std::string> command{APINT_SMPIRUN,
                                   "-np",
                                   std::to_string(ranks),
                                   "-platform",
                                   folder_ / "platform.xml",
                                   "-hostfile",
                                   folder_ / "hosts.txt",
                                   "--log=root.thresh:warning"};
  for (const auto& option : options(job.descriptor && !job.charges)) {
    command.push_back(fmt::format("--cfg={}:{}", option.first, option.second));
  }
  command.insert(command.end(), {APINT_SIMULATED_RANKS, job_file, report_file});
  execute(std::move(command));
  return load<JobReport>(report_file);
}

}  // namespace apint
