// Belief propagation (Pearl, 1988; for constraint solving, Pesant, JAIR 2019) estimates, for each
// value, the part of the solutions that use it. In turn, each constraint hears what the others
// believe of its variables, and sends back its own opinion. A *belief* is the product of these
// messages. It is exact on a tree, and otherwise a guess, so it prunes nothing. A *sweep* through
// all the constraints is linear in their values and valid tuples.
#pragma once

#include "extras/techniques/beliefs/senders.h"

namespace mini {

class Beliefs {
 public:
  struct Favourite {
    Atom atom;      // x = a, for the value that is believed in most
    double belief;  // from 0 to 1
  };

  // Each primitive must be able to have a sender.
  Beliefs(const Context& context, const vector<const FullPrimitive*>& primitives);

  void forget() { isAfresh_ = true; }    // else an update goes on from the last one's messages
  void update(int sweeps);               // at a fixpoint
  vector<Favourite> favourites() const;  // of the variables that were free at the last update

 private:
  struct Node {
    unique_ptr<Sender> sender;
    vector<double> messages;  // by slot and index
  };

  bool isOpen(const Node& node) const;
  void readDomain(Var x);
  void recall(Node& node);
  void listen(const Node& node);
  void answer(Node& node);

  Engine& engine_;
  vector<Node> nodes_;
  vector<Var> vars_;                // those that have a node
  vector<vector<int>> indices_;     // by variable: those that are left
  vector<vector<double>> beliefs_;  // by variable and index, up to a factor
  vector<Link> links_;              // of the node whose turn it is, as are the next two
  vector<double> incoming_;
  vector<double> outgoing_;
  bool isAfresh_ = true;
};

}  // namespace mini
