#include "suite/run/provenance.hpp"

#include <fftw3.h>
#include <fmt/format.h>
#include <mpi.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/crc.hpp>
#include <boost/version.hpp>
#include <ctime>
#include <fstream>
#include <tuple>

#include "libcore/errors.hpp"
#include "suite/run/build_info.hpp"

namespace apint {
namespace {

/// What /proc/cpuinfo says of the first processor under a key; empty if nothing.
std::string cpu_info(const std::string& key) {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with(key + "\t") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return {};
}

std::string processor_name(const utsname& system) {
  const std::string name = cpu_info("model name");
  return name.empty() ? system.machine : name;
}

/// Virtual machines give one name, such as "AMD EPYC", to processors of many generations.
std::string processor_model() {
  const std::string family = cpu_info("cpu family");
  if (family.empty()) return {};
  const std::string flags = cpu_info("flags");
  const auto has = [&](const char* flag) { return flags.find(flag) != std::string::npos; };
  const char* vectors = has("avx512f") ? ", AVX-512" : has("avx2") ? ", AVX2" : "";
  return fmt::format("family {}, model {}{}", family, cpu_info("model"), vectors);
}

std::string mpi_name() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  std::string name = text.data();
  std::replace(name.begin(), name.end(), '\t', ' ');
  return name.substr(0, name.find_first_of(",\n"));
}

std::string date_in_utc() {
  const std::time_t time = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", ::gmtime_r(&time, &parts));
  return text.data();
}

}  // namespace

Provenance provenance(const Comm& comm) {
  const BuildInfo build = build_info();
  utsname system{};
  ::uname(&system);
  const std::string cpu = processor_name(system);
  // Like nodes of a cluster differ in their names alone, and their seconds can be compared.
  const std::string identity =
      fmt::format("{} {} {}", cpu, system.machine, ::sysconf(_SC_NPROCESSORS_CONF));
  boost::crc_32_type machine;
  machine.process_bytes(identity.data(), identity.size());
  return {.version = std::string(build.version),
          .commit = build.commit.empty() ? std::nullopt : std::optional(std::string(build.commit)),
          .compiler = std::string(build.compiler),
          .flags = std::string(build.flags),
          .libraries = {{"fftw", std::string(fftw_version)},
                        {"mpi", mpi_name()},
                        {"boost",
                         fmt::format("{}.{}", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000)},
                        {"eigen", std::string(build.eigen)},
                        {"nlohmann_json",
                         fmt::format("{}.{}.{}", NLOHMANN_JSON_VERSION_MAJOR,
                                     NLOHMANN_JSON_VERSION_MINOR, NLOHMANN_JSON_VERSION_PATCH)},
                        {"netcdf", std::string(build.netcdf)}},
          .cpu = cpu,
          .machine = fmt::format("{:08x}", machine.checksum()),
          .date = date_in_utc(),
          .cores = comm.cores_on_node(),
          .ranks = comm.size(),
          .cpu_model = processor_model()};
}

void require_one_build(const Comm& comm) {
  const std::string_view own = build_info().flags;
  std::string first(own);
  comm.broadcast(first);
  comm.together([&] {
    if (own == first) return;
    throw InputError(fmt::format(
        "rank 0 runs code built with \"{}\" and rank {} with \"{}\". Use like nodes, or hide the "
        "wider instructions, as with GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F",
        first, comm.rank(), own));
  });
}

bool is_same_build(const Provenance& a, const Provenance& b) {
  const auto build = [](const Provenance& p) {
    return std::tie(p.version, p.commit, p.compiler, p.flags, p.libraries, p.cpu);
  };
  return build(a) == build(b);
}

}  // namespace apint
