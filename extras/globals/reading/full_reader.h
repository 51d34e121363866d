#pragma once

#include "extras/globals/reading/full_instance.h"

namespace mini {

enum class Track : std::uint8_t {
  Main,  // all of XCSP3-core
  Mini,  // whatever its validator refuses is Unsupported
};

// From UTF-8 text. Errors call the file `name`.
FullInstance readFullInstance(string text, const string& name, Track track = Track::Main);

}  // namespace mini
