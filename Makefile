# make            builds ./mini                       make install   into PREFIX, under DESTDIR if set
# make classic    builds ./mini-classic, no extras    make dist      the source archive
# make setup      installs missing Debian packages    make bench     time and memory against size
# make run        solves a bundled instance           make lines     the size of the source
# make static     builds ./mini-static                make format    lays the C++ out
# make test       the tests                           make lint      formatters and static analysis
# make web        builds ./mini.html, for a browser   make ports     tests with other compilers
# make lab-propagator, lab-heuristic, lab-timetable, lab-circuit; and the checks of CONTRIBUTING.md:
# make sanitize, races, packaging, stress, faults, coverage, fuzz
CXXFLAGS ?= -O2
PREFIX ?= /usr/local
BUILD ?= build
FUZZ_SECONDS ?= 300
VERSION := $(shell sed -n 's/.*kVersion = "\(.*\)".*/\1/p' mini.h)
ARCH := $(if $(filter x86_64-%,$(shell $(CXX) -dumpmachine)),-mpopcnt)
IS_GCC := $(findstring Free Software,$(shell $(CXX) --version))
BASE = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers -I. -I$(BUILD) $(ARCH)
# GCC 12 raises false alarms about std::string's operator+, and on ARM notes an old change of its ABI.
FLAGS = $(BASE) $(if $(IS_GCC),-Wno-restrict -Wno-psabi) $(CPPFLAGS) $(CXXFLAGS)
LIBS = -ltinyxml2 -larchive -lz -lgmp -pthread
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
PACKAGES = g++ libtinyxml2-dev libarchive-dev libgmp-dev libutfcpp-dev nlohmann-json3-dev liblzma-dev zlib1g-dev \
  libgtest-dev python3 python3-pytest python3-psutil python3-matplotlib python3-scipy pkg-config

CLASSIC_FOLDERS = engine propagators search model xcsp
CLASSIC = $(wildcard $(CLASSIC_FOLDERS:%=%/*.cpp))
FULL = $(CLASSIC) $(filter-out %/main.cpp,$(wildcard extras/*/*.cpp extras/*/*/*.cpp))
TESTS = $(wildcard tests/*/*_test.cpp tests/*/*/*_test.cpp)
TEST_SUPPORT = $(filter-out $(TESTS),$(wildcard tests/support/*.cpp tests/checking/*.cpp))
PROGRAMS = $(wildcard examples/*.cpp) tests/custom_command.cpp
ALL_CPP = $(filter-out $(BUILD)/% build/%, \
  $(wildcard *.h *.cpp */*.h */*.cpp */*/*.h */*/*.cpp */*/*/*.h */*/*/*.cpp))
SHIPPED = Makefile README.md CONTRIBUTING.md LICENSE CITATION.cff .clang-format .clang-tidy pyproject.toml mini.h mini.cpp \
  $(CLASSIC_FOLDERS) extras docs examples instances labs tests tools

# The solver's files are compiled a folder at a time, which takes a third as long. So two files of one
# folder cannot have private functions or constants of the same name.
object = $(BUILD)/$(if $(filter $(FULL) $(TEST_SUPPORT),$(1)),$(dir $(1))whole.o,$(1:.cpp=.o))
unit = printf '\#include "%s"\n' $(filter $(FULL) $(TEST_SUPPORT),$(wildcard $(1)/*.cpp))
objects = $(sort $(foreach source,$(1),$(call object,$(source))))

PYTHON ?= $(shell python3 -c 'import pytest' 2> /dev/null && echo python3 || echo /usr/bin/python3)
CLANG ?= clang++-16
CLANG_TIDY ?= clang-tidy-19
CLANG_FORMAT ?= clang-format
MAKEFLAGS += $(if $(filter 0,$(MAKELEVEL)),-j$(shell nproc)) --no-print-directory
.PHONY: classic static web ports setup run test unit sanitize races end-to-end packaging lint lint-python format \
  format-check tidy lines stress checked-stress tiny faults coverage bench fuzz install dist clean
.SECONDARY:

MAIN = $(BUILD)/extras/app/main.o
mini: $(MAIN) $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

# It runs on a machine that has none of the libraries. TINYXML2 is a folder with that one's source.
TINYXML2 ?= $(BUILD)/tinyxml2
static: mini-static
mini-static: $(MAIN) $(BUILD)/libmini.a $(TINYXML2)/tinyxml2.cpp
	$(CXX) -std=c++20 $(CXXFLAGS) $(LDFLAGS) -static $^ $(filter-out -ltinyxml2,$(LIBS)) -llzma -o $@

$(BUILD)/tinyxml2/tinyxml2.cpp:
	tools/fetch_source.sh tinyxml2 $(@D)

# For a wheel that is built where static linking fails. It carries the libraries in ../lib/mini.
$(BUILD)/mini-bundled: $(MAIN) $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $(LDFLAGS) -Wl,--disable-new-dtags,-rpath,'$$ORIGIN/../lib/mini' $^ $(LIBS) -o $@

web:
	$(MAKE) -f extras/teaching/web/web.mk BUILD=$(BUILD)/web

# The part of that which is C++. CXX is then Emscripten's.
$(BUILD)/solver.js: $(call objects,extras/app/web/main.cpp $(FULL))
	$(CXX) $(FLAGS) $^ $(LDFLAGS) -o $@

classic: mini-classic
mini-classic: $(call objects,mini.cpp $(CLASSIC))
	$(CXX) $(FLAGS) $(LDFLAGS) $^ -ltinyxml2 -o $@

$(BUILD)/libmini.a: $(call objects,$(FULL))
	rm -f $@
	$(AR) qcs $@ $^

# In the solver, only narrow() may make an integer shorter.
NARROWING = -Wconversion -Wno-sign-conversion
$(call objects,mini.cpp $(FULL)): private FLAGS += $(NARROWING)

# In these large units GCC would stop inlining too soon, which costs the search 5%.
HOT = $(wildcard $(addsuffix /*.cpp,engine propagators $(addprefix extras/techniques/,learning propagators) extras/techniques))
$(call objects,$(HOT)): private FLAGS += $(if $(IS_GCC),--param inline-unit-growth=300)

PRECOMPILED = -include $(BUILD)/standard.h
$(BUILD)/%.o: %.cpp $(BUILD)/standard.h.gch
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) $(PRECOMPILED) -MMD -MP -c $< -o $@

.SECONDEXPANSION:
$(BUILD)/%/whole.o: $$(wildcard $$*/*.cpp) $(BUILD)/standard.h.gch
	@mkdir -p $(@D)
	$(call unit,$*) > $(@:.o=.cc)
	$(CXX) $(FLAGS) $(PRECOMPILED) -MMD -MP -c $(@:.o=.cc) -o $@

# The standard headers are compiled once, which halves the time of a build.
$(BUILD)/standard.h.gch: | $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	printf '#include <%s>\n' algorithm array atomic cmath deque functional map memory numeric optional \
	  ostream random ranges set span string unordered_map vector > $(BUILD)/standard.h
	$(CXX) $(FLAGS) -x c++-header $(BUILD)/standard.h -o $@

$(BUILD)/extras/teaching/observers/whole.o: $(BUILD)/tree_page.inc
PAGE = $(addprefix extras/teaching/observers/page/,page.html search.js folding.js drawing.js domains.js gantt.js \
  weights.js panel.js picture.js controls.js)
$(BUILD)/tree_page.inc: $(PAGE)
	@mkdir -p $(@D)
	{ printf 'R"page('; cat $^; printf '</script></body></html>\n)page"\n'; } > $@

setup:
	@dpkg -s $(PACKAGES) > /dev/null 2>&1 || { sudo=$$([ $$(id -u) = 0 ] || echo sudo); \
	  $$sudo apt-get update -qq && $$sudo apt-get install -y -qq $(PACKAGES); }

run: mini
	./mini instances/knapsack.xml

$(call objects,$(PROGRAMS)): private FLAGS += -Iextras/app
$(PROGRAMS:%.cpp=$(BUILD)/%): %: %.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $^ $(LIBS) -o $@

# `make lab-propagator` judges the work in the folder LAB. It is compiled anew each time.
LAB ?= labs
LAB_SECONDS ?= 60
lab-%: labs/judges/%.cpp $(BUILD)/libmini.a
	@$(CXX) $(FLAGS) -O0 -D_GLIBCXX_ASSERTIONS -Iextras/app -I'$(LAB)' $^ $(LIBS) -o $(BUILD)/$@
	@timeout $(LAB_SECONDS) $(BUILD)/$@; status=$$?; [ $$status != 124 ] || \
	  echo 'Failed: no verdict after $(LAB_SECONDS) s. Your code probably has a loop that never ends.'; exit $$status

# Tests compile faster unoptimised, so they have precompiled headers of their own.
$(call objects,$(TESTS)): private FLAGS += -O0
$(call objects,$(TESTS)): private PRECOMPILED = -include $(BUILD)/testing.h
$(call objects,$(TESTS)): $(BUILD)/testing.h.gch
$(BUILD)/testing.h.gch: $(BUILD)/standard.h.gch
	{ cat $(BUILD)/standard.h; echo '#include <gtest/gtest.h>'; } > $(BUILD)/testing.h
	$(CXX) $(FLAGS) -O0 -x c++-header $(BUILD)/testing.h -o $@

# The solver comes first, so that the linker takes its optimised copy of each inline function.
$(BUILD)/unit: $(call objects,$(FULL)) $(call objects,$(TESTS) $(TEST_SUPPORT))
	$(CXX) $(FLAGS) $(LDFLAGS) -rdynamic $^ -lgtest_main -lgtest $(LIBS) -o $@

$(BUILD)/tests/stress: $(call objects,tests/stress.cpp $(TEST_SUPPORT)) $(BUILD)/libmini.a
	$(CXX) $(FLAGS) -rdynamic $^ -lgtest $(LIBS) -o $@

test: end-to-end unit

unit: $(BUILD)/unit
	$(EMULATOR) $< --gtest_brief=1

ports:
	+tools/ports.sh $(BUILD)/ports $(PORTS)

sanitize:
	$(MAKE) BUILD=$(BUILD)/sanitized CXXFLAGS="$(SANITIZE)" unit

# ThreadSanitizer needs addresses that are not randomised.
races:
	$(MAKE) BUILD=$(BUILD)/threads CXXFLAGS=-fsanitize=thread TESTS=tests/extras/portfolio/portfolio_test.cpp \
	  $(BUILD)/threads/unit
	$$(setarch -R true 2> /dev/null && echo setarch -R) $(BUILD)/threads/unit --gtest_brief=1 --gtest_filter='Team.*'

end-to-end: mini $(PROGRAMS:%.cpp=$(BUILD)/%)
	$(PYTHON) -m pytest -q -rs tests $(PACKAGING:%=--ignore=%)

# These build mini afresh, from the source archive and without extras/.
PACKAGING = tests/test_install.py tests/test_classic.py
packaging: mini
	$(PYTHON) -m pytest -q -rs $(PACKAGING)

lint: tidy format-check lint-python

lint-python:
	ruff check . tools/compare
	ruff format --check . tools/compare
	mypy tools/compare tools/*.py tools/mini_compare tools/mini_generate tools/pycsp3-mini/pycsp3_mini labs

format:
	@$(CLANG_FORMAT) -i $(ALL_CPP)

format-check:
	@$(CLANG_FORMAT) --dry-run --Werror $(ALL_CPP)

# It takes the units that are compiled, since most of its time goes on the standard headers.
tidy: $(patsubst $(BUILD)/%.o,$(BUILD)/tidy/%.ok,$(call objects,$(filter %.cpp,$(ALL_CPP))))
TIDY = $(CLANG_TIDY) --quiet $(1) -- $(BASE) -Iextras/app -Ilabs/solutions 2> /dev/null
TIDY_INPUTS = $(filter %.h,$(ALL_CPP)) .clang-tidy $(BUILD)/tree_page.inc
$(BUILD)/tidy/%.ok: %.cpp $(TIDY_INPUTS)
	@$(call TIDY,$<)
	@mkdir -p $(@D) && touch $@

$(BUILD)/tidy/%/whole.ok: $$(wildcard $$*/*.cpp) $(TIDY_INPUTS)
	@mkdir -p $(@D)
	@$(call unit,$*) > $(@:.ok=.cc)
	@$(call TIDY,--config-file=.clang-tidy $(@:.ok=.cc))
	@touch $@

lines:
	@python3 tools/layout.py

# `seeds PROGRAM KIND FIRST COUNT` runs that many thousands of seeds, on all cores.
seeds = seq $(3) $$(($(3) + $(4) - 1)) | xargs -P $$(nproc) -I K $(1) $(2) K000 1000
TINY = $(BUILD)/tiny/build/tests/stress
stress: $(BUILD)/tests/stress tiny mini
	$(call seeds,$<,small,0,100)
	$(call seeds,$<,medium,0,6)
	$< extreme 0 200
	$< rare 0 600
	$< closure 0 5000
	$< starved 0 1000
	$(call seeds,$(TINY),small,100,30)
	$(call seeds,$(TINY),medium,6,6)
	$(PYTHON) -m pytest -q -rs tests/test_brute.py

# A copy of the source with tiny thresholds, built with the standard library's assertions.
tiny:
	python3 tests/checking/thresholds.py $(BUILD)/tiny
	$(MAKE) -C $(BUILD)/tiny BUILD=build checked-stress
checked-stress:
	$(MAKE) CXXFLAGS="-O1 -D_GLIBCXX_ASSERTIONS" $(BUILD)/tests/stress

# The script runs make afresh, which then uses all cores.
faults:
	env -u MAKEFLAGS -u MAKELEVEL python3 tests/checking/faults.py $(BUILD)/tiny

# The lines of extras/ that a part of the stress run reaches. It needs gcovr.
coverage:
	python3 tests/checking/thresholds.py $(BUILD)/coverage
	$(MAKE) -C $(BUILD)/coverage BUILD=build CXXFLAGS="-Og --coverage" build/tests/stress
	$(call seeds,$(BUILD)/coverage/build/tests/stress,small,100,4)
	$(call seeds,$(BUILD)/coverage/build/tests/stress,medium,6,1)
	cd $(BUILD)/coverage && gcovr --filter extras/ --exclude-noncode-lines --gcov-ignore-parse-errors

bench: mini
	python3 tools/bench.py ./mini

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: fuzz-reader fuzz-expression fuzz-solution

.PHONY: fuzzer
fuzzer:
	$(MAKE) BUILD=$(BUILD)/fuzz CXX=$(CLANG) $(BUILD)/fuzz/fuzzer \
	  CXXFLAGS="-O1 -gline-tables-only $(SANITIZE) -fsanitize=fuzzer-no-link"

fuzz-%: fuzzer mini $(BUILD)/tests/stress
	tests/fuzz_seeds.sh $* $(BUILD)/corpus/$* $(BUILD)/tests/stress
	MINI_FUZZ=$* $(BUILD)/fuzz/fuzzer $(BUILD)/corpus/$* -max_total_time=$(FUZZ_SECONDS) \
	  -max_len=2000 -timeout=60 -rss_limit_mb=6000 -dict=tests/fuzz.dict \
	  -artifact_prefix=$(BUILD)/$*- -verbosity=0 -print_funcs=0 -print_final_stats=1

install: mini
	install -D mini "$(DESTDIR)$(PREFIX)/bin/mini"
	install -D -m 644 $(BUILD)/libmini.a "$(DESTDIR)$(PREFIX)/lib/libmini.a"
	install -D -m 644 mini.h "$(DESTDIR)$(PREFIX)/include/mini.h"
	install -D -m 644 extras/app/mini_extend.h "$(DESTDIR)$(PREFIX)/include/mini_extend.h"
	for header in $$($(CXX) $(BASE) -MM -MT '' extras/app/mini_extend.h | tr -d ':\\'); do \
	  install -D -m 644 $$header "$(DESTDIR)$(PREFIX)/include/mini/$$header"; done
	install -D -m 644 docs/mini.1 "$(DESTDIR)$(PREFIX)/share/man/man1/mini.1"
	printf '%s\n' "prefix=$$(realpath -ms "$(PREFIX)" | sed 's/ /\\ /g')" 'Name: mini' \
	  'Version: $(VERSION)' 'Description: A compact constraint solver for XCSP3; needs C++20' \
	  'Cflags: -I$${prefix}/include -idirafter $${prefix}/include/mini' \
	  'Libs: -L$${prefix}/lib -lmini $(LIBS)' > $(BUILD)/mini.pc
	install -D -m 644 $(BUILD)/mini.pc "$(DESTDIR)$(PREFIX)/lib/pkgconfig/mini.pc"

dist:
	tar -czf mini-$(VERSION).tar.gz --transform 's,^,mini-$(VERSION)/,' --owner=0 --group=0 \
	  --sort=name --exclude=__pycache__ --exclude='*.egg-info' --exclude=build $(SHIPPED)

clean:
	rm -rf mini mini.html mini-classic mini-static $(BUILD)

-include $(shell find $(addprefix $(BUILD)/,mini.d $(CLASSIC_FOLDERS) extras examples tests) \
  -name '*.d' 2> /dev/null)
