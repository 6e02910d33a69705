#pragma once

/// What passes, as files, between the program that starts a simulation and its ranks.

#include <filesystem>
#include <vector>

#include "suite/io/document.hpp"
#include "suite/io/files.hpp"
#include "suite/result/codec.hpp"

namespace apint {

/// Seconds by which each piece of work advances a simulated clock.
struct Charges {
  std::vector<double> fine_batch{};  ///< By grade.
  double coarse_slice = 0, driver_slice = 0, update = 0;

  static void keys(auto& s, auto& key) {
    key("fine_batch", s.fine_batch, "The mean batch of fine solves.");
    key("coarse_slice", s.coarse_slice, "A coarse solve with its correction.");
    key("driver_slice", s.driver_slice, "The rest of the driver's work, for each coarse solve.");
    key("update", s.update, "The distance between two iterates.");
  }
};

/// Either a ping-pong or a run.
struct Job {
  std::vector<std::size_t> ping_pong{};
  Verbatim descriptor{};
  std::size_t run = 0;
  std::optional<Charges> charges{};

  static void keys(auto& s, auto& key) {
    key("ping_pong", s.ping_pong, "The modes in each message to time.");
    key("descriptor", s.descriptor, "Of a result.");
    key("run", s.run, "The position of a run in it.");
    key("charges", s.charges, "Without them, the simulator times the computation.");
  }
};

struct JobReport {
  std::vector<double> messages{};
  double wall = 0, fine_seconds = 0;
  std::vector<double> updates{}, final_state{};

  static void keys(auto& s, auto& key) {
    key("messages", s.messages, "Seconds for each message of a ping-pong.");
    key("wall", s.wall, "Of the run.");
    key("fine_seconds", s.fine_seconds, "In the fine solver, over all ranks.");
    key("updates", s.updates, "From iteration 1.");
    key("final_state", s.final_state, "One field after another.");
  }
};

template <class T>
void save(const T& value, const std::filesystem::path& path) {
  write_file(path, format_json(codec::encode(value)));
}

template <class T>
T load(const std::filesystem::path& path) {
  T value;
  codec::decode(read_document(path).root, {}, value);
  return value;
}

}  // namespace apint
