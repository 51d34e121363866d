# Builds what mini needs of its libraries, for a compiler that the system has no binaries for. SOURCE has a folder from
# fetch_source.sh for each, and they go to BUILD/include and BUILD/lib.
MAKEFLAGS += $(if $(filter 0,$(MAKELEVEL)),-j$(shell nproc))
.PHONY: solver testing
HEADERS = $(addprefix $(BUILD)/include/,nlohmann utf8cpp)
solver: $(addprefix $(BUILD)/lib/lib,tinyxml2.a gmp.a archive.a) $(HEADERS)
testing: $(addprefix $(BUILD)/lib/lib,gtest.a gtest_main.a)

# `library COMPILER SOURCES HEADERS`
define library
	@mkdir -p $(BUILD)/include $(BUILD)/lib $(BUILD)/objects/$(@F)
	cd $(BUILD)/objects/$(@F) && $(1) -w -c $(abspath $(2))
	$(if $(3),cp -r $(3) $(BUILD)/include)
	$(AR) rcs $@ $(BUILD)/objects/$(@F)/*.o
endef

$(BUILD)/lib/libtinyxml2.a:
	$(call library,$(CXX) -O2,$(SOURCE)/tinyxml2/tinyxml2.cpp,$(SOURCE)/tinyxml2/tinyxml2.h)

# These two are only headers, which suit any compiler.
$(HEADERS):
	@mkdir -p $(@D)
	cp -r /usr/include/$(@F) $@

# GMP's own small edition, which is plain C.
$(BUILD)/lib/libgmp.a:
	$(call library,$(CC) -O2,$(SOURCE)/gmp/mini-gmp/mini-gmp.c)
	cp $(SOURCE)/gmp/mini-gmp/mini-gmp.h $(BUILD)/include/gmp.h

ZLIB = $(addprefix $(SOURCE)/zlib/,adler32.c crc32.c deflate.c inffast.c inflate.c inftrees.c trees.c zutil.c)
$(BUILD)/lib/libz.a:
	$(call library,$(CC) -O2,$(ZLIB),$(SOURCE)/zlib/zlib.h $(SOURCE)/zlib/zconf.h)

# Only the decoders, with the filters that xz uses by default.
XZ = $(abspath $(SOURCE))/xz-utils/src
LZMA = $(addprefix $(XZ)/liblzma/,$(addprefix common/,common.c alone_decoder.c block_decoder.c block_header_decoder.c \
  block_util.c filter_common.c filter_decoder.c filter_flags_decoder.c index_hash.c stream_decoder.c \
  stream_flags_common.c stream_flags_decoder.c vli_decoder.c vli_size.c) $(addprefix check/,check.c crc32_fast.c \
  crc32_table.c crc64_fast.c crc64_table.c sha256.c) lz/lz_decoder.c lzma/lzma_decoder.c lzma/lzma2_decoder.c)
LZMA_FLAGS = $(addprefix -DHAVE_,STDBOOL_H STDINT_H INTTYPES_H DECODER_LZMA1 DECODER_LZMA2 CHECK_CRC32 CHECK_CRC64 \
  CHECK_SHA256) -DNDEBUG -I$(XZ)/common $(addprefix -I$(XZ)/liblzma/,api common check lz lzma rangecoder simple delta)
$(BUILD)/lib/liblzma.a:
	$(call library,$(CC) -O2 $(LZMA_FLAGS),$(LZMA),$(XZ)/liblzma/api/lzma.h $(XZ)/liblzma/api/lzma)

# Only the reading of raw streams.
ARCHIVE = $(abspath $(SOURCE))/libarchive/libarchive
ARCHIVE_PARTS = acl check_magic entry entry_sparse entry_stat entry_copy_stat entry_xattr random read read_open_filename \
  read_open_memory string string_sprintf util virtual $(addprefix read_support_,filter_gzip filter_xz format_empty format_raw)
# With POSIX's names alone, its own arc4random_buf does not clash with the one that some C libraries have.
ARCHIVE_FLAGS = -I$(abspath $(BUILD))/include -D_XOPEN_SOURCE=700 -DPLATFORM_CONFIG_H='"fcntl.h"' -DSIZEOF_WCHAR_T=4 \
  $(addprefix -DHAVE_,$(addsuffix _H,ERRNO FCNTL INTTYPES LIMITS LZMA STDARG STDINT STDLIB STRING SYS_STAT SYS_TIME SYS_TYPES TIME UNISTD \
  WCHAR ZLIB) $(addprefix DECL_,$(foreach type,INT32 INT64 INTMAX,$(type)_MIN $(type)_MAX) SIZE_MAX SSIZE_MAX UINT32_MAX \
  UINT64_MAX UINTMAX_MAX) EILSEQ LIBLZMA LIBZ MBRTOWC MKSTEMP WCHAR_T WCRTOMB WCSCPY WCSLEN WMEMCMP WMEMCPY WMEMMOVE)
$(BUILD)/lib/libarchive.a: $(BUILD)/lib/libz.a $(BUILD)/lib/liblzma.a
	$(call library,$(CC) -O2 $(ARCHIVE_FLAGS),$(ARCHIVE_PARTS:%=$(ARCHIVE)/archive_%.c),$(ARCHIVE)/archive.h)

GTEST = $(abspath $(SOURCE))/googletest/googletest
GTEST_CXX = $(CXX) -std=c++20 -include cstdint -I$(GTEST) -I$(GTEST)/include
$(BUILD)/lib/libgtest.a:
	$(call library,$(GTEST_CXX),$(GTEST)/src/gtest-all.cc,$(GTEST)/include/gtest)
$(BUILD)/lib/libgtest_main.a:
	$(call library,$(GTEST_CXX),$(GTEST)/src/gtest_main.cc)
