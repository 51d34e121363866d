// The model as its author wrote it.
#pragma once

#include <unordered_map>

#include "model/interval.h"
#include "model/location.h"
#include "model/table.h"

namespace mini {

constexpr int kReaderDepth = 10;  // the levels that the reader may add to the author's nesting

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }

inline bool isWordCharacter(char c) {
  const bool isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  return isLetter || isDigit(c) || c == '_' || static_cast<unsigned char>(c) > 127;
}

constexpr Value kMaxCells = 10'000'000;  // in all arrays together, and in one list
constexpr int kMaxDepth = 1000;          // of an expression
constexpr int kHole = -1;                // a cell of an array that is no variable

// A <var>, which has no dimension, or an <array>.
struct Declaration {
  string name;
  vector<Value> shape;
  vector<int> cells;  // the variable of each, last index fastest
};

// A predicate or a table. A sum is a comparison, allDifferent is Ne with many
// operands, and element is a comparison with At.
struct Constraint {
  Expr expr;             // of a predicate
  vector<Expr> columns;  // of a table
  shared_ptr<const Table> table;
  shared_ptr<const IntSet> values;  // in place of a table with one column: those that it allows
  const char* tag = "intension";
  int line = 0;

  bool isPredicate() const { return columns.empty(); }
  span<const Expr> operands() const { return isPredicate() ? span(&expr, 1) : span(columns); }
};

struct Objective {
  Expr expr;
  bool maximize = false;
  int line = 0;
};

// Variables, constraints and at most one objective. Whatever is added is checked first, and Error
// is thrown if it is malformed or its arithmetic could overflow.
class Instance {
 public:
  Instance() = default;
  Instance(string file, Value bytes) : file_(std::move(file)), expansion_(bytes) {}

  // Declares a name, all of whose cells are holes until fill() makes variables of them.
  void declare(const string& name, const vector<Value>& shape, int line) {
    if (name.empty() || isDigit(name[0]) || !all_of(name, isWordCharacter))
      at(line).fail("'", name, "' is no name: use a letter, then letters, digits and _");
    const Value size = std::accumulate(shape.begin(), shape.end(), Value{1}, interval::times);
    at(line).limit("the number of variables and array cells", cells_ + size, kMaxCells);
    if (find(name) != nullptr) at(line).fail("'", name, "' is declared twice");
    declarationNumbers_.emplace(name, declarations_.size());
    declarations_.push_back({name, shape, vector(size, kHole)});
    cells_ += size;
  }

  // Returns its number.
  int addDomain(const IntSet& domain, int line) {
    if (domain.size() == 0) at(line).fail("the domain is empty");
    at(line).limit("the magnitude of a value in the domain", domain.magnitude(), kMaxValue);
    domains_.push_back(domain);
    return narrow(domains_.size()) - 1;
  }

  // A cell of the last declaration.
  Expr fill(int cell, int domain) {
    const int x = variables();
    domainNumbers_.push_back(domain);
    declarations_.back().cells[cell] = x;
    return variableNumber(x);
  }

  void add(Constraint constraint) {
    for (const Expr& operand : constraint.operands()) {
      rangeOf(operand, constraint.line);
      expansion_.add(sizeOf(operand), at(constraint.line));
    }
    constraints_.push_back(std::move(constraint));
  }

  void setObjective(Objective objective) {
    rangeOf(objective.expr, objective.line);
    objective_ = std::move(objective);
  }

  void setDecisionVariables(vector<int> variables) { decisionVariables_ = std::move(variables); }

  const Expansion& expansion() const { return expansion_; }
  const string& file() const { return file_; }
  Location at(int line) const { return {file_, line}; }
  const vector<Declaration>& declarations() const { return declarations_; }

  const Declaration* find(string_view name) const {
    const auto found = declarationNumbers_.find(string(name));
    return found == declarationNumbers_.end() ? nullptr : &declarations_[found->second];
  }

  int variables() const { return narrow(domainNumbers_.size()); }
  const IntSet& domainOf(Value x) const { return domains_[domainNumbers_[x]]; }
  const vector<Constraint>& constraints() const { return constraints_; }
  const optional<Objective>& objective() const { return objective_; }
  const vector<int>& decisionVariables() const { return decisionVariables_; }  // to branch on first

  // The objective times this is what is minimised.
  int sign() const { return objective_ && objective_->maximize ? -1 : 1; }

  // Checks the expression, and returns a range that holds all its values.
  Range rangeOf(const Expr& e, int line, int depth = 0) const {
    const Location here = at(line);
    const Operator& op = operatorOf(e.op);
    here.limit("the nesting of an expression", depth - kReaderDepth, kMaxDepth);
    if (e.args.size() < op.fewestOperands || e.args.size() > op.mostOperands)
      here.fail("'", op.name, "' cannot take ", e.args.size(), " operands");
    if (isVariable(e)) {
      if (e.value < 0 || e.value >= variables()) here.fail("unknown variable");
      return domainOf(e.value).hull();
    }
    const auto rangeOfOperand = [&](const Expr& arg) { return rangeOf(arg, line, depth + 1); };
    Range range = Range::point(e.value);
    if (!isConstant(e)) range = interval::image(e.op, mapped(e.args, rangeOfOperand));
    here.limit("the range of the arithmetic", range.lo, kMaxMagnitude);
    here.limit("the range of the arithmetic", range.hi, kMaxMagnitude);
    return range.empty() ? Range::point(0) : range;  // any will do for what is never defined
  }

 protected:
  vector<Constraint>& editConstraints() { return constraints_; }

 private:
  vector<Constraint> constraints_;
  string file_;  // empty for a model built in code
  Expansion expansion_;
  vector<Declaration> declarations_;
  std::unordered_map<string, int> declarationNumbers_;
  Value cells_ = 0;
  vector<IntSet> domains_;
  vector<int> domainNumbers_;  // by variable
  optional<Objective> objective_;
  vector<int> decisionVariables_;
};

}  // namespace mini
