// From an XCSP3 file of the mini track to an instance.
#pragma once

#include "xcsp/document.h"
#include "xcsp/forms.h"

namespace mini {

// Plain XML; "-" is standard input. It throws Error, or Unsupported for a form that it lacks.
Instance readInstance(const string& path);

// Walks a document, and adds what it states to the instance.
class Reader {
 public:
  explicit Reader(Instance& instance)
      : instance_(instance), vocabulary_{instance, instance.file()} {}
  virtual ~Reader() = default;

  void read(const Document& document);

 protected:
  // What a template asks for.
  struct Parameters {
    size_t count = 0;      // one more than its highest %i
    bool hasRest = false;  // it has %...
  };
  static void findParameters(const Node& pattern, Parameters& found);

  virtual void readEntry(const Node& node);  // a block, a group or a constraint
  virtual void readRow(const Node& pattern, const Parameters& parameters, const Node& args);
  void addRow(const Node& pattern, const Parameters& parameters, List arguments, const Node& args);
  virtual void add(const Node& node, int line) { instance_.add(readConstraint(node, line)); }
  Constraint readConstraint(const Node& node, int line);
  virtual void addObjective(const Node& node);

  const Vocabulary& vocabulary() const { return vocabulary_; }

 private:
  void readBlock(const Node& node);
  void readGroup(const Node& node);

  Instance& instance_;
  Vocabulary vocabulary_;
  ExtensionReader extensions_;
};

}  // namespace mini
