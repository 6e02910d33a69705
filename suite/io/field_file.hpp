#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

/// A NetCDF file of a problem's fields over time. It grows as `target` + ".partial", which can be
/// read meanwhile, and takes its own name on finish(). Failures throw std::runtime_error.
class FieldFile {
 public:
  /// With `records_kept` above 0, goes on after so many records of an earlier partial file.
  FieldFile(std::filesystem::path target, const Problem& problem,
            const std::string& descriptor_json, const std::string& run_name,
            std::size_t records_kept = 0);

  /// True if the partial file of `target` holds at least so many records, or none are asked for.
  static bool can_resume(const std::filesystem::path& target, std::size_t records);

  /// `values` are all fields, as Problem::to_fields lays them out.
  void append(double time, std::span<const double> values);
  /// Puts the records so far on the disk, as a checkpoint that counts on them needs.
  void sync();
  void finish();

 private:
  /// An open NetCDF file.
  class Handle {
   public:
    Handle() = default;
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { close(); }

    /// Each returns a NetCDF status.
    int create(const std::filesystem::path& path);
    int open(const std::filesystem::path& path, int mode);
    int close();
    [[nodiscard]] int id() const { return id_; }

   private:
    int id_ = -1;
  };

  void define(const Problem& problem, const std::string& descriptor_json,
              const std::string& run_name);
  int define_variable(const std::string& name, std::span<const int> dimensions,
                      const std::string& long_name);
  void set_attribute(int variable, const char* name, const std::string& text);
  void reopen(const Problem& problem);
  void check(int status) const;

  std::filesystem::path target_, partial_;
  Handle file_;
  int time_ = -1;
  std::vector<int> fields_;
  std::vector<std::size_t> shape_;  ///< Of one record of one field: 1, then the axes in reverse.
  std::size_t points_;
  std::size_t records_;
};

}  // namespace apint
