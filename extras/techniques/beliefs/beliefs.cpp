#include "extras/techniques/beliefs/beliefs.h"

namespace mini {
namespace {

constexpr double kDamping = 0.2;        // the part of a message that stays, against oscillation
constexpr double kLeastMessage = 1e-5;  // no constraint is quite sure
constexpr double kLeastWeight = 1e-20;
constexpr int kStepsPerLink = 6;
constexpr int kStepsPerValue = 3;

// Scales the weights to add up to 1, but none to less than `least`. Any that make no sense give way
// to equal ones.
void normalise(double* weights, span<const int> indices, double least) {
  double sum = 0;
  for (const int a : indices) sum += std::max(weights[a], 0.0);
  if (!std::isnormal(sum)) {
    for (const int a : indices) weights[a] = 1 / real(indices.size());
    return;
  }
  const double scale = 1 / sum;
  for (const int a : indices) weights[a] = std::max(weights[a] * scale, least);
}

}  // namespace

Beliefs::Beliefs(const Context& context, const vector<const FullPrimitive*>& primitives)
    : engine_(context.engine), indices_(context.problem.variables()),
      beliefs_(context.problem.variables()) {
  vector<Value> scratch(context.problem.variables());
  for (const FullPrimitive* p : primitives) {
    engine_.work().poll();
    unique_ptr<Sender> sender = senderOf(*p, context, scratch);
    size_t cells = 0;
    for (const Var x : sender->scope()) {
      if (beliefs_[x].empty()) vars_.push_back(x);
      beliefs_[x].resize(engine_.domain(x).capacity);
      cells += beliefs_[x].size();
    }
    nodes_.push_back({std::move(sender), vector<double>(cells, 1)});
    incoming_.resize(std::max(incoming_.size(), cells));
  }
  outgoing_.resize(incoming_.size());
}

void Beliefs::update(int sweeps) {
  for (const Var x : vars_) readDomain(x);
  vector<Node*> open;
  for (Node& node : nodes_)
    if (isOpen(node)) open.push_back(&node);
  for (Node* node : open) recall(*node);
  isAfresh_ = false;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Node* node : open) {
      listen(*node);
      node->sender->send(links_);
      answer(*node);
      engine_.work().pollIfDue();
    }
  }
}

// With one free variable, propagation has left only values that suit the constraint.
bool Beliefs::isOpen(const Node& node) const {
  const auto isFree = [&](Var x) { return indices_[x].size() > 1; };
  engine_.work().add(node.sender->scope().size());
  return ranges::count_if(node.sender->scope(), isFree) > 1;
}

void Beliefs::readDomain(Var x) {
  const Domain& d = engine_.domain(x);
  engine_.work().add(kStepsPerLink + (d.hi - d.lo) / 2);
  indices_[x].clear();
  for (int a = narrow(d.lo); a <= d.hi; ++a) {
    if (engine_.contains(x, a)) indices_[x].push_back(a);
    beliefs_[x][a] = 1;
  }
}

// Takes the node's last messages into the beliefs.
void Beliefs::recall(Node& node) {
  node.sender->readDomains();
  double* message = node.messages.data();
  for (const Var x : node.sender->scope()) {
    engine_.work().add(kStepsPerLink + indices_[x].size());
    for (const int a : indices_[x]) {
      if (isAfresh_) message[a] = 1;
      beliefs_[x][a] *= message[a];
    }
    normalise(message, indices_[x], kLeastWeight);
    normalise(beliefs_[x].data(), indices_[x], kLeastWeight);
    message += beliefs_[x].size();
  }
}

// A node must not hear its own opinion back, so that is divided out.
void Beliefs::listen(const Node& node) {
  links_.clear();
  size_t first = 0;
  for (const Var x : node.sender->scope()) {
    const Link link = {&engine_.domain(x), indices_[x], &incoming_[first], &outgoing_[first]};
    engine_.work().add(kStepsPerLink + kStepsPerValue * link.indices.size());
    for (const int a : link.indices) {
      link.incoming[a] = beliefs_[x][a] / node.messages[first + a];
      link.outgoing[a] = 0;
    }
    normalise(link.incoming, link.indices, kLeastWeight);
    links_.push_back(link);
    first += beliefs_[x].size();
  }
}

void Beliefs::answer(Node& node) {
  double* message = node.messages.data();
  for (size_t slot = 0; slot < links_.size(); ++slot) {
    const Link& link = links_[slot];
    vector<double>& belief = beliefs_[node.sender->scope()[slot]];
    normalise(link.outgoing, link.indices, kLeastMessage);
    for (const int a : link.indices) {
      message[a] = kDamping * message[a] + (1 - kDamping) * link.outgoing[a];
      belief[a] = link.incoming[a] * message[a];
    }
    message += belief.size();
  }
}

vector<Beliefs::Favourite> Beliefs::favourites() const {
  vector<Favourite> favourites;
  for (const Var x : vars_) {
    if (indices_[x].size() == 1) continue;
    const int best = ranges::max(indices_[x], {}, [&](int a) { return beliefs_[x][a]; });
    double sum = 0;
    for (const int a : indices_[x]) sum += beliefs_[x][a];
    favourites.push_back({{x, Rel::Eq, best}, beliefs_[x][best] / sum});
  }
  return favourites;
}

}  // namespace mini
