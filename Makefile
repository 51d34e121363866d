# make            builds ./mini                       make install   into PREFIX, under DESTDIR if that is set
# make setup      installs missing Debian packages    make dist      the source archive
# make run        solves a bundled instance           make bench     time and memory against instance size
# make test       the tests, plain and sanitized      make stress    100,000 random instances
# make lint       formatters and static analysis      make fuzz      libFuzzer, FUZZ_SECONDS on each target
CXXFLAGS ?= -O2 --param=inline-unit-growth=200 --param=max-inline-insns-auto=60
PREFIX ?= /usr/local
BUILD ?= build
FUZZ_SECONDS ?= 300
VERSION := $(shell sed -n 's/.*kVersion = "\(.*\)".*/\1/p' mini.h)
ARCH := $(if $(filter x86_64,$(shell uname -m)),-mpopcnt)
BASE = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers -I. -I$(BUILD) $(ARCH)
FLAGS = $(BASE) -Wno-restrict $(CPPFLAGS) $(CXXFLAGS)
LIBS = -ltinyxml2 -llzma -lz -pthread
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all
PACKAGES = g++ libtinyxml2-dev liblzma-dev zlib1g-dev libgtest-dev python3 python3-pytest pkg-config
SOURCES = model.cpp options.cpp model/flatten.cpp search/solver.cpp
TESTS = $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard tests/*_test.cpp))
EXAMPLES = $(patsubst %.cpp,$(BUILD)/%,$(wildcard examples/*.cpp))
MAKEFLAGS += -j$(shell nproc) --no-print-directory
.PHONY: setup run test unit sanitize lint stress bench fuzz install dist clean
.SECONDARY:

mini: $(BUILD)/mini.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/libmini.a: $(SOURCES:%.cpp=$(BUILD)/%.o)
	$(AR) rcs $@ $^

$(BUILD)/%.o: %.cpp | $(BUILD)/tree_page.inc $(filter setup,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/tree_page.inc: search/tree.html
	@mkdir -p $(@D)
	{ printf 'R"page('; cat $<; printf ')page"\n'; } > $@

setup:
	@dpkg -s $(PACKAGES) > /dev/null 2>&1 || { sudo=$$([ $$(id -u) = 0 ] || echo sudo); \
	  $$sudo apt-get update -qq && $$sudo apt-get install -y -qq $(PACKAGES); }

run: mini
	./mini instances/knapsack.xml

$(TESTS) $(EXAMPLES:=.o): CXXFLAGS += -Og

$(BUILD)/unit: $(TESTS) $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $^ -lgtest -lgtest_main $(LIBS) -o $@

$(EXAMPLES) $(BUILD)/tests/stress: %: %.o $(BUILD)/libmini.a
	$(CXX) $(FLAGS) $^ $(LIBS) -o $@

unit: $(BUILD)/unit
	$< --gtest_brief=1

sanitize: | $(filter setup,$(MAKECMDGOALS))
	$(MAKE) unit BUILD=$(BUILD)/sanitized CXXFLAGS='-O0 -D_GLIBCXX_ASSERTIONS $(SANITIZE)'

test: unit sanitize mini $(EXAMPLES) $(BUILD)/tests/stress
	$$(python3 -c 'import pytest' 2> /dev/null && echo python3 || echo /usr/bin/python3) -m pytest -q -rs tests

stress: $(BUILD)/tests/stress
	$< 0 100000

bench: mini
	python3 tools/bench.py ./mini

clean:
	rm -rf mini $(BUILD)

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d)
