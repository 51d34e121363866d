#pragma once

#include "extras/globals/flat/full_problem.h"
#include "model/flatten.h"

namespace mini {

// The classic flattener, writing into a full problem. For an observer, it notes what each new
// variable stands for.
class FullBuilder : public Flattener {
 public:
  FullBuilder(Draft& draft, Body& body, Expansion expansion = {})
      : Flattener(draft, expansion), body_(body) {}
  explicit FullBuilder(FullProblem& problem) : FullBuilder(problem, problem) {}

  void addPrimitive(FullPrimitive primitive) {
    body_.poll();
    primitive.origin = origin();
    body_.primitives.push_back(std::move(primitive));
  }

  // `meaning` makes the expression that x stands for. It is called only if someone observes.
  void noteMeaning(int x, auto meaning) {
    if (body_.meanings && x >= ssize(body_.aliases)) (*body_.meanings)[x] = meaning();
  }

 private:
  void store(Primitive p) override {
    const bool isNew = body_.meanings && !body_.meanings->contains(p.defines) &&
                       p.as<flat::Extension>() == nullptr;
    if (isNew && p.defines >= 0 && p.defines == ranges::max(p.scope()))
      noteMeaning(p.defines, [&] { return meaningOf(p); });
    std::visit([&](auto& form) { addPrimitive({.form = std::move(form), .defines = p.defines}); },
               p.form);
  }

  // Of the variable that it defines, which is its last.
  static Expr meaningOf(const Primitive& p) {
    if (const auto* sum = p.as<flat::Linear>()) {
      const Expr rest = expressionOf({{sum->terms.begin(), sum->terms.end() - 1}, -sum->constant});
      return sum->op == Op::Eq ? rest : rest > 0;
    }
    if (const auto* clause = p.as<flat::Clause>()) {
      const bool isAll = clause->tests.back().holds(1);
      const span others = span(clause->tests).first(clause->tests.size() - 1);
      return join(isAll ? Op::And : Op::Or,
                  mapped(others, [&](Test test) { return expressionOf(isAll ? !test : test); }));
    }
    vector<Expr> operands = mapped(p.scope(), variableNumber);
    operands.pop_back();
    const auto* arithmetic = p.as<flat::Arithmetic>();
    return {arithmetic != nullptr ? arithmetic->op : Op::At, operands};
  }

  Body& body_;
};

}  // namespace mini
