# The libFuzzer targets; tests/fuzz/run calls this from the top folder. Only the readers are compiled
# again, with Clang and sanitizers. The equations and solvers come from the ordinary build.
BUILD = build
OUT = $(BUILD)/fuzz
CLANG = $(shell command -v ccache) clang++
LEVEL = -O1
FLAGS = -std=c++20 $(LEVEL) -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all
cached = $(subst ;, ,$(shell sed -n 's/^$(1):[A-Z]*=//p' $(BUILD)/CMakeCache.txt))
MPI_COMPILER = $(call cached,MPI_CXX_COMPILER)
MPI_HEADERS = -isystem $(call cached,MPI_CXX_HEADER_DIR) -isystem $(firstword \
  $(call cached,MPI_CXX_COMPILER_INCLUDE_DIRS) .) -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX
EIGEN_HEADERS = $(shell pkg-config --cflags eigen3)
MPI_LIBRARIES = $(filter -L% -l%,$(shell $(MPI_COMPILER) -show))
LIBRARIES = $(patsubst %,$(BUILD)/libapint_%.a,suite formulas integrators averages problems libcore)

objects = $(patsubst %.cpp,$(OUT)/objects/%.o,$(wildcard $(addsuffix .cpp,$(1))))
JSON = suite/io/text suite/io/document
$(OUT)/csv_fuzzer: $(call objects,suite/io/text suite/io/csv* suite/io/grid_rows)
$(OUT)/formula_fuzzer: $(call objects,$(addprefix formulas/,formula function_names functions spelling syntax))
$(OUT)/equation_fuzzer: $(call objects,formulas/* formulas/plain/*)
$(OUT)/checkpoint_fuzzer: $(call objects,$(JSON) suite/io/checkpoint_file suite/result/codec)
$(OUT)/descriptor_fuzzer: $(call objects,$(JSON) suite/io/keys suite/io/faults suite/io/grid_rows \
  suite/declarations/* suite/descriptor/*_keys \
  $(addprefix suite/descriptor/,descriptor initial kept_formulas memory read sweep triad_estimate))

# A unit of the ordinary build may define a reader again. The linker takes the first definition.
$(OUT)/%_fuzzer: $(OUT)/objects/tests/fuzz/%_fuzzer.o $(LIBRARIES)
	clang++ $(FLAGS) -fsanitize=fuzzer -o $@ $(filter %.o,$^) $(LIBRARIES) $(MPI_LIBRARIES) \
	  $(shell pkg-config --libs fmt fftw3 netcdf) -Wl,--allow-multiple-definition

.SECONDARY:
$(OUT)/objects/%.o: %.cpp
	@mkdir -p $(@D)
	$(CLANG) $(FLAGS) -fsanitize=fuzzer-no-link -I. -Iinclude $(MPI_HEADERS) $(EIGEN_HEADERS) -MMD -MP -c $< -o $@

-include $(shell find $(OUT)/objects -name '*.d' 2>/dev/null)
