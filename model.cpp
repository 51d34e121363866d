// The public Model: a copy-on-write handle on an Instance.
#include "xcsp/scanner.h"
#include "xcsp/source.h"
#include "xcsp/xcsp.h"

namespace mini {
namespace {

Expr declare(Instance& instance, const std::string& name, const IntSet& domain) {
  Instance trial;  // a bad domain must not leave the name declared
  trial.declare(name, {}, 0);
  trial.fill(0, domain, 0);
  instance.declare(name, {}, 0);
  instance.fill(0, domain, 0);
  return variableNumber(static_cast<int>(instance.variables.size()) - 1);
}

Value bounded(Value v) { return std::clamp(v, -kMaxMagnitude, kMaxMagnitude); }

Constraint extension(std::vector<Expr> scope, const std::vector<std::vector<Value>>& tuples, bool allowed) {
  if (scope.empty()) throw Error("a table needs at least one variable");
  auto table = std::make_shared<Table>(scope.size(), allowed);
  for (const std::vector<Value>& tuple : tuples) {
    if (tuple.size() != scope.size()) throw Error("a tuple's length differs from that of its scope");
    if (std::ranges::all_of(tuple, [](Value v) { return std::abs(bounded(v)) <= kMaxValue; })) table->add(tuple);
  }
  return {.expr = Expr(Op::Add, std::move(scope)), .table = table, .tag = "extension"};
}

}  // namespace

Model::Model() : instance_(std::make_shared<Instance>()) {}

Model Model::read(const std::string& path) {
  Model model;
  *model.instance_ = readInstance(readBytes(path), displayName(path));
  return model;
}

Model Model::parse(std::string xml) {
  Model model;
  *model.instance_ = readInstance(std::move(xml), "<text>");
  return model;
}

Instance& Model::edit() {
  if (instance_.use_count() > 1) instance_ = std::make_shared<Instance>(*instance_);
  return *instance_;
}

Expr Model::variable(const std::string& name, Value min, Value max) {
  return declare(edit(), name, {bounded(min), bounded(max)});
}

Expr Model::variable(const std::string& name, const std::vector<Value>& values) {
  std::vector<Value> safe(values.size());
  std::ranges::transform(values, safe.begin(), bounded);
  return declare(edit(), name, IntSet::of(safe));
}

Expr Model::find(const std::string& name) const {
  Scanner in(*instance_, name, 0);
  Expr found = in.expression();
  in.finish();
  return found;
}

void Model::require(Expr predicate) { edit().add({.expr = std::move(predicate)}); }

void Model::allDifferent(std::vector<Expr> list) {
  if (list.size() > 1) edit().add({.expr = Expr(Op::Ne, std::move(list)), .tag = "allDifferent"});
}

void Model::allow(std::vector<Expr> scope, const std::vector<std::vector<Value>>& tuples) {
  edit().add(extension(std::move(scope), tuples, true));
}

void Model::forbid(std::vector<Expr> scope, const std::vector<std::vector<Value>>& tuples) {
  edit().add(extension(std::move(scope), tuples, false));
}

void Model::minimize(Expr objective) { edit().optimize({std::move(objective), false}); }
void Model::maximize(Expr objective) { edit().optimize({std::move(objective), true}); }

std::string Model::format(const Solution& solution, bool optimal) const {
  return writeSolution(*instance_, solution, optimal);
}

std::optional<std::string> Model::checkFile(const std::string& path) const {
  return checkSolution(*instance_, readBytes(path), displayName(path));
}

}  // namespace mini
