// A tour that is modelled by places, as a permutation with a distance between each two neighbours,
// has a weak relaxation. This adds the model by successors, ties the two together (Cheng, Choi, Lee
// and Wu, 1999), and moves the objective there. An open path is closed through one more city.
// Reading the distances takes a step for each place and pair of cities.
#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/presolve/definitions.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr Value kFewestCities = 4;
constexpr Value kMostCities = 150;
constexpr int kDeepestDefinition = 3;

// A term of the objective that follows from two places alone.
struct Leg {
  Term term;
  vector<int> ends;      // places
  vector<int> definers;  // primitives, each after those that it needs
};

class TourFinder {
 public:
  TourFinder(FullProblem& problem, const Definitions& definitions, vector<int> places)
      : problem_(problem), definitions_(definitions), places_(std::move(places)),
        cities_(problem.valuesOf(places_).hull()), values_(mapped(problem.domains, &IntSet::min)) {}

  bool find() {
    for (const Term term : problem_.objective) {
      Leg leg = {term};
      if (!trace(term.var, leg, 0) || leg.ends.size() != 2) continue;
      for (const int place : leg.ends) legsAt_[place].push_back(leg);
      if (any_of(leg.ends, [&](int place) { return legsAt_[place].size() > 2; })) return false;
    }
    return walk();
  }

  void restate() {
    FullBuilder builder(problem_);
    vector<int> stops = mapped(route_, [&](int place) {
      return cities_.lo == 0 ? place : builder.total({{{1, place}}, -cities_.lo});
    });
    if (legs_.size() < route_.size()) stops.push_back(builder.constant(addDepot()));
    const vector<int> successors = mapped(
        distances_, [&](const auto& row) { return addSuccessor(builder, row.second); });
    builder.emit({flat::AllDifferent{successors}});
    builder.addPrimitive({flat::Circuit{successors}});
    for (size_t i = 0; i < stops.size(); ++i) {
      builder.element(stops[i], successors, stops[(i + 1) % stops.size()]);
      addRole(problem_.primitives.back(), Role::Unrelaxed);
    }
    for (const Leg& leg : legs_) {
      problem_.objective.push_back(leg.term.negated());
      for (const int i : leg.definers) addRole(problem_.primitives[i], Role::Unrelaxed);
    }
    problem_.objective = merged(problem_.objective);
    problem_.costs = {{problem_.objective, problem_.offset}};
  }

 private:
  // False if x depends on anything but places and constants.
  bool trace(int x, Leg& leg, int depth) const {
    const bool isPlace = ranges::count(places_, x) > 0;
    if (isPlace) leg.ends = distinct(appended(leg.ends, x));
    if (isPlace || problem_.domains[x].size() == 1) return true;
    const int definer = definitions_.definerOf(x);
    if (definer < 0 || depth > kDeepestDefinition) return false;
    const FullPrimitive& p = problem_.primitives[definer];
    if (p.as<flat::Clause>() != nullptr || inequalitiesOf(p).size() == 1) return false;
    if (!all_of(p.scope(), [&](int y) { return y == x || trace(y, leg, depth + 1); })) return false;
    leg.definers.push_back(definer);
    return true;
  }

  // Follows the legs from one end. True if they pass all places, with one table of distances.
  bool walk() {
    route_ = {ranges::min(places_, {}, [&](int place) { return legsAt_[place].size(); })};
    while (!legsAt_[route_.back()].empty()) {
      const int from = route_.back();
      const Leg leg = legsAt_[from].front();
      const int to = leg.ends[leg.ends[0] == from ? 1 : 0];
      for (const int end : leg.ends)
        std::erase_if(legsAt_[end], [&](const Leg& other) { return other.term == leg.term; });
      if (!readDistances(leg, from, to)) return false;
      legs_.push_back(leg);
      if (to == route_.front()) break;
      route_.push_back(to);
    }
    const bool isOpen = legs_.size() < route_.size();
    return route_.size() == places_.size() && (isOpen || distances_.size() == places_.size());
  }

  bool readDistances(const Leg& leg, int from, int to) {
    problem_.poll();
    const vector<Value> arrivals = problem_.domains[to].values();
    for (const Value v : problem_.domains[from].values()) {
      for (const Value w : arrivals) {
        values_[from] = v;
        values_[to] = w;
        if (v == w || !all_of(leg.definers, [&](int i) { return evaluate(i); })) continue;
        const Value cost = leg.term.coeff * values_[leg.term.var];
        const Value known =
            distances_[v - cities_.lo].try_emplace(w - cities_.lo, cost).first->second;
        if (known != cost || std::abs(cost) > kMaxValue) return false;
      }
    }
    return true;
  }

  // Gives the primitive's result its value. False if it has none.
  bool evaluate(int primitive) {
    const int x = definitions_.resultOf(primitive).var;
    const optional<Value> result = definitions_.valueOf(primitive, values_);
    if (!result || !problem_.domains[x].contains(*result)) return false;
    values_[x] = *result;
    return true;
  }

  // It is at no distance from any city. Returns its number.
  Value addDepot() {
    const Value depot = cities_.size();
    for (Value city = 0; city < depot; ++city) {
      distances_[city][depot] = 0;
      distances_[depot][city] = 0;
    }
    return depot;
  }

  // And the distance to it, which joins the objective.
  int addSuccessor(FullBuilder& builder, const std::map<Value, Value>& distances) {
    const auto table = std::make_shared<Table>(2, true);
    for (const auto& [city, distance] : distances) table->add(std::array{city, distance});
    const int successor = builder.fresh(builder.column(table, 0));
    const int distance = builder.fresh(builder.column(table, 1));
    builder.extension({successor, distance}, table, distance);
    problem_.objective.push_back({1, distance});
    return successor;
  }

  FullProblem& problem_;
  const Definitions& definitions_;
  vector<int> places_;
  Range cities_;
  vector<Value> values_;
  std::map<int, vector<Leg>> legsAt_;  // by place, until they are walked
  vector<int> route_;                  // the places in order
  vector<Leg> legs_;
  std::map<Value, std::map<Value, Value>>
      distances_;  // between cities from 0, where there is a way
};

bool mayBeTour(const FullProblem& problem, const FullPrimitive& p) {
  const auto* places = p.as<flat::AllDifferent>();
  const Value size = places == nullptr ? 0 : ssize(places->vars);
  if (size < kFewestCities || size > kMostCities || ssize(problem.objective) < size - 1)
    return false;
  return countDistinct(places->vars) == size &&
         problem.valuesOf(places->vars).hull().size() == size;
}

}  // namespace

void recoverTours(FullProblem& problem, Budget& /*budget*/) {
  optional<Definitions> definitions;
  for (size_t i = 0; i < problem.primitives.size(); ++i) {
    if (!mayBeTour(problem, problem.primitives[i])) continue;
    if (!definitions) definitions.emplace(problem);
    TourFinder finder(problem, *definitions, problem.primitives[i].scope());
    if (!finder.find()) continue;
    addRole(problem.primitives[i], Role::Unrelaxed);
    return finder.restate();
  }
}

}  // namespace mini
