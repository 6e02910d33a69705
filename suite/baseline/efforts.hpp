#pragma once

/// From the errors of a trial to the efforts of the next.

#include "suite/baseline/trials.hpp"

namespace apint::baseline {

/// The least effort that is accurate enough is found to this factor.
constexpr double effort_precision = 1.02;

/// By how much the effort must grow for an error to become the target.
double growth_for(double error, double target, int order);

Efforts all_equal(double effort);
Efforts scaled(Efforts efforts, double factor, Slices part = {0, stretches});

/// The efforts of the whole steps that a trial made. An empty stretch is like the one before it.
Efforts efforts_made(const Trial& trial, const Slicing& slicing);

/// Those with which, by the order of its method, the trial would have met the target.
Efforts needed_efforts(const Trial& trial, const Slicing& slicing, double target);

}  // namespace apint::baseline
