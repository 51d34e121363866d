// The public Model, a copy-on-write handle on an Instance, and its expressions.
#include "xcsp/reader.h"
#include "xcsp/solution.h"

namespace mini {

static string displayName(const string& path) { return path == "-" ? "<stdin>" : path; }
static Value clip(Value v) { return std::clamp(v, -kMaxMagnitude, kMaxMagnitude); }

static Expr declare(Instance& instance, const string& name, const IntSet& domain) {
  instance.checked(domain, 0);
  instance.declare(name, {}, 0);
  return instance.fill(0, domain);
}

// Chains of one associative operator stay flat, so that a sum built in a loop is not nested past kMaxDepth.
Expr Expr::of(Op op, Expr a, Expr b) {
  Expr result(op, {});
  if (a.op == op && (op == Op::Add || op == Op::And || op == Op::Or)) result = std::move(a);
  else result.args.push_back(std::move(a));
  result.args.push_back(std::move(b));
  return result;
}

Value Solution::operator[](const Expr& expr) const {
  if (const optional<Value> value = checker::evaluate(expr, values)) return *value;
  throw Error("the expression is undefined in this solution");
}

Model::Model() : data_(std::make_shared<Instance>()) {}

Model Model::read(const string& path) { return parse(source::read(path, {displayName(path)}), displayName(path)); }

Model Model::parse(string xml, const string& name) {
  Model model;
  model.data_->file = name;
  readInstance(std::move(xml), *model.data_);
  return model;
}

Instance& Model::edit() { return *(data_.use_count() > 1 ? data_ = std::make_shared<Instance>(*data_) : data_); }

Expr Model::variable(const string& name, Value min, Value max) { return declare(edit(), name, {clip(min), clip(max)}); }
Expr Model::variable(const string& name, const vector<Value>& v) { return declare(edit(), name, IntSet(map(v, clip))); }
Expr Model::find(const string& name) const { return Scanner(*data_, name, 0).expression(); }

void Model::require(Expr predicate) { edit().add({std::move(predicate)}); }
void Model::minimize(Expr objective) { edit().add({std::move(objective), {}, "minimize"}); }
void Model::maximize(Expr objective) { edit().add({std::move(objective), {}, "maximize"}); }

void Model::allDifferent(vector<Expr> list) {
  if (list.size() > 1) edit().add({Expr(Op::Ne, std::move(list)), {}, "allDifferent"});
}

void Model::table(vector<Expr> scope, const vector<vector<Value>>& tuples, bool allowed) {
  auto table = std::make_shared<Table>(scope.size(), allowed);
  for (const vector<Value>& tuple : tuples) {
    if (tuple.size() != scope.size()) throw Error("a tuple's length differs from that of its scope");
    if (all_of(tuple, [](Value v) { return std::abs(clip(v)) <= kMaxValue; })) table->add(tuple);
  }
  edit().add({Expr(Op::Add, std::move(scope)), table, "extension"});
}

string Model::format(const Solution& solution, bool optimal) const { return writeSolution(*data_, solution, optimal); }

optional<string> Model::checkFile(const string& path) const {
  Instance file = *data_;
  file.file = displayName(path);
  return checkSolution(source::read(path, file), file);
}

}  // namespace mini
