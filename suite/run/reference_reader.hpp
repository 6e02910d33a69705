#pragma once

#include <map>

#include "suite/run/reference.hpp"

namespace apint {

/// Lets rank 0 work by itself with a reference that is spread over all ranks. The others sleep
/// between its requests.
class ReferenceReader {
 public:
  /// Collective, as are its failures. Calls `work` on rank 0.
  static void on_root(const Comm& comm, Reference& reference, Checkpoint& checkpoint,
                      const std::function<void(ReferenceReader&)>& work);

  /// At the end of any slice. Valid until the next call. About ten times a second this also pauses,
  /// and so may throw Stopped.
  ConstModes state(double slice_length, int slice);

 private:
  struct Request {
    enum class Kind { states, pause, end } kind = Kind::end;
    double slice_length = 0;
    int first = 0, last = 0;
  };

  ReferenceReader(const Comm& comm, Reference& reference, Checkpoint& checkpoint)
      : comm_(comm), reference_(reference), checkpoint_(checkpoint) {}
  /// Collective: carries out the request of rank 0, which gets the `states`. False for the end.
  bool serve(Request request, Modes states = {});

  const Comm& comm_;
  Reference& reference_;
  Checkpoint& checkpoint_;
  std::map<std::pair<double, int>, State> blocks_;  ///< By slice length and first slice.
  std::pair<double, int> newest_;
  double next_pause_ = 0;
  bool is_serving_ = false;
};

}  // namespace apint
