#pragma once

#include <set>

#include "extras/globals/reading/custom.h"
#include "model/instance.h"

namespace mini {

// What an instance has beyond the mini track: custom constraints, symbols, and names for messages.
class FullInstance : public Instance {
 public:
  struct Label {
    shared_ptr<const string> id;
    int row;  // in its group, if that has an id
  };
  struct Symbols {
    vector<string> names;           // by value
    std::set<string> declarations;  // whose values they name
  };

  using Instance::Instance;

  void add(Constraint constraint, Label label = {nullptr, -1});
  void add(CustomConstraint custom, int line,
           Label label = {nullptr, -1});  // its scope becomes the columns
  void replace(int number, Constraint constraint) {
    editConstraints()[number] = std::move(constraint);
  }
  void setSymbols(Symbols symbols) { symbols_ = std::move(symbols); }
  void notePlaces();  // of the variables that have been declared since the last call

  const shared_ptr<const CustomConstraint>& customOf(int number) const {
    return details_[number].custom;
  }
  const Label& labelOf(int number) const { return details_[number].label; }
  bool holds(int number, const Solution& solution) const;

  const vector<string>& symbols() const { return symbols_.names; }
  bool isSymbolic(const Declaration& array) const {
    return symbols_.declarations.contains(array.name);
  }
  const Declaration& declarationOf(Value x) const { return declarations()[places_[x].first]; }
  int cellOf(Value x) const { return places_[x].second; }

 private:
  struct Details {
    Label label;
    shared_ptr<const CustomConstraint> custom;
  };

  vector<Details> details_;  // by constraint
  Symbols symbols_;
  vector<pair<int, int>> places_;  // by variable: its declaration and its cell
  int placed_ = 0;                 // declarations
};

vector<bool> usedIn(const Instance& instance);  // by variable: a constraint or the objective has it

// The first thing wrong with the solution, its cost included; nothing if all is well.
optional<string> findFault(const FullInstance& instance, const Solution& solution);

}  // namespace mini
