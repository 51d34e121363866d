// What each kind of constraint tells its variables. For each value, that is the chance that the
// constraint holds if its other variables are drawn independently, by their present weights.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

// Between a constraint and one of its variables. Weights are by index.
struct Link {
  const Domain* domain;
  span<const int> indices;  // those that are left
  double* incoming;         // they are positive, and add up to 1
  double* outgoing;         // they start at 0, and only their ratios matter
};

class Sender {
 public:
  explicit Sender(vector<Var> scope) : scope_(std::move(scope)) {}
  virtual ~Sender() = default;

  const vector<Var>& scope() const { return scope_; }

  virtual void readDomains() {}
  virtual void send(span<const Link> links) = 0;  // there is a link for each slot

 private:
  vector<Var> scope_;
};

// The size of the primitive's sender, in cells of a table. It is 0 if it can have none.
double cellsOfSender(const FullPrimitive& p, const FullProblem& problem);

// `scratch` has a place for each variable.
unique_ptr<Sender> senderOf(const FullPrimitive& p, const Context& context, vector<Value>& scratch);

}  // namespace mini
