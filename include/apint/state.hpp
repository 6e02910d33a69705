#pragma once

#include <complex>
#include <functional>
#include <span>
#include <vector>

namespace apint {

using Complex = std::complex<double>;

/// The solution at one time: for a Problem, its amplitudes in the eigenbasis of L.
using State = std::vector<Complex>;
using Modes = std::span<Complex>;
using ConstModes = std::span<const Complex>;

/// Advances u in place across time slice number `slice`, counted from 0. The outcome must depend
/// on the arguments alone, never on earlier calls.
using Propagator = std::function<void(Modes u, int slice)>;

}  // namespace apint
