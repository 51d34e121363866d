CXXFLAGS ?= -O2 --param=inline-unit-growth=200 --param=max-inline-insns-auto=60
BUILD ?= build
ARCH := $(if $(filter x86_64,$(shell uname -m)),-mpopcnt)
FLAGS = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers -Wno-restrict -I. -I$(BUILD) $(ARCH) $(CXXFLAGS)
LIBS = -ltinyxml2 -llzma -lz -pthread
SOURCES = model.cpp options.cpp $(wildcard engine/*.cpp model/*.cpp xcsp/*.cpp propagators/*.cpp search/*.cpp)
OBJECTS = $(SOURCES:%.cpp=$(BUILD)/%.o)
MAKEFLAGS += -j$(shell nproc)

mini: $(BUILD)/mini.o $(OBJECTS)
	$(CXX) $(FLAGS) $^ $(LIBS) -o $@

$(BUILD)/%.o: %.cpp | $(BUILD)/tree_page.inc
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/tree_page.inc: search/tree.html
	@mkdir -p $(@D)
	{ printf 'R"page('; cat $<; printf ')page"\n'; } > $@

-include $(wildcard $(BUILD)/*.d $(BUILD)/*/*.d)
