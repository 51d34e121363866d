// Where the faster and stronger propagators replace or join the classic ones.
#pragma once

#include "propagators/poster.h"

namespace mini {

enum class FastTables : std::uint8_t { Never, CompactTable, Auto };
enum class Matching : std::uint8_t { Never, Always, Paced };

// As in a PostRule, false leaves the primitive to the poster.
bool postFastTable(Poster& poster, const Primitive& p, FastTables choice);
bool postStrongAllDifferent(Poster& poster, const Primitive& p, Matching choice);

}  // namespace mini
