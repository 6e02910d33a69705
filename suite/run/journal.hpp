#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

#include "libcore/serial_solve.hpp"
#include "libcore/trajectory.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/io/checkpoint_file.hpp"
#include "suite/run/notes.hpp"
#include "suite/run/progress.hpp"

namespace apint {

/// What the work on one descriptor has achieved so far: notes, and the trajectories in use. With a
/// checkpoint folder it starts from the file there and keeps that up to date.
///
/// A stage of work looks for its own notes, restores its trajectories if it finds them, and pauses
/// regularly. All members but notes() are collective.
class Journal {
 public:
  /// Throws for a checkpoint that is damaged or belongs to another descriptor.
  Journal(const Comm& comm, const Descriptor& descriptor, const FullRegistry& registry,
          const ExperimentOptions& options, Progress& progress);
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
  Notes& notes() { return notes_; }
  [[nodiscard]] const Comm& comm() const { return comm_; }
  [[nodiscard]] bool is_saved() const { return !path_.empty(); }
  [[nodiscard]] bool is_resumed() const { return is_resumed_; }
  [[nodiscard]] double interval() const { return interval_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Saves if a save is `due` or the interval is over, after `refresh` has updated the notes.
  /// Once any rank is asked to stop, it saves and throws.
  void pause(bool due, const std::function<void()>& refresh = {});

 private:
  void open(const Descriptor& descriptor, const FullRegistry& registry);
  void save();

  const Comm& comm_;
  Progress& progress_;
  std::filesystem::path path_;
  double interval_;
  Notes notes_;
  std::map<std::string, const Trajectory*> trajectories_;
  std::optional<CheckpointReader> reader_;  ///< On rank 0, until the first save.
  bool is_resumed_ = false;
  double next_save_;
};

/// The state of a serial solve, kept in the journal under a name. It starts from `initial` unless
/// `saved` is what refresh() once returned.
class SavedMarch {
 public:
  SavedMarch(Journal& journal, const std::optional<MarchNotes>& saved, const std::string& name,
             State initial);

  /// Brings the copy in the checkpoint up to date, and returns the notes to restore it from.
  MarchNotes refresh();

  SerialState state;

 private:
  Trajectory copy_;
  Journal::Entry entry_;
};

}  // namespace apint
