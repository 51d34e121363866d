// Where the faster and stronger propagators replace or join the classic ones.
#pragma once

#include "propagators/poster.h"

namespace mini {

enum class FastTables : std::uint8_t { Never, CompactTable, Auto };
enum class Strength : std::uint8_t { Never, Always, Paced };  // when the costly filters run

// As in a PostRule, false leaves the primitive to the poster.
bool postFastTable(Poster& poster, const Primitive& p, FastTables choice);
bool postExtremum(Poster& poster, const Primitive& p);
bool postStrongAllDifferent(Poster& poster, const Primitive& p, Strength choice);
bool postGlobal(Poster& poster, const Primitive& p, Strength choice);

}  // namespace mini
