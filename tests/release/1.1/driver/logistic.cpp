// The parareal driver alone, with your own solvers, on your own communicator.
//
//   cmake -S . -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build
//   mpirun -n 2 build/logistic
//
// On any number of ranks it prints:
//
//   iteration 1: update 3.0e-03
//   iteration 2: update 8.4e-06
//   iteration 3: update 1.2e-08
//   iteration 4: update 1.1e-11
//   u(5) = 0.94282562, exactly 0.94282562

#include <apint/parareal.hpp>
#include <cmath>
#include <cstdio>
#include <exception>

constexpr int slices = 20;
constexpr double slice_length = 0.25;
constexpr double start = 0.1;

// Midpoint steps of u' = u (1 − u) across one slice.
apint::Propagator midpoint(int steps) {
  return [steps](apint::Modes u, int /*slice*/) {
    const double h = slice_length / steps;
    const auto slope = [](apint::Complex z) { return z * (1.0 - z); };
    for (int step = 0; step < steps; ++step) u[0] += h * slope(u[0] + h / 2 * slope(u[0]));
  };
}

void print(const apint::PararealResult& result) {
  for (std::size_t k = 0; k < result.updates.size(); ++k) {
    std::printf("iteration %zu: update %.1e\n", k + 1, result.updates[k]);
  }
  if (result.status != apint::Status::ok) return;
  const double exact = 1 / (1 + (1 / start - 1) * std::exp(-slices * slice_length));
  std::printf("u(5) = %.8f, exactly %.8f\n", result.final_state[0].real(), exact);
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  int rank = 0;
  MPI_Comm_rank(comm, &rank);

  bool converged = false;
  try {
    const apint::PararealResult result =
        apint::parareal(comm, apint::State{start}, midpoint(1), midpoint(1000),
                        {.slices = slices, .iterations = 10, .tolerance = 1e-9});
    converged = result.status == apint::Status::ok;
    if (rank == 0) print(result);
  } catch (const std::exception& error) {
    if (rank == 0) std::fprintf(stderr, "%s\n", error.what());
  }

  MPI_Comm_free(&comm);
  MPI_Finalize();
  return converged ? 0 : 1;
}
