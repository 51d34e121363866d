#include "api/catalogue.h"

namespace mini {

const Catalogue& catalogue() {
  static const Catalogue kNothing;
  return kNothing;
}

}  // namespace mini
