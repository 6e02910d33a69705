#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

#include "libcore/march.hpp"
#include "libcore/trajectory.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/io/checkpoint_file.hpp"

namespace apint {

struct CheckpointOptions {
  std::optional<std::filesystem::path> folder{};
  double interval = 5;  ///< Seconds.
};

/// What the work on one descriptor has achieved so far: notes, and the trajectories in use. With a
/// checkpoint folder it starts from the file there and keeps that up to date.
///
/// A stage of work looks for its own notes, restores its trajectories if it finds them, and pauses
/// regularly. All members but notes() are collective.
class Journal {
 public:
  /// Throws for a checkpoint that is damaged or belongs to another descriptor.
  Journal(const Comm& comm, const Descriptor& descriptor, const Registry& registry,
          CheckpointOptions options);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() = default;

  /// Keeps a trajectory in the checkpoints for as long as it lives.
  class Entry {
   public:
    /// With `restore`, first fills the trajectory from the checkpoint.
    Entry(Journal& journal, std::string name, Trajectory& trajectory, bool restore);
    Entry(const Entry&) = delete;
    Entry& operator=(const Entry&) = delete;
    ~Entry() { journal_.trajectories_.erase(name_); }

   private:
    Journal& journal_;
    std::string name_;
  };

  /// Rank 0's are saved, and all ranks start from those.
  Json& notes() { return notes_; }
  [[nodiscard]] const Comm& comm() const { return comm_; }
  [[nodiscard]] bool is_saved() const { return options_.folder.has_value(); }
  [[nodiscard]] bool is_resumed() const { return is_resumed_; }
  [[nodiscard]] double interval() const { return options_.interval; }
  [[nodiscard]] std::filesystem::path path() const;

  /// Saves if a save is `due` or the interval is over, after `refresh` has updated the notes.
  /// After a signal it saves and throws.
  void pause(bool due, const std::function<void()>& refresh = {});

 private:
  void open(const Descriptor& descriptor, const Registry& registry);
  void save();

  const Comm& comm_;
  std::string name_;
  CheckpointOptions options_;
  Json notes_;
  std::map<std::string, const Trajectory*> trajectories_;
  std::optional<CheckpointReader> reader_;  ///< On rank 0, until the first save.
  bool is_resumed_ = false;
  double next_save_;
};

/// The state of a serial solve, kept in the journal under a name. It starts from `initial` unless
/// `saved` is what refresh() once returned.
class SavedMarch {
 public:
  SavedMarch(Journal& journal, const Json& saved, const std::string& name, State initial);

  /// Brings the copy in the checkpoint up to date, and returns the notes to restore it from.
  Json refresh();

  MarchState state;

 private:
  Trajectory copy_;
  Journal::Entry entry_;
};

/// Thrown, as a failure of all ranks, after a signal.
inline constexpr const char* stopped_by_signal = "stopped by a signal";

}  // namespace apint
