// From the bytes of a file, as people save them, to plain UTF-8 text.
#pragma once

#include <string>

namespace mini {

// The name by which messages call a path; "-" is standard input.
std::string displayName(const std::string& path);

std::string readBytes(const std::string& path);

// Unpacks gzip, xz and lzma, told apart by content. Other bytes come back as they are.
std::string decompress(std::string bytes, const std::string& name);

// Converts UTF-16 and Latin-1, drops a byte-order mark and turns no-break spaces into plain ones.
std::string decode(std::string bytes, const std::string& name);

}  // namespace mini
