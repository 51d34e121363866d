#pragma once

#include "model/util.h"

namespace mini {

// Shrinks an unsatisfiable list of constraints to a minimal one, by dropping ever shorter runs of
// them while the rest stay unsatisfiable (Bakker et al., IJCAI 1993). The list is unsatisfiable at
// every moment, so it is of use even if `isSatisfiable` throws.
inline void shrinkClash(vector<int>& clash,
                        const std::function<bool(const vector<int>&)>& isSatisfiable) {
  for (auto length = ssize(clash); length > 0; length /= 2) {
    for (std::ptrdiff_t first = 0; first < ssize(clash);) {
      vector<int> rest = clash;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + length, ssize(rest)));
      if (isSatisfiable(rest)) first += length;
      else clash = rest;
    }
  }
}

}  // namespace mini
