// Reads what is under <constraints>: single constraints, and the blocks, groups and slides that
// hold or repeat them.
#pragma once

#include "xcsp/forms.h"
#include "xcsp/reader.h"

namespace mini {

class ConstraintReader {
 public:
  // It sets the vocabulary's arguments as it goes, and adds to the instance.
  ConstraintReader(Instance& instance, Vocabulary& vocabulary, const Dialect& dialect);

  void readBlock(const Node& node);

 private:
  void readGroup(const Node& node);
  void readSlide(const Node& node);
  void add(const Node& node, const shared_ptr<const string>& id, int row = -1);
  Constraint readOne(const Node& node);

  Instance& instance_;
  Vocabulary& vocabulary_;
  const Dialect& dialect_;
  string tags_;  // of single constraints
  ExtensionReader extensions_;
};

}  // namespace mini
