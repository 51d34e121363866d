# make            builds ./mini                       make install   into PREFIX, under DESTDIR if that is set
# make setup      installs missing Debian packages    make dist      the source archive
# make run        solves a bundled instance           make bench     time and memory against instance size
# make test       the tests, plain and sanitized      make stress    100,000 random instances
# make lint       formatters and static analysis      make fuzz      libFuzzer, FUZZ_SECONDS on each target
CXXFLAGS ?= -O2
PREFIX ?= /usr/local
BUILD ?= build
FUZZ_SECONDS ?= 300
VERSION := $(shell sed -n 's/.*kVersion = "\(.*\)".*/\1/p' mini.h)
ARCH := $(if $(filter x86_64,$(shell uname -m)),-mpopcnt)
BASE = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers -I. -I$(BUILD) $(ARCH)
FLAGS = $(BASE) -Wno-restrict $(CPPFLAGS) $(CXXFLAGS)
LIBS = -ltinyxml2 -llzma -lz -pthread
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
PACKAGES = g++ libtinyxml2-dev liblzma-dev zlib1g-dev libgtest-dev python3 python3-pytest pkg-config
SOURCES = search/solver.cpp model.cpp model/flatten.cpp options.cpp
TESTS = $(wildcard tests/*_test.cpp)
EXAMPLES = $(patsubst %.cpp,$(BUILD)/%,$(wildcard examples/*.cpp))
SHIPPED = Makefile README.md .clang-format .clang-tidy pyproject.toml mini.h mini.cpp model.cpp options.cpp \
  engine model xcsp propagators search docs examples instances tests tools
PYTHON ?= $(shell python3 -c 'import pytest' 2> /dev/null && echo python3 || echo /usr/bin/python3)
CLANG ?= clang++-16
CLANG_TIDY ?= clang-tidy-16
READY = $(BUILD)/tree_page.inc $(filter setup,$(MAKECMDGOALS))
MAKEFLAGS += -j$(shell nproc) --no-print-directory
.PHONY: setup run test unit sanitize end-to-end lint lint-python format-check tidy stress bench fuzz install dist clean
.SECONDARY:

mini: $(BUILD)/mini.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

# The search is one large translation unit, in which GCC would otherwise stop inlining too early.
$(BUILD)/search/solver.o: FLAGS += --param=inline-unit-growth=200 --param=max-inline-insns-auto=60

$(BUILD)/libmini.a: $(SOURCES:%.cpp=$(BUILD)/%.o)
	$(AR) rcs $@ $^

$(BUILD)/%.o: %.cpp | $(READY)
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/tree_page.inc: search/tree.html Makefile
	@mkdir -p $(@D)
	{ printf 'static constexpr std::string_view kPage = R"page('; cat $<; printf ')page";\n'; } > $@

setup:
	@dpkg -s $(PACKAGES) > /dev/null 2>&1 || { sudo=$$([ $$(id -u) = 0 ] || echo sudo); \
	  $$sudo apt-get update -qq && $$sudo apt-get install -y -qq $(PACKAGES); }

run: mini
	./mini instances/knapsack.xml

$(EXAMPLES) $(BUILD)/tests/stress: %: %.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $^ $(LIBS) -o $@

# Most of the code is in headers, so the tests build several times faster as one translation unit.
$(BUILD)/unit.cpp $(BUILD)/sanitized.cpp: $(TESTS) Makefile | $(READY)
	printf '#include "%s"\n' $(if $(findstring sanitized,$(@F)),$(SOURCES)) $(TESTS) > $@

# The library comes first, so that the linker keeps its optimised copy of each inline function.
$(BUILD)/unit: $(SOURCES:%.cpp=$(BUILD)/%.o) $(BUILD)/unit.o
	$(CXX) $(FLAGS) $^ -lgtest -lgtest_main $(LIBS) -o $@

$(BUILD)/unit.o: $(BUILD)/unit.cpp
	$(CXX) $(FLAGS) -O0 -MMD -MP -c $< -o $@

# AddressSanitizer already catches a null pointer, and the other two checks double the time to compile.
$(BUILD)/sanitized: $(BUILD)/sanitized.cpp
	$(CXX) $(BASE) $(CPPFLAGS) $(SANITIZE) -fno-sanitize=null,alignment,vptr \
	  --param=asan-instrumentation-with-call-threshold=0 -MMD -MP $< -lgtest -lgtest_main $(LIBS) -o $@

test: end-to-end sanitize unit

unit: $(BUILD)/unit
	$< --gtest_brief=1

sanitize: $(BUILD)/sanitized
	$< --gtest_brief=1

end-to-end: mini
	$(PYTHON) -m pytest -q -rs tests

lint: tidy format-check lint-python

lint-python:
	ruff check . tools/compare
	ruff format --check . tools/compare
	mypy tools/compare tools/bench.py tools/pycsp3-mini/pycsp3_mini

format-check:
	clang-format --dry-run --Werror $(wildcard *.cpp *.h */*.h) $(filter-out $(BUILD)/%,$(wildcard */*.cpp))

# Every C++ file as one translation unit, each program's main under a name of its own.
tidy: | $(READY)
	for file in $(SOURCES) $(TESTS) tests/stress.cpp tests/fuzz.cpp examples/queens.cpp mini.cpp; do \
	  case $$file in *_test.cpp) ;; *) echo "#define main $$(basename $$file .cpp)Main";; esac; \
	  printf '#include "%s"\n#undef main\n' $$file; \
	done > $(BUILD)/everything.cpp
	$(CLANG_TIDY) --quiet --config-file=.clang-tidy $(BUILD)/everything.cpp -- $(BASE)

stress: $(BUILD)/tests/stress mini
	seq 0 10000 90000 | xargs -P $$(nproc) -I FIRST $< FIRST 10000
	$(PYTHON) -m pytest -q -rs tests/test_brute.py

bench: mini
	python3 tools/bench.py ./mini

$(BUILD)/fuzzer: $(wildcard *.h */*.h) $(SOURCES) tests/fuzz.cpp | $(READY)
	printf '#include "%s"\n' $(filter %.cpp,$^) > $@.cpp
	$(CLANG) $(BASE) -O1 -gline-tables-only $(SANITIZE) -fsanitize=fuzzer $@.cpp $(LIBS) -o $@

fuzz: fuzz-reader fuzz-expression fuzz-solution

fuzz-%: $(BUILD)/fuzzer mini
	tests/fuzz_seeds.sh $* $(BUILD)/corpus/$*
	MINI_FUZZ=$* $< $(BUILD)/corpus/$* -max_total_time=$(FUZZ_SECONDS) -max_len=2000 -timeout=60 -rss_limit_mb=6000 \
	  -dict=tests/fuzz.dict -artifact_prefix=$(BUILD)/$*- -verbosity=0 -print_funcs=0 -print_final_stats=1

install: mini
	install -D mini "$(DESTDIR)$(PREFIX)/bin/mini"
	install -D -m 644 $(BUILD)/libmini.a "$(DESTDIR)$(PREFIX)/lib/libmini.a"
	install -D -m 644 mini.h "$(DESTDIR)$(PREFIX)/include/mini.h"
	install -D -m 644 docs/mini.1 "$(DESTDIR)$(PREFIX)/share/man/man1/mini.1"
	printf '%s\n' "prefix=$$(realpath -ms "$(PREFIX)" | sed 's/ /\\ /g')" 'Name: mini' 'Version: $(VERSION)' \
	  'Description: A compact constraint solver for XCSP3; needs C++20' 'Cflags: -I$${prefix}/include' \
	  'Libs: -L$${prefix}/lib -lmini $(LIBS)' > $(BUILD)/mini.pc
	install -D -m 644 $(BUILD)/mini.pc "$(DESTDIR)$(PREFIX)/lib/pkgconfig/mini.pc"

dist:
	tar -czf mini-$(VERSION).tar.gz --transform 's,^,mini-$(VERSION)/,' --owner=0 --group=0 --sort=name \
	  --exclude=__pycache__ --exclude='*.egg-info' --exclude=build $(SHIPPED)

clean:
	rm -rf mini $(BUILD)

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d)
