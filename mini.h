// mini, a constraint solver: build or read a Model, choose Options, and run a Solver. The classic
// solver uses the plain types here, such as Expr. The classes are the library, in extras/app/.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace mini {

inline constexpr const char* kVersion = "2.0.0";

using Value = std::int64_t;

// Bad input or usage. For a file, what() reads "file:line: cause".
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Valid XCSP3 that mini cannot solve.
struct Unsupported : Error {
  using Error::Error;
};

// The operators of XCSP3, and two more: At(i, a, b, ...) is item i, from 0, of a, b, ..., and
// NValues counts distinct operands. Ne means pairwise different, and In(a, b, c, ...) that a is one
// of b, c, ... What divides by zero, or indexes outside a list, makes the nearest comparison around
// it false. If and At evaluate only the operand that they choose.
// clang-format off
enum class Op : std::uint8_t {
  Constant, Variable,
  Neg, Abs, Sqr, Add, Sub, Mul, Div, Mod, Pow, Min, Max, Dist, If, At, NValues,
  Lt, Le, Ge, Gt, Eq, Ne, In, NotIn, Not, And, Or, Xor, Iff, Imp,
};
// clang-format on

// An integer expression. True is 1 and false is 0.
struct Expr {
  Expr(Value constant = 0) : value(constant) {}
  Expr(Op op, std::vector<Expr> args, Value value = 0)
      : op(op), value(value), args(std::move(args)) {}
  static Expr of(Op op, Expr a, Expr b);

  friend Expr operator+(Expr a, Expr b) { return of(Op::Add, std::move(a), std::move(b)); }
  friend Expr operator-(Expr a, Expr b) { return of(Op::Sub, std::move(a), std::move(b)); }
  friend Expr operator*(Expr a, Expr b) { return of(Op::Mul, std::move(a), std::move(b)); }
  friend Expr operator==(Expr a, Expr b) { return of(Op::Eq, std::move(a), std::move(b)); }
  friend Expr operator!=(Expr a, Expr b) { return of(Op::Ne, std::move(a), std::move(b)); }
  friend Expr operator<(Expr a, Expr b) { return of(Op::Lt, std::move(a), std::move(b)); }
  friend Expr operator<=(Expr a, Expr b) { return of(Op::Le, std::move(a), std::move(b)); }
  friend Expr operator>(Expr a, Expr b) { return of(Op::Gt, std::move(a), std::move(b)); }
  friend Expr operator>=(Expr a, Expr b) { return of(Op::Ge, std::move(a), std::move(b)); }
  friend Expr operator&&(Expr a, Expr b) { return of(Op::And, std::move(a), std::move(b)); }
  friend Expr operator||(Expr a, Expr b) { return of(Op::Or, std::move(a), std::move(b)); }
  friend Expr operator!(Expr a) { return {Op::Not, {std::move(a)}}; }

  Op op = Op::Constant;
  Value value = 0;  // of a constant; for a variable, its number in the model
  std::vector<Expr> args;
};

struct Solution {
  std::vector<Value> values;  // by variable, in order of declaration
  std::optional<Value> cost;  // if the model has an objective

  Value operator[](const Expr& expr) const;
};

// Values for some variables: see Solver::startFrom().
using StartValues = std::vector<std::pair<Expr, Value>>;

class FullInstance;
struct CustomConstraint;  // see docs/extending.md for these two
struct CustomSearch;

// Copies of a model are cheap and independent. Methods throw Error on bad input.
class Model {
 public:
  Model();
  static Model read(const std::string& path);  // XCSP3, plain or compressed; "-" is standard input
  static Model readMiniTrack(const std::string& path);  // any other form is Unsupported
  static Model parse(std::string xml, const std::string& name = "<text>");

  Expr variable(const std::string& name, Value min, Value max);
  Expr variable(const std::string& name, const std::vector<Value>& values);
  Expr find(const std::string& name) const;  // such as "x[2][0]"

  void require(Expr predicate);
  void allDifferent(std::vector<Expr> list);
  void table(std::vector<Expr> scope, const std::vector<std::vector<Value>>& tuples,
             bool allowed = true);
  void add(const CustomConstraint& constraint);
  void minimize(Expr objective);
  void maximize(Expr objective);

  // The solution as an XCSP3 <instantiation>, on one line.
  std::string format(const Solution& solution, bool optimal = false) const;
  void write(std::ostream& out, const Solution& solution, bool optimal = false) const;  // likewise

  // What is wrong with the last <instantiation> in a file, such as a solver's output; nothing if it
  // is a solution. The file may also claim that it is optimal, which is not checked.
  std::optional<std::string> checkFile(const std::string& path,
                                       bool* claimsOptimum = nullptr) const;

  // The same <instantiation>, in which variables may be left out or have the value *.
  StartValues readStart(const std::string& path) const;

 private:
  friend class Solver;
  FullInstance& edit();
  std::shared_ptr<FullInstance> data_;
};

enum class Goal : std::uint8_t {
  Best,       // one solution, or an optimal one
  All,        // every solution, whatever its cost
  Count,      // their number
  Why,        // as Best, but an unsatisfiable model gets a minimal set of constraints that clash
  Propagate,  // no decision: the domains that propagation leaves
};

class Options {
 public:
  // A switch has the name and the values that it has on the command line. A choice made with set()
  // overrides the preset's, whichever comes first.
  void set(const std::string& name, const std::string& value);
  std::string get(const std::string& name) const;
  std::map<std::string, std::string> switches() const;
  static std::string help();
  std::vector<std::string> advice() const;  // on each switch that is on and can have no effect

  std::optional<double> timeLimit;  // seconds
  std::uint32_t seed = 0;
  Goal goal = Goal::Best;
  std::ostream* trace = nullptr;         // receives each step of the search
  std::ostream* tree = nullptr;          // receives an HTML page of the search tree
  int threads = 1;                       // for Goal::Best with the portfolio; see Result::threads
  bool skipUnused = false;               // a variable in no constraint takes one value only
  bool measureWidth = false;             // see Result::width
  std::optional<double> memoryLimit;     // MiB, for the whole process
  std::uint64_t nodeLimit = UINT64_MAX;  // decisions
  std::uint64_t solutionLimit = UINT64_MAX;  // that are listed, or that improve the cost

 private:
  std::map<std::string, std::string> chosen_;
};

enum class Status : std::uint8_t { Unknown, Satisfiable, Unsatisfiable, Optimal };

struct Result {
  struct Activity {
    std::uint64_t calls = 0;
    std::uint64_t removals = 0;
  };

  struct Method {
    std::uint64_t work = 0;  // in steps of a few nanoseconds
    std::uint64_t solutions = 0;
    std::uint64_t bounds = 0;  // how often it moved the bound
    bool endedRun = false;
  };

  Status status = Status::Unknown;
  bool complete = false;  // the goal was reached, not cut short
  bool outOfMemory = false;
  std::optional<Solution> best;
  std::optional<Value> bound;      // no solution has a better cost
  std::vector<std::string> clash;  // for Goal::Why, a line for each constraint
  std::uint64_t solutions = 0;
  std::uint64_t nodes = 0;  // decisions
  std::uint64_t conflicts = 0;
  std::uint64_t restarts = 0;
  int threads = 1;  // that were used
  double presolveSeconds = 0;
  double searchSeconds = 0;
  std::map<std::string, Activity> propagators;  // by kind
  std::map<std::string, Method> methods;        // of the portfolio

  // `solutions` in decimal digits, however many. If that counter is too small, it stays at its
  // greatest value.
  std::string exactSolutions = "0";
  bool solutionsOverflow = false;

  // If the options ask for it: the width of the best tree decomposition found, after presolve.
  std::optional<int> width;

  // Of the algorithms that a course teaches: tuples tested, and domains held against a constraint.
  std::uint64_t checks = 0;
  std::uint64_t revisions = 0;

  std::vector<std::string> domains;  // for Goal::Propagate, a line for each variable
};

// Solvers share nothing that changes, so several can run at once.
class Solver {
 public:
  explicit Solver(Model model, Options options = {})
      : model_(std::move(model)), options_(std::move(options)) {}

  void use(const CustomSearch& search);

  // A start that is a solution is the first to be reported. Any other is only a hint: its values
  // are tried first. Goal::All and Goal::Count ignore it.
  void startFrom(StartValues start) { start_ = std::move(start); }
  void startFrom(const Solution& solution);

  Result solve();

  // From any thread or callback. It also ends later calls of solve().
  void stop() { stopped_ = true; }

  // Each solution has been checked against the model.
  std::function<void(const Solution&)> onSolution;

  // Called when the search starts, when the bound moves, and ten times a second.
  std::function<void(const Result&)> onProgress;

  // Called once the answer is known, before the propagators' statistics, the page and the width.
  std::function<void(const Result&)> onAnswer;

 private:
  Model model_;
  Options options_;
  std::shared_ptr<const CustomSearch> custom_;
  StartValues start_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace mini
