#define CATCH_CONFIG_RUNNER
#include <mpi.h>

#include "tests/support/catch.hpp"

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const int failures = Catch::Session().run(argc, argv);
  MPI_Finalize();
  return failures == 0 ? 0 : 1;
}
