#include "propagators/post.h"

#include "propagators/ac3bit.h"
#include "propagators/ac3rm.h"
#include "propagators/all_different_bounds.h"
#include "propagators/all_different_matching.h"
#include "propagators/all_different_value.h"
#include "propagators/arithmetic.h"
#include "propagators/compact_table.h"
#include "propagators/difference.h"
#include "propagators/element.h"
#include "propagators/maximum.h"
#include "propagators/not_equal.h"
#include "propagators/str2.h"
#include "propagators/sum.h"

namespace mini {

class Poster {
 public:
  Poster(const Problem& problem, const Options& options, Engine& engine)
      : problem_(problem), engine_(engine), table_(options.get("table")), allDifferent_(options.get("alldiff")) {}

  std::vector<Index> postAll() {
    for (const IntSet& domain : problem_.domains) addVariable(domain);
    hints_.resize(engine_.variables(), -1);
    for (const Primitive& p : problem_.primitives) {
      problem_.poll();
      origin_ = p.origin;
      if (p.role == Primitive::kRestated || engine_.refuted()) continue;
      if (p.kind == Primitive::kClause) clause(p.tests);
      if (p.kind == Primitive::kLinear) linear(p);
      if (p.kind == Primitive::kTable) table(p);
      if (p.kind == Primitive::kAllDifferent) allDifferent(p.vars);
      if (p.kind == Primitive::kFunction) function(p);
    }
    return hints_;
  }

 private:
  static constexpr Value kListable = 4096;

  template <class P, class... Arguments>
  void add(Arguments... arguments) {
    engine_.add(std::make_unique<P>(engine_, std::move(arguments)...), origin_);
  }

  const Domain& domain(Var x) const { return engine_.domain(x); }
  Value span(Var x) const { return domain(x).value(domain(x).capacity - 1) - domain(x).value(0) + 1; }

  void listSmall(const std::vector<Var>& vars, Value limit = kListable) {
    for (const Var x : vars) {
      if (domain(x).capacity <= limit) engine_.list(x);
    }
  }

  // A sparse domain keeps its values in a list. Any other is a range, whose gaps are removed or become clauses.
  void addVariable(const IntSet& values) {
    problem_.poll();
    const Value span = values.max() - values.min() + 1;
    if (span > values.size() && values.size() <= 1 << 20 && (values.size() == 2 || span > 2 * values.size())) {
      return void(engine_.addVariable(values.values()));
    }
    const Var x = engine_.addVariable(values.min(), values.max());
    if (span > values.size()) listSmall({x}, 1 << 21);
    for (std::size_t i = 1; i < values.ranges().size(); ++i) {
      const Value below = values.ranges()[i - 1].hi, above = values.ranges()[i].lo;
      if (domain(x).bits == nullptr) clause({{x, Op::Le, below}, {x, Op::Ge, above}});
      for (Value v = below + 1; v < above && domain(x).bits != nullptr; ++v) engine_.post(!engine_.equals(x, v), {});
    }
  }

  void clause(const std::vector<Test>& tests) {
    std::vector<Atom> atoms(tests.size());
    std::ranges::transform(tests, atoms.begin(), [&](Test test) { return atomOf(engine_, test); });
    engine_.clauses.add(atoms, Clauses::kPermanent, origin_);
  }

  void linear(const Primitive& p) {
    if (p.op == Op::Ne) {
      listSmall(p.vars);
      return add<NotEqual>(p);
    }
    std::vector<Term> terms = p.terms();
    if (p.op == Op::Eq && terms.size() == 3 && std::ranges::all_of(p.coeffs, [](Value c) { return std::abs(c) == 1; })) {
      const Value sign = p.coeffs[0] + p.coeffs[1] + p.coeffs[2];  // that of two of the terms, unless all agree
      std::ranges::sort(terms, {}, [&](Term term) { return std::pair(term.coeff * sign, span(term.var)); });
      if (std::abs(sign) == 1 && difference({terms[0].var, terms[1].var, terms[2].var}, -sign * p.constant, false)) return;
    }
    add<Sum>(terms, p.constant);
    for (Term& term : terms) term.coeff = -term.coeff;
    if (p.op == Op::Eq) add<Sum>(terms, -p.constant);
  }

  bool difference(const std::vector<Var>& xyz, Value offset, bool absolute) {
    const Value width = std::max(span(xyz[0]), span(xyz[1]));
    if (width > 128 || width <= 2 || span(xyz[2]) > kListable || std::set(xyz.begin(), xyz.end()).size() < 3) return false;
    listSmall(xyz);
    width <= 64 ? add<Difference<Word>>(xyz, offset, absolute) : add<Difference<unsigned __int128>>(xyz, offset, absolute);
    return true;
  }

  void function(const Primitive& p) {
    if (p.op == Op::Min || p.op == Op::Max) return add<Maximum>(p.vars, p.op == Op::Min);
    if (p.op != Op::At) return p.op == Op::Dist && difference(p.vars, 0, true) ? void() : add<Arithmetic>(p);
    if (domain(p.vars.back()).fixed()) {  // each index implies one atom
      for (int i = 0; i + 2 < std::ssize(p.vars); ++i) clause({{p.vars[0], Op::Ne, i}, {p.vars[i + 1], Op::Eq, domain(p.vars.back()).min}});
      return;
    }
    listSmall(p.vars);
    engine_.list(p.vars[0]);
    add<Element>(p.vars);
  }

  void allDifferent(const std::vector<Var>& vars) {
    const IntSet values = valuesOf(problem_, vars);
    const Value size = std::ssize(vars);
    if (values.size() < size || std::ssize(std::set(vars.begin(), vars.end())) < size) return clause({});
    const bool narrow = values.max() - values.min() < kListable, lazy = size > (narrow ? 2000 : 500);
    if (!lazy) listSmall(vars);
    add<AllDifferentValue>(vars, lazy);
    for (Value i = 0; lazy && i < size; ++i) hints_[vars[i]] = i % domain(vars[i]).capacity;
    if (lazy || size < 3 || allDifferent_ == "value") return;
    const bool adaptive = allDifferent_ == "auto";
    narrow ? add<AllDifferentMatching>(vars, values.min(), values.max(), adaptive) : add<AllDifferentBounds>(vars, adaptive);
    if (!adaptive || values.size() > size || size > tune("perm", 100)) return;
    for (const Value v : values.values()) {  // in a permutation, some variable takes each value
      std::vector<Test> takers(size);
      std::ranges::transform(vars, takers.begin(), [&](Var x) { return Test{x, Op::Eq, v}; });
      clause(takers);
    }
  }

  void table(const Primitive& p) {
    std::vector<Var> scope;
    std::vector<int> slots;
    double product = 1, total = 0;
    for (const Var x : p.vars) {
      slots.push_back(static_cast<int>(std::ranges::find(scope, x) - scope.begin()));
      if (slots.back() < std::ssize(scope)) continue;
      scope.push_back(x);
      product *= static_cast<double>(domain(x).capacity);
      total += static_cast<double>(domain(x).capacity);
      engine_.list(x);
    }
    if (table_ == "auto" && scope.size() == 2 && product <= 3e7) return addTable<Ac3bit>(p, scope, slots);
    if (!p.table->allowed() && product > std::max(1e5, 20.0 * p.table->size())) {  // too many tuples to complement
      for (int row = 0; row < p.table->size(); ++row) clause(mismatches(*p.table, row, p.vars));
      return;
    }
    if (table_ == "ac3rm" || (table_ == "classic" && scope.size() == 2)) return addTable<Ac3rm>(p, scope, slots);
    const bool bitsetsFit = total <= kListable || total * p.table->size() <= tune("ctbits", 1e8);
    table_ == "ct" || (table_ == "auto" && bitsetsFit) ? addTable<CompactTable>(p, scope, slots) : addTable<Str2>(p, scope, slots);
  }

  template <class P>
  void addTable(const Primitive& p, const std::vector<Var>& scope, const std::vector<int>& slots) {
    std::vector<Value> shape(slots.begin(), slots.end());
    for (const Var x : scope) shape.insert(shape.end(), {domain(x).base, domain(x).capacity, std::bit_cast<Value>(domain(x).values)});
    std::shared_ptr<const void>& shared = shared_[{p.table.get(), shape}];
    if (!shared) {
      Tuples tuples(engine_, *p.table, scope, slots);
      if (!tuples.allowed && !std::is_same_v<P, Ac3bit>) tuples.complement();
      shared = std::make_shared<const typename P::Shared>(std::move(tuples));
    }
    add<P>(scope, std::static_pointer_cast<const typename P::Shared>(shared));
  }

  const Problem& problem_;
  Engine& engine_;
  std::string table_, allDifferent_;
  int origin_ = kNoOrigin;
  std::vector<Index> hints_;
  std::map<std::pair<const Table*, std::vector<Value>>, std::shared_ptr<const void>> shared_;
};

std::vector<Index> post(const Problem& problem, const Options& options, Engine& engine) {
  return Poster(problem, options, engine).postAll();
}

}  // namespace mini
