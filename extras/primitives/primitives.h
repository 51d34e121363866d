// What can be done with a primitive of any kind.
#pragma once

#include "extras/primitives/globals.h"
#include "extras/primitives/roles.h"

namespace mini {

template <class... Case> struct Cases : Case... { using Case::operator()...; };
template <class... Case> Cases(Case...) -> Cases<Case...>;

// Calls the case for the primitive's kind, be that global or not. It does not compile unless each
// kind has a case.
decltype(auto) match(const Primitive& p, auto... cases) {
  const Cases all{cases...};
  const auto onGlobal = [&](const flat::Global& global) {
    return std::visit(all, global.kind->form);
  };
  return std::visit(Cases{onGlobal, [&](const auto& kind) { return all(kind); }}, p.form);
}

// For whoever takes the kinds one by one, to assert that none is new.
constexpr size_t kKinds = std::variant_size_v<decltype(Primitive::form)> - 1 +
                          std::variant_size_v<decltype(flat::GlobalKind::form)>;

// Its variables may then repeat.
void renumber(Primitive& p, const std::function<int(int)>& numberOf);

// What it says as inequalities: a sum that is at most something is one, and an equation is two.
vector<flat::Linear> inequalitiesOf(const Primitive& p);

IntSet valuesPassing(Test test);

}  // namespace mini
