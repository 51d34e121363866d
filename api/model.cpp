// The public Model: a copy-on-write handle on an Instance.
#include "api/catalogue.h"
#include "xcsp/solution.h"
#include "xcsp/source.h"

namespace mini {
namespace {

string displayName(const string& path) { return path == "-" ? "<stdin>" : path; }

// What is out of range stays so, and is refused without overflowing first.
Value clipped(Value v) { return std::clamp(v, -kMaxMagnitude, kMaxMagnitude); }

Expr declare(Instance& instance, const string& name, const IntSet& values) {
  const int domain = instance.addDomain(values, 0);
  instance.declare(name, {}, 0);
  return instance.fill(0, domain);
}

}  // namespace

Model::Model() : data_(std::make_shared<Instance>()) {}

Model Model::read(const string& path) {
  return parse(readBytes(path, displayName(path)), displayName(path));
}

Model Model::readMiniTrack(const string& path) {
  if (!catalogue().miniTrack) throw Error("only the full build, ./mini, knows the track's rules");
  const string name = displayName(path);
  Model model;
  *model.data_ = readInstance(readBytes(path, name), name, *catalogue().miniTrack);
  return model;
}

Model Model::parse(string xml, const string& name) {
  Model model;
  *model.data_ = readInstance(std::move(xml), name, catalogue().dialect);
  return model;
}

Instance& Model::edit() {
  if (data_.use_count() > 1) data_ = std::make_shared<Instance>(*data_);
  return *data_;
}

Expr Model::variable(const string& name, Value min, Value max) {
  return declare(edit(), name, {clipped(min), clipped(max)});
}

Expr Model::variable(const string& name, const vector<Value>& values) {
  return declare(edit(), name, IntSet(mapped(values, clipped)));
}

Expr Model::find(const string& name) const {
  const Vocabulary vocabulary = {*data_, data_->file()};
  return Parser(vocabulary, name, 0).expression();
}

void Model::require(Expr predicate) { edit().add({.expr = std::move(predicate)}); }

void Model::allDifferent(vector<Expr> list) {
  if (list.size() > 1) edit().add({.expr = Expr(Op::Ne, std::move(list)), .tag = "allDifferent"});
}

void Model::table(vector<Expr> scope, const vector<vector<Value>>& tuples, bool allowed) {
  if (scope.empty()) throw Error("a table needs at least one variable");
  const auto table = std::make_shared<Table>(scope.size(), allowed);
  for (const vector<Value>& tuple : tuples) {
    if (tuple.size() != scope.size())
      throw Error("a tuple's length differs from that of its scope");
    if (all_of(tuple, [](Value v) { return std::abs(clipped(v)) <= kMaxValue; })) table->add(tuple);
  }
  edit().add({.columns = std::move(scope), .table = table, .tag = "extension"});
}

void Model::add(const CustomConstraint& constraint) {
  if (!constraint.holds || (!constraint.lower && !constraint.post))
    throw Error("the constraint '" + constraint.name + "' needs `holds`, and `post` or `lower`");
  edit().add({.custom = std::make_shared<CustomConstraint>(constraint)});
}

void Model::minimize(Expr objective) { edit().setObjective({.expr = std::move(objective)}); }

void Model::maximize(Expr objective) {
  edit().setObjective({.expr = std::move(objective), .maximize = true});
}

string Model::format(const Solution& solution, bool optimal) const {
  return writeSolution(*data_, solution, optimal);
}

StartValues Model::readStart(const string& path) const {
  return readValues(*data_, readBytes(path, displayName(path)), displayName(path));
}

optional<string> Model::checkFile(const string& path, bool* claimsOptimum) const {
  const Log log = readLog(readBytes(path, displayName(path)), displayName(path));
  if (claimsOptimum != nullptr) *claimsOptimum = log.claimsOptimum;
  return checkSolution(*data_, log, displayName(path));
}

}  // namespace mini
