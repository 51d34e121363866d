// The public Model: a copy-on-write handle on an FullInstance.
#include <sstream>

#include "extras/app/instantiation.h"
#include "extras/app/source.h"
#include "extras/globals/reading/full_reader.h"
#include "xcsp/parser.h"

namespace mini {
namespace {

// An error quotes the text, so it shows the marks of a word processor. The escapes are what those
// of Windows-1252 become when they are read as Latin-1.
FullInstance instanceOf(string bytes, const string& name, Track track) try {
  return readFullInstance(toUtf8(std::move(bytes), name), name, track);
} catch (const Error& error) {
  const string_view cause = string_view(error.what()).substr(name.size());
  const auto has = [&](const char* mark) { return cause.find(mark) != string_view::npos; };
  if (any_of(std::array{"“", "”", "‘", "’", "„", "\u0093", "\u0094"}, has))
    throw Error(cat(error.what(), "; it has a typographic quote: write \""));
  if (any_of(std::array{"−", "–", "—", "‐", "‑", "\u0096", "\u0097"}, has))
    throw Error(cat(error.what(), "; it has a typographic minus sign: write -"));
  throw;
}

// What is out of range stays so, and is refused without overflowing first.
Value clipped(Value v) { return std::clamp(v, -kMaxMagnitude, kMaxMagnitude); }

Expr declare(FullInstance& instance, const string& name, const IntSet& values) {
  const int domain = instance.addDomain(values, 0);
  instance.declare(name, {}, 0);
  Expr x = instance.fill(0, domain);
  instance.notePlaces();
  return x;
}

}  // namespace

Model::Model() : data_(std::make_shared<FullInstance>()) {}

Model Model::read(const string& path) { return parse(readBytes(path), displayName(path)); }

Model Model::readMiniTrack(const string& path) {
  Model model;
  *model.data_ = instanceOf(readBytes(path), displayName(path), Track::Mini);
  return model;
}

Model Model::parse(string xml, const string& name) {
  Model model;
  *model.data_ = instanceOf(std::move(xml), name, Track::Main);
  return model;
}

FullInstance& Model::edit() {
  if (data_.use_count() > 1) data_ = std::make_shared<FullInstance>(*data_);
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
  edit().add(constraint, 0);
}

void Model::minimize(Expr objective) { edit().setObjective({.expr = std::move(objective)}); }

void Model::maximize(Expr objective) {
  edit().setObjective({.expr = std::move(objective), .maximize = true});
}

string Model::format(const Solution& solution, bool optimal) const {
  std::ostringstream out;
  out.exceptions(std::ios::badbit);  // or it would hide a lack of memory
  write(out, solution, optimal);
  return out.str();
}

void Model::write(std::ostream& out, const Solution& solution, bool optimal) const {
  writeSolution(out, *data_, solution, optimal);
}

StartValues Model::readStart(const string& path) const {
  return readValues(*data_, readBytes(path), displayName(path));
}

optional<string> Model::checkFile(const string& path, bool* claimsOptimum) const {
  const Log log = readLog(readBytes(path), displayName(path));
  if (claimsOptimum != nullptr) *claimsOptimum = log.claimsOptimum;
  return checkSolution(*data_, log, displayName(path));
}

}  // namespace mini
