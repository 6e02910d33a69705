#include "suite/io/field_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <netcdf.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "suite/io/files.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

/// Absolute, so that the NetCDF library never takes it for a URL.
fs::path partial_path(const fs::path& target) {
  return fs::absolute(target) += ".partial";
}

/// The library cannot shorten a file. In the classic formats the number of records is the
/// big-endian word after the magic number, and readers ignore what lies beyond that record.
bool set_record_count(const fs::path& path, std::size_t records) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  file.seekp(4);
  for (const unsigned shift : {24U, 16U, 8U, 0U}) file.put(static_cast<char>(records >> shift));
  return file.flush().good();
}

}  // namespace

int FieldFile::Handle::create(const fs::path& path) {
  return nc_create(path.c_str(), NC_CLOBBER | NC_64BIT_OFFSET, &id_);
}

int FieldFile::Handle::open(const fs::path& path, int mode) {
  return nc_open(path.c_str(), mode, &id_);
}

int FieldFile::Handle::close() {
  return id_ < 0 ? NC_NOERR : nc_close(std::exchange(id_, -1));
}

FieldFile::FieldFile(fs::path target, const Problem& problem, const std::string& descriptor_json,
                     const std::string& run_name, std::size_t records_kept)
    : target_(std::move(target)),
      partial_(partial_path(target_)),
      shape_{1},
      points_(problem.points()),
      records_(records_kept) {
  for (const Axis& axis : problem.axes) shape_.insert(shape_.begin() + 1, axis.points.size());
  if (records_kept == 0) {
    define(problem, descriptor_json, run_name);
  } else {
    reopen(problem);
  }
}

bool FieldFile::can_resume(const fs::path& target, std::size_t records) {
  if (records == 0) return true;
  Handle file;
  int format = 0;
  int dimension = 0;
  int time = 0;
  std::size_t held = 0;
  if (file.open(partial_path(target), NC_NOWRITE) != NC_NOERR ||
      nc_inq_format(file.id(), &format) != NC_NOERR || format != NC_FORMAT_64BIT_OFFSET ||
      nc_inq_unlimdim(file.id(), &dimension) != NC_NOERR ||
      nc_inq_dimlen(file.id(), dimension, &held) != NC_NOERR || held < records ||
      nc_inq_varid(file.id(), "time", &time) != NC_NOERR) {
    return false;
  }
  // Past the end of a file that was cut short the library reads zeros. The time comes last in a
  // record, so a time that rises shows that its record is whole.
  std::vector<double> times(records);
  const std::size_t first = 0;
  if (nc_get_vara_double(file.id(), time, &first, &records, times.data()) != NC_NOERR) return false;
  return records == 1 || times[records - 1] > times[records - 2];
}

void FieldFile::define(const Problem& problem, const std::string& descriptor_json,
                       const std::string& run_name) {
  check(file_.create(partial_));
  check(nc_set_fill(file_.id(), NC_NOFILL, nullptr));
  set_attribute(NC_GLOBAL, "source", "apint");
  set_attribute(NC_GLOBAL, "run", run_name);
  set_attribute(NC_GLOBAL, "descriptor", descriptor_json);

  std::vector<int> dimensions(1);
  check(nc_def_dim(file_.id(), "time", NC_UNLIMITED, dimensions.data()));
  std::vector<int> coordinates;
  for (const Axis& axis : problem.axes) {
    int dimension = 0;
    check(nc_def_dim(file_.id(), axis.name.c_str(), axis.points.size(), &dimension));
    dimensions.insert(dimensions.begin() + 1, dimension);
    const int coordinate = define_variable(axis.name, {&dimension, 1}, axis.name + " coordinate");
    constexpr std::array directions{"X", "Y", "Z"};
    if (coordinates.size() < directions.size()) {
      set_attribute(coordinate, "axis", directions.at(coordinates.size()));
    }
    coordinates.push_back(coordinate);
  }
  for (const std::string& field : problem.fields) {
    fields_.push_back(define_variable(field, dimensions, field));
  }
  time_ = define_variable("time", {dimensions.data(), 1}, "model time");
  set_attribute(time_, "axis", "T");
  check(nc_enddef(file_.id()));

  for (std::size_t j = 0; j < coordinates.size(); ++j) {
    check(nc_put_var_double(file_.id(), coordinates[j], problem.axes[j].points.data()));
  }
  check(nc_sync(file_.id()));
}

int FieldFile::define_variable(const std::string& name, std::span<const int> dimensions,
                               const std::string& long_name) {
  int variable = 0;
  check(nc_def_var(file_.id(), name.c_str(), NC_DOUBLE, static_cast<int>(dimensions.size()),
                   dimensions.data(), &variable));
  set_attribute(variable, "long_name", long_name);
  set_attribute(variable, "units", "1");
  return variable;
}

void FieldFile::set_attribute(int variable, const char* name, const std::string& text) {
  check(nc_put_att_text(file_.id(), variable, name, text.size(), text.data()));
}

void FieldFile::reopen(const Problem& problem) {
  if (!can_resume(target_, records_) || !set_record_count(partial_, records_)) {
    throw std::runtime_error(
        fmt::format("cannot go on after record {} of {}", records_, partial_.string()));
  }
  check(file_.open(partial_, NC_WRITE));
  check(nc_set_fill(file_.id(), NC_NOFILL, nullptr));
  check(nc_inq_varid(file_.id(), "time", &time_));
  for (const std::string& field : problem.fields) {
    check(nc_inq_varid(file_.id(), field.c_str(), &fields_.emplace_back()));
  }
}

void FieldFile::append(double time, std::span<const double> values) {
  if (values.size() != fields_.size() * points_) {
    throw std::invalid_argument("a record needs a value for each field and grid point");
  }
  std::vector<std::size_t> start(shape_.size());
  start[0] = records_;
  for (std::size_t j = 0; j < fields_.size(); ++j) {
    check(nc_put_vara_double(file_.id(), fields_[j], start.data(), shape_.data(),
                             &values[j * points_]));
  }
  check(nc_put_var1_double(file_.id(), time_, start.data(), &time));
  check(nc_sync(file_.id()));  // Shows the record to readers; it does not wait for the disk.
  ++records_;
}

void FieldFile::sync() {
  const int descriptor = ::open(partial_.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) check(errno);
  const int status = ::fsync(descriptor) == 0 || errno == EINVAL ? NC_NOERR : errno;
  ::close(descriptor);
  check(status);
}

void FieldFile::finish() {
  check(file_.close());
  replace_file(partial_, target_);
}

/// A NetCDF status may also be a value of errno.
void FieldFile::check(int status) const {
  if (status == NC_NOERR) return;
  throw std::runtime_error(
      fmt::format("cannot write {}: {}", partial_.string(), nc_strerror(status)));
}

}  // namespace apint
