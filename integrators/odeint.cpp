#include <algorithm>
#include <cmath>
#include <limits>
#include <list>

#include "integrators/methods.hpp"
#include "integrators/prince_dormand.hpp"
#include "integrators/stepper.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// Adaptive Runge–Kutta steps on v = e^(−tA) u, with t restarted at each step.
///
/// The exponentials of a step cost more than its evaluations of N, so step lengths are taken from
/// a ladder, and the exponentials of the last few are kept. Each slice starts on the same rung.
class Odeint {
 public:
  explicit Odeint(const StepSetup<Vector>& setup)
      : problem_(&setup.problem),
        nonlinear_(setup.nonlinear),
        length_(setup.step * static_cast<double>(setup.steps.count)),
        longest_(setup.step),
        tolerance_(setup.tolerance),
        stepper_(prince_dormand::make_stepper()),
        stage_(problem_->modes()),
        slope_(stage_),
        u_(2 * round_up(stage_.size(), mode_granule)),
        next_(u_),
        error_(u_) {
    // e^(−hA) grows with the damping, and amplifies the stages' errors.
    constexpr double most_decay = 8;
    const double damping = max_norm(problem_->damping);
    if (damping * longest_ > most_decay) longest_ = most_decay / damping;
    const double fastest = max_norm(problem_->frequencies) / problem_->epsilon;
    first_rung_ = rungs_for(1 / std::max(1.0, fastest * longest_ / 4));
  }

  void operator()(double start, Vector& state) {
    const Modes u = state.modes();
    std::copy_n(parts_of(u).begin(), 2 * u.size(), u_.begin());
    if (!cross_slice(start)) {
      std::fill(u.begin(), u.end(), std::numeric_limits<double>::quiet_NaN());
      return;
    }
    for (std::size_t j = 0; j < u.size(); ++j) u[j] = {u_[2 * j], u_[2 * j + 1]};
  }

 private:
  using Reals = AlignedVector<double>;
  static constexpr int rungs_per_halving = 4;

  /// e^(c hA) and e^(−c hA) for each node c of a step.
  struct Factors {
    double h;
    std::vector<Vector> forward{}, backward{};
  };

  /// How many rungs down a step has shrunk by at least this factor.
  static int rungs_for(double factor) {
    return static_cast<int>(std::ceil(-rungs_per_halving * std::log2(factor)));
  }

  /// False if the solution blows up.
  bool cross_slice(double start) {
    int rung = first_rung_;
    // The time covered is a compensated sum, as a phase error is its rounding times ω/ε.
    double done = 0;
    double lost = 0;
    while (done < length_) {
      if (!std::isfinite(max_norm(u_))) return false;
      const double on_ladder = longest_ * std::exp2(-static_cast<double>(rung) / rungs_per_halving);
      if (on_ladder < 1e-14 * length_) return false;
      const double left = (length_ - done) - lost;
      const bool is_last = left <= on_ladder * (1 + 1e-9);
      const double h = is_last ? left : on_ladder;
      const double excess = try_step(start + (done + lost), h) / tolerance_;
      const double growth = std::isnan(excess) ? 0 : 0.92 * std::pow(excess, -1.0 / 8);
      rung = std::max(0, rung + rungs_for(std::clamp(growth, 0.2, 3.0) * h / on_ladder));
      if (!(excess <= 1)) continue;
      u_.swap(next_);
      if (is_last) break;
      const double sum = done + h;
      lost += done >= h ? (done - sum) + h : (h - sum) + done;
      done = sum;
    }
    return true;
  }

  /// Puts a step into next_, and returns its estimated error relative to the solution.
  double try_step(double start, double h) {
    const Factors& factors = factors_for(h);
    std::size_t node = 0;  // Odeint evaluates the stages in their order.
    const auto system = [&](const Reals& v, Reals& slope, double t) {
      multiply(factors.forward[node], v.data(), stage_.modes().data());
      nonlinear_(t, stage_, slope_);
      multiply(factors.backward[node], slope_.modes().data(), slope.data());
      ++node;
    };
    stepper_.do_step(system, u_, start, next_, h, error_);
    multiply(factors.forward.back(), next_.data(), next_.data());
    multiply(factors.forward.back(), error_.data(), error_.data());
    const double error = max_norm(error_);
    return error == 0 ? 0 : error / worse(max_norm(u_), max_norm(next_));
  }

  /// out = diagonal · in, on padded arrays of complex numbers or of their parts.
  template <class In, class Out>
  void multiply(const Vector& diagonal, const In* in, Out* out) const {
    const Complex* factor = diagonal.modes().data();
    for (std::size_t j = 0, count = u_.size() / 2; j < count; j += simd::width) {
      simd::store(simd::mul(simd::load(factor + j), simd::load(in + j * (16 / sizeof(In)))),
                  out + j * (16 / sizeof(Out)));
    }
  }

  const Factors& factors_for(double h) {
    const std::size_t kept = stage_.size() <= 4096 ? 12 : 3;
    const auto found = std::find_if(recent_.begin(), recent_.end(),
                                    [h](const Factors& factors) { return factors.h == h; });
    if (found != recent_.end()) {
      recent_.splice(recent_.begin(), recent_, found);
      return recent_.front();
    }
    if (recent_.size() == kept) recent_.pop_back();
    Factors& factors = recent_.emplace_front(Factors{h});
    for (const double c : prince_dormand::nodes()) {
      const ConstModes flow = factors.forward.emplace_back(linear_flow(*problem_, c * h)).modes();
      factors.backward.emplace_back(
          flow.size(), [flow](std::size_t j) { return std::conj(flow[j]) / std::norm(flow[j]); });
    }
    return factors;
  }

  const Problem* problem_;
  Term<Vector> nonlinear_;
  double length_, longest_, tolerance_;
  int first_rung_ = 0;
  prince_dormand::Stepper stepper_;
  std::list<Factors> recent_;
  Vector stage_, slope_;
  Reals u_, next_, error_;
};

}  // namespace

Integrator odeint_method() {
  return builtin(
      {.name = "odeint",
       .description = "adaptive Prince-Dormand 8(7) on Boost.Odeint, with an integrating factor",
       .order = 8,
       .stages = prince_dormand::stages,
       .adaptive = true},
      {.single = [](const StepSetup<Vector>& setup) { return Odeint(setup); }});
}

}  // namespace apint
