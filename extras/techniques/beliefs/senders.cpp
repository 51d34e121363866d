#include "extras/techniques/beliefs/senders.h"

#include "extras/globals/flat/evaluation.h"
#include "propagators/tuples.h"

namespace mini {
namespace {

constexpr double kMostEnumerated = 20'000;  // tuples of a constraint that is no table
constexpr double kMostTuplesOfExactSum = 100;
constexpr double kTiny = 1e-9;  // in place of a chance of 0, so that one can divide by it

// A tuple weighs the product of its values' weights. The valid tuples come first, as in STR.
class TableSender : public Sender {
 public:
  TableSender(Engine& engine, const vector<Var>& scope, Tuples tuples)
      : Sender(scope), engine_(engine), tuples_(std::move(tuples)),
        rows_(numbersBelow(tuples_.count())), valid_(tuples_.count()), stars_(scope.size()) {}

  void readDomains() override {
    engine_.work().add(2 * valid_ * tuples_.arity());
    const auto stays = [&](int row) { return isValid(tuples_[row]); };
    const Index left = std::partition(rows_.begin(), rows_.begin() + valid_, stays) - rows_.begin();
    if (left < valid_) engine_.set(valid_, left);
  }

  void send(span<const Link> links) override {
    engine_.work().add(valid_ * tuples_.arity());
    ranges::fill(stars_, 0);
    for (const int row : span(rows_).first(valid_)) addTuple(tuples_[row], links);
    for (size_t slot = 0; slot < links.size(); ++slot) {
      const Link& link = links[slot];
      for (const int a : link.indices) {
        const double listed = link.outgoing[a] / link.incoming[a] + stars_[slot];
        link.outgoing[a] = tuples_.allowed() ? listed : 1 - listed;
      }
    }
  }

 private:
  bool isValid(const int* tuple) const {
    for (int slot = 0; slot < tuples_.arity(); ++slot)
      if (tuple[slot] != Tuples::kAny && !engine_.contains(scope()[slot], tuple[slot]))
        return false;
    return true;
  }

  void addTuple(const int* tuple, span<const Link> links) {
    double weight = 1;
    for (size_t slot = 0; slot < links.size(); ++slot)
      if (tuple[slot] != Tuples::kAny) weight *= links[slot].incoming[tuple[slot]];
    for (size_t slot = 0; slot < links.size(); ++slot) {
      if (tuple[slot] == Tuples::kAny) stars_[slot] += weight;
      else links[slot].outgoing[tuple[slot]] += weight;
    }
  }

  Engine& engine_;
  Tuples tuples_;
  vector<int> rows_;
  Index valid_;
  vector<double> stars_;  // by slot: the weight that goes to all its values
};

class ClauseSender : public Sender {
 public:
  explicit ClauseSender(const flat::Clause& clause)
      : Sender(clause.scope()), tests_(clause.tests), misses_(tests_.size()) {}

  void send(span<const Link> links) override {
    const auto passes = [&](size_t slot, int a) {
      return tests_[slot].holds(links[slot].domain->value(a));
    };
    double allMiss = 1;
    for (size_t slot = 0; slot < links.size(); ++slot) {
      misses_[slot] = kTiny;
      for (const int a : links[slot].indices)
        if (!passes(slot, a)) misses_[slot] += links[slot].incoming[a];
      allMiss *= misses_[slot];
    }
    for (size_t slot = 0; slot < links.size(); ++slot)
      for (const int a : links[slot].indices)
        links[slot].outgoing[a] = passes(slot, a) ? 1 : 1 - allMiss / misses_[slot];
  }

 private:
  const vector<Test>& tests_;
  vector<double> misses_;  // by slot: the chance that its test fails
};

// Each value on its own is taken at most once, or in a permutation exactly once (Huang and Jebara,
// "Approximating the permanent with belief propagation", 2009).
class AllDifferentSender : public Sender {
 public:
  AllDifferentSender(const vector<Var>& scope, const IntSet& values)
      : Sender(scope), least_(values.min()), odds_(values.hull().size()),
        oddsOfNobody_(values.size() == ssize(scope) ? kTiny : 1) {}

  void send(span<const Link> links) override {
    ranges::fill(odds_, oddsOfNobody_);
    for (const Link& link : links)
      for (const int a : link.indices) odds_[link.domain->value(a) - least_] += oddsOf(link, a);
    for (const Link& link : links) {
      for (const int a : link.indices) {
        const double others = odds_[link.domain->value(a) - least_] - oddsOf(link, a);
        link.outgoing[a] = 1 / std::max(others, kTiny);
      }
    }
  }

 private:
  static constexpr double kDoubt = 1e-6;  // keeps the odds of a fixed variable finite

  static double oddsOf(const Link& link, int a) {
    return link.incoming[a] / (1 + kDoubt - link.incoming[a]);
  }

  Value least_;
  vector<double> odds_;  // by value: the sum of the odds that each variable takes it
  double oddsOfNobody_;
};

// The other terms are taken to add up to a normal distribution. A wide variable has no slot, and
// counts as uniform between its bounds.
class SumSender : public Sender {
 public:
  SumSender(const Store& store, const flat::Linear& sum, vector<Term> linked, vector<Term> wide)
      : Sender(mapped(linked, &Term::var)), store_(store), sum_(sum), linked_(std::move(linked)),
        wide_(std::move(wide)), terms_(linked_.size()) {}

  void send(span<const Link> links) override {
    Moments all = momentsOfWide();
    for (size_t slot = 0; slot < links.size(); ++slot) {
      terms_[slot] = momentsOf(links[slot], real(linked_[slot].coeff));
      all.mean += terms_[slot].mean;
      all.variance += terms_[slot].variance;
    }
    for (size_t slot = 0; slot < links.size(); ++slot)
      weigh(links[slot], real(linked_[slot].coeff),
            {all.mean - terms_[slot].mean, all.variance - terms_[slot].variance});
  }

 private:
  static constexpr double kVarianceOfUnit = 1.0 / 12;  // of a uniform distribution of width 1

  struct Moments {
    double mean = 0;
    double variance = 0;
  };

  Moments momentsOfWide() const {
    Moments all = {.variance = kVarianceOfUnit};  // which stands for the rounding to integers
    for (const auto [coeff, x] : wide_) {
      const Domain& d = store_.domain(x);
      all.mean += real(coeff) * (real(d.min) + real(d.max)) / 2;
      all.variance += kVarianceOfUnit * std::pow(real(coeff) * real(d.width()), 2);
    }
    return all;
  }

  static Moments momentsOf(const Link& link, double coeff) {
    const auto termAt = [&](int a) { return coeff * real(link.domain->value(a)); };
    Moments moments;
    for (const int a : link.indices) moments.mean += link.incoming[a] * termAt(a);
    for (const int a : link.indices)
      moments.variance += link.incoming[a] * std::pow(termAt(a) - moments.mean, 2);
    return moments;
  }

  // An inequality counts as an equation that is content with one deviation to spare, or more. The
  // best value gets the weight 1, or far in the tail all would underflow.
  void weigh(const Link& link, double coeff, Moments others) const {
    const double room = real(sum_.constant) - others.mean + (sum_.op == Op::Le ? 0.5 : 0);
    const double perDeviation = 1 / std::sqrt(others.variance);
    double least = HUGE_VAL;
    for (const int a : link.indices) {
      const double spare = (room - coeff * real(link.domain->value(a))) * perDeviation;
      const double miss = sum_.op == Op::Le ? std::min(spare - 1, 0.0) : spare;
      link.outgoing[a] = miss * miss / 2;
      least = std::min(least, link.outgoing[a]);
    }
    for (const int a : link.indices) link.outgoing[a] = std::exp(least - link.outgoing[a]);
  }

  const Store& store_;
  const flat::Linear& sum_;
  vector<Term> linked_;  // by slot
  vector<Term> wide_;
  vector<Moments> terms_;  // by slot
};

// Its slots are the items, the index and the result.
class ElementSender : public Sender {
 public:
  ElementSender(const Store& store, const flat::Element& element)
      : Sender(appended(appended(element.items, element.index), element.result)), store_(store) {}

  void send(span<const Link> links) override {
    const Link& index = links[links.size() - 2];
    const Link& result = links.back();
    double all = 0;
    for (const int i : index.indices) {
      const Link& item = links[index.domain->value(i)];
      for (const int a : item.indices) {
        const Index r = result.domain->find(item.domain->value(a));
        if (!store_.contains(scope().back(), r)) continue;
        index.outgoing[i] += item.incoming[a] * result.incoming[r];
        result.outgoing[r] += item.incoming[a] * index.incoming[i];
        item.outgoing[a] = index.incoming[i] * result.incoming[r];
      }
      all += index.incoming[i] * index.outgoing[i];
    }
    for (const int i : index.indices) {
      const Link& item = links[index.domain->value(i)];
      const double elsewhere = all - index.incoming[i] * index.outgoing[i];
      for (const int a : item.indices) item.outgoing[a] += elsewhere;
    }
  }

 private:
  const Store& store_;
};

unique_ptr<Sender> tableSender(Engine& engine, const vector<Var>& columns, const Table& table) {
  const vector<Var> scope = distinct(columns);
  const auto slotOf = [&](Var x) { return narrow(ranges::lower_bound(scope, x) - scope.begin()); };
  return std::make_unique<TableSender>(engine, scope,
                                       Tuples(engine, table, scope, mapped(columns, slotOf)));
}

// It lists the allowed tuples or the forbidden ones, whichever are fewer.
Table tableOf(const FullPrimitive& p, const FullProblem& problem, vector<Value>& values) {
  const vector<Var> scope = distinct(p.scope());
  Table allowed(scope.size(), true);
  Table forbidden(scope.size(), false);
  Odometer odometer = problem.odometerOver(scope);
  do {
    for (size_t i = 0; i < scope.size(); ++i) values[scope[i]] = odometer.tuple()[i];
    if (violationOf(p, values) == 0) allowed.add(odometer.tuple());
    else forbidden.add(odometer.tuple());
  } while (odometer.advance());
  return allowed.size() <= forbidden.size() ? allowed : forbidden;
}

// Or else its values are too large for a table.
bool isWide(const FullProblem& problem, Var x) {
  return problem.spanOf(x) > kWideDomain || problem.domains[x].magnitude() > kMaxValue;
}

bool isLongSum(const FullPrimitive& p, const FullProblem& problem) {
  const auto* sum = p.as<flat::Linear>();
  if (sum == nullptr || sum->op == Op::Ne) return false;
  const double most = sum->terms.size() > 2 ? kMostTuplesOfExactSum : kMostEnumerated;
  return problem.tuplesOver(p.scope()) > most;
}

unique_ptr<Sender> sumSender(const flat::Linear& sum, const Context& context) {
  vector<Term> linked;
  vector<Term> wide;
  for (const Term term : sum.terms) {
    if (isWide(context.problem, term.var)) wide.push_back(term);
    else linked.push_back(term);
  }
  return std::make_unique<SumSender>(context.engine, sum, linked, wide);
}

}  // namespace

double cellsOfSender(const FullPrimitive& p, const FullProblem& problem) {
  const vector<Var> scope = p.scope();
  const auto hasNoSlot = [&](Var x) { return isWide(problem, x); };
  double cells = 0;
  for (const Var x : scope) cells += hasNoSlot(x) ? 0 : real(problem.spanOf(x));
  if (isLongSum(p, problem)) return cells;
  if (p.as<flat::Custom>() != nullptr || any_of(scope, hasNoSlot)) return 0;
  if (const auto* extension = p.as<flat::Extension>())
    return cells + real(extension->table->size() * scope.size());
  if (p.as<flat::AllDifferent>() != nullptr)
    return problem.valuesOf(scope).hull().size() <= kWideDomain ? cells : 0;
  if (p.as<flat::Clause>() != nullptr || p.as<flat::Element>() != nullptr) return cells;
  const double tuples = problem.tuplesOver(scope);
  return tuples <= kMostEnumerated ? cells + tuples * real(scope.size()) : 0;
}

unique_ptr<Sender> senderOf(const FullPrimitive& p, const Context& context,
                            vector<Value>& scratch) {
  if (const auto* extension = p.as<flat::Extension>())
    return tableSender(context.engine, extension->columns, *extension->table);
  if (const auto* clause = p.as<flat::Clause>()) return std::make_unique<ClauseSender>(*clause);
  if (const auto* element = p.as<flat::Element>())
    return std::make_unique<ElementSender>(context.engine, *element);
  if (p.as<flat::AllDifferent>() != nullptr)
    return std::make_unique<AllDifferentSender>(p.scope(), context.problem.valuesOf(p.scope()));
  if (isLongSum(p, context.problem)) return sumSender(*p.as<flat::Linear>(), context);
  return tableSender(context.engine, distinct(p.scope()), tableOf(p, context.problem, scratch));
}

}  // namespace mini
