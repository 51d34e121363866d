# `make web`: the solver as WebAssembly, in one page. It installs Emscripten under BUILD, unless EMSCRIPTEN names a
# conda environment that has it.
EMSCRIPTEN ?= $(BUILD)/emscripten
SOURCE = $(BUILD)/source
export PATH := $(abspath $(EMSCRIPTEN))/bin:$(PATH)
export CONDA_PREFIX := $(abspath $(EMSCRIPTEN))
TOOLS = CC=emcc CXX='em++ -fwasm-exceptions' AR=emar
# The package comes with the edition of the C library that has assertions. The other would take minutes to compile.
LIBC = -nolibc -lc-debug -ldlmalloc -lstubs
# Linking at -O2 would need a newer Binaryen than conda-forge pairs with this Emscripten.
LINK = -O1 -L$(BUILD)/lib -ltinyxml2 -lgmp -larchive -llzma -lz $(LIBC) -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=createSolver \
  -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=callMain,FS -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB

.PHONY: page
page: $(EMSCRIPTEN)/bin/em++ $(addprefix $(SOURCE)/,tinyxml2/tinyxml2.h gmp/mini-gmp zlib/zlib.h xz-utils/src libarchive/libarchive)
	$(MAKE) -f tools/libraries.mk SOURCE=$(SOURCE) BUILD=$(BUILD) $(TOOLS) solver
	embuilder build libdlmalloc
	$(MAKE) BUILD=$(BUILD) $(TOOLS) CPPFLAGS='-isystem $(BUILD)/include' LDFLAGS='$(LINK)' NARROWING= $(BUILD)/solver.js
	python3 tools/web_page.py $(BUILD) mini.html

$(EMSCRIPTEN)/bin/em++:
	tools/from_conda.sh $(EMSCRIPTEN) emscripten=4.0.9

$(SOURCE)/tinyxml2/tinyxml2.h $(SOURCE)/gmp/mini-gmp $(SOURCE)/zlib/zlib.h $(SOURCE)/xz-utils/src $(SOURCE)/libarchive/libarchive:
	tools/fetch_source.sh $(notdir $(@D)) $(@D)
