// Gives an empty engine the problem's variables, under the same numbers, and chooses a propagator for each primitive.
#pragma once

#include "propagators/ac3bit.h"
#include "propagators/ac3rm.h"
#include "propagators/all_different_bounds.h"
#include "propagators/all_different_matching.h"
#include "propagators/all_different_value.h"
#include "propagators/arithmetic.h"
#include "propagators/compact_table.h"
#include "propagators/difference.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"
#include "propagators/str2.h"
#include "propagators/sum.h"

namespace mini {

struct Poster {
  Poster(const Problem& problem, const Options& options, Engine& engine)
      : problem_(problem), engine_(engine), table_(options.get("table")), allDifferent_(options.get("alldiff")) {}

  // Returns, by variable, an index worth trying first, or -1.
  vector<Index> post() {
    for (const IntSet& domain : problem_.domains) addVariable(domain);
    engine_.subscriptions.resize(engine_.variables());
    hints_.resize(engine_.variables(), -1);
    for (const Primitive& p : problem_.primitives) {
      problem_.poll();
      origin_ = p.origin;
      if (p.role == Primitive::kRestated || engine_.refuted()) continue;
      if (p.kind == Primitive::kClause) clause(p.tests);
      if (p.kind == Primitive::kLinear) linear(p);
      if (p.kind == Primitive::kTable) table(p);
      if (p.kind == Primitive::kAllDifferent) allDifferent(p.vars);
      if (p.kind == Primitive::kFunction) p.op == Op::At ? element(p.vars) : arithmetic(p);
    }
    return hints_;
  }

 private:
  static constexpr Value kListable = 4096;

  template <class P> void add(auto... arguments) { engine_.add<P>(std::move(arguments)...).origin = origin_; }
  const Domain& domain(Var x) const { return engine_.domain(x); }
  Value span(Var x) const { return problem_.domains[x].max() - problem_.domains[x].min() + 1; }

  void listSmall(const vector<Var>& vars) {
    for (const Var x : vars)
      if (domain(x).capacity <= kListable) engine_.list(x);
  }

  // A sparse domain keeps its values in a list. Any other is a range, whose gaps are removed or become clauses.
  void addVariable(const IntSet& values) {
    problem_.poll();
    const Value size = values.size(), span = values.max() - values.min() + 1;
    const bool sparse = span > size && size <= kMaxTableDomain && (size == 2 || span > 2 * size);
    const Var x = engine_.addVariable(values.min(), values.max(), values.values(sparse ? size : 0));
    if (span > size && size <= kMaxTableDomain) engine_.list(x);
    for (size_t i = 1; i < values.ranges().size() && !sparse; ++i) {
      const Value below = values.ranges()[i - 1].hi, above = values.ranges()[i].lo;
      if (domain(x).bits == nullptr) clause({{x, Op::Le, below}, {x, Op::Ge, above}});
      for (Value v = below + 1; v < above && domain(x).bits != nullptr; ++v) engine_.post(!engine_.equals(x, v), {});
    }
  }

  Atom atomOf(Test test) const {
    if (test.op == Op::Ne || test.op == Op::Le) return !atomOf(!test);
    return test.op == Op::Eq ? engine_.equals(test.var, test.value) : engine_.atLeast(test.var, test.value);
  }

  void clause(const vector<Test>& tests) {
    engine_.clauses.add(map(tests, [&](Test test) { return atomOf(test); }), Clauses::kPermanent, origin_);
  }

  void linear(const Primitive& p) {
    if (p.op == Op::Ne) listSmall(p.vars);
    if (p.op == Op::Ne) return add<NotEqual>(p.vars, p.coeffs, p.constant);
    vector<Term> terms = p.terms();
    if (p.op == Op::Eq && terms.size() == 3 && all_of(p.coeffs, [](Value c) { return std::abs(c) == 1; })) {
      const Value sign = p.coeffs[0] + p.coeffs[1] + p.coeffs[2];  // that of two of the terms, unless all agree
      ranges::sort(terms, {}, [&](Term term) { return pair(term.coeff * sign, span(term.var)); });
      if (std::abs(sign) == 1 && difference(map(terms, &Term::var), -sign * p.constant, false)) return;
    }
    add<Sum>(terms, p.constant);
    if (p.op == Op::Eq) add<Sum>(map(terms, &Term::negated), -p.constant);
  }

  bool difference(const vector<Var>& xyz, Value offset, bool absolute) {
    const Value width = std::max(span(xyz[0]), span(xyz[1]));
    if (width > 128 || width <= 2 || span(xyz[2]) > kListable || countDistinct(xyz) < 3) return false;
    listSmall(xyz);
    if (width <= 64) add<Difference<Word>>(xyz, offset, absolute);
    else add<Difference<unsigned __int128>>(xyz, offset, absolute);
    return true;
  }

  void arithmetic(const Primitive& p) {
    if (p.op != Op::Dist || domain(p.vars[2]).min < 0 || !difference(p.vars, 0, true)) add<Arithmetic>(p.vars, p.op);
  }

  // If the result is known, each index implies one atom.
  void element(const vector<Var>& vars) {
    const Domain& result = domain(vars.back());
    if (result.fixed()) {
      for (int i = 0; i + 2 < ssize(vars); ++i) clause({{vars[0], Op::Ne, i}, {vars[i + 1], Op::Eq, result.min}});
      return;
    }
    listSmall(vars);
    engine_.list(vars[0]);
    add<Element>(vars);
  }

  void allDifferent(const vector<Var>& vars) {
    const IntSet values = problem_.valuesOf(vars);
    const Value size = ssize(vars);
    if (values.size() < size || countDistinct(vars) < size) return clause({});
    const bool narrow = values.max() - values.min() < kListable, lazy = (narrow ? 2000 : 500) < size;
    if (!lazy) listSmall(vars);
    add<AllDifferentValue>(vars, lazy);
    for (Value i = 0; lazy && i < size; ++i) hints_[vars[i]] = i % domain(vars[i]).capacity;
    if (lazy || size < 3 || allDifferent_ == "value") return;
    const bool adaptive = allDifferent_ == "auto";
    if (narrow) add<AllDifferentMatching>(vars, values.min(), values.max(), adaptive);
    else add<AllDifferentBounds>(vars, adaptive);
    if (!adaptive || values.size() > size || size > 100) return;
    for (const Value v : values.values())  // in a permutation, some variable takes each value
      clause(map(vars, [&](Var x) { return Test{x, Op::Eq, v}; }));
  }

  void table(const Primitive& p) {
    vector<Var> scope;
    vector<int> slots;
    double product = 1, total = 0;
    for (const Var x : p.vars) {
      slots.push_back(static_cast<int>(ranges::find(scope, x) - scope.begin()));
      if (slots.back() < ssize(scope)) continue;
      scope.push_back(x);
      product *= real(domain(x).capacity);
      total += real(domain(x).capacity);
      engine_.list(x);
    }
    if (table_ == "auto" && scope.size() == 2 && product <= 3e7) return addTable<Ac3bit>(p, scope, slots);
    if (!p.table->allowed && product > std::max(1e5, 20.0 * p.table->size())) {  // too many tuples to complement
      for (int row = 0; row < p.table->size(); ++row) clause(mismatches(*p.table, row, p.vars));
      return;
    }
    const bool bitsetsFit = total <= kListable || total * p.table->size() <= 1e8;
    if (table_ == "ac3rm" || (table_ == "classic" && scope.size() == 2)) addTable<Ac3rm>(p, scope, slots);
    else if (table_ == "ct" || (table_ == "auto" && bitsetsFit)) addTable<CompactTable>(p, scope, slots);
    else addTable<Str2>(p, scope, slots);
  }

  template <class P> void addTable(const Primitive& p, const vector<Var>& scope, const vector<int>& slots) {
    const auto indexing = [&](Var x) { return Indexing(domain(x).base, domain(x).capacity, domain(x).values); };
    shared_ptr<void>& shared = shared_[{p.table.get(), slots, map(scope, indexing)}];
    if (!shared) {
      Tuples tuples(engine_, *p.table, scope, slots);
      if (!tuples.allowed && !std::is_same_v<P, Ac3bit>) tuples.complement();
      tuples.cells.shrink_to_fit();
      shared = std::make_shared<typename P::Shared>(std::move(tuples));
    }
    add<P>(scope, std::static_pointer_cast<typename P::Shared>(shared));
  }

  using Indexing = std::tuple<Value, Index, const Value*>;
  const Problem& problem_;
  Engine& engine_;
  string table_, allDifferent_;
  int origin_ = kNoOrigin;
  vector<Index> hints_;
  std::map<std::tuple<const Table*, vector<int>, vector<Indexing>>, shared_ptr<void>> shared_;
};

}  // namespace mini
