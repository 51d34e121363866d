#include "extras/techniques/decomposition/dynamic_programme.h"

namespace mini {
namespace {

constexpr double kMostContexts = 64;  // tuples of a separator at which a part ends
constexpr double kTablesInRoom = 4;   // the room must hold so many of the largest
constexpr double kSmallPart = 3e6;    // in work: too little to try a search on
constexpr double kWorkPerTry = 4;     // that elimination would take, for each step of search
constexpr double kWithinReach = 10;   // times all the work so far

struct Part {
  vector<int> clusters;  // in order, so the top is the last
  double work = 0;       // to eliminate them; infinite if that cannot be done
};

template <class Algebra> class ProgrammeIn : public Programme {
 public:
  ProgrammeIn(const Network& network, Tree tree, Workspace& workspace)
      : network_(network), clusters_(std::move(tree.clusters)), workspace_(workspace),
        budget_(workspace.budget()), inboxes_(clusters_.size()), choices_(clusters_.size()),
        values_(mapped(numbersBelow(network.variables()),
                       [&](Var x) { return network.domain(x).min(); })) {
    cutIntoParts();
  }

  State step() override {
    if (isHopeless()) return State::Useless;
    const Part& part = parts_[partsDone_];
    if (clustersDone_ == 0 && !search_ && !beginSearch(part) && std::isinf(part.work))
      return State::Useless;
    if (search_ ? searchOn(part) : eliminateNext(part)) {
      ++partsDone_;
      clustersDone_ = 0;
    }
    return result_ ? State::Finished : State::Working;
  }

  double price() const override {
    const Part& part = parts_[partsDone_];
    if (isHopeless() || search_ || std::isinf(part.work) || mayBeginSearch(part)) return 0;
    return prices_[part.clusters[clustersDone_]];
  }

  bool isNearItsEnd() const override {
    if (multiplies_ || (search_ && search_->isNearItsEnd())) return true;
    return work_ < kWithinReach * real(workspace_.engine().work().total());
  }

  Answer answer() override {
    Answer answer;
    if (!Algebra::isPossible(*result_)) return answer;
    if constexpr (Algebra::kCounts) answer.count = *result_;
    else answer.cost = *result_;
    for (const Part& part : std::views::reverse(parts_)) readOff(part);
    answer.solution = values_;
    return answer;
  }

 private:
  using Cell = typename Algebra::Cell;

  // A separator that is all of its parent lies within one clique, so a cut there would gain
  // nothing.
  bool endsPart(const Cluster& cluster) const {
    if (cluster.separator.empty()) return true;
    const Cluster& parent = clusters_[cluster.parent];
    return cluster.separator.size() < parent.own.size() + parent.separator.size() &&
           network_.tuplesOver(cluster.separator) <= kMostContexts;
  }

  void cutIntoParts() {
    vector<Part> gathered(clusters_.size());  // by cluster: its part so far
    vector<int> children(clusters_.size());
    vector<int> tops(clusters_.size());
    for (auto i = ssize(clusters_) - 1; i >= 0; --i)
      tops[i] = endsPart(clusters_[i]) ? narrow(i) : tops[clusters_[i].parent];
    double choices = 0;
    for (int i = 0; i < ssize(clusters_); ++i) {
      Part& part = gathered[tops[i]];
      part.clusters.push_back(i);
      prices_.push_back(workOf(clusters_[i], children[i]));
      part.work += prices_.back();
      if (clusters_[i].parent >= 0) ++children[clusters_[i].parent];
      if (tops[i] != i) continue;
      const double bytes = bytesOfChoices(part);
      if (!budget_.hasRoomFor(2 * (choices + bytes))) part.work = HUGE_VAL;
      else choices += bytes;
      if (part.work > kSmallPart) ++largeParts_;
      work_ += part.work;
      parts_.push_back(std::move(part));
    }
  }

  double workOf(const Cluster& cluster, int children) const {
    const double cells = network_.tuplesOver(cluster.separator);
    const double size = network_.tuplesOver(cluster.own);
    if (cluster.own.size() > 1 || size > std::numeric_limits<Rank>::max()) return HUGE_VAL;
    if (isTooLarge(cells)) return HUGE_VAL;
    double work = Algebra::kStepsPerJoin * cells * size * real(children + ssize(cluster.items));
    for (const int i : cluster.items) work += workToTabulate(network_.items()[i]);
    return work;
  }

  static double bytesFor(double cells) { return cells * real(Algebra::bytesOf({})); }
  bool isTooLarge(double cells) const {
    return !budget_.hasRoomFor(kTablesInRoom * bytesFor(cells));
  }

  double workToTabulate(const Network::Item& item) const {
    const FullPrimitive* p = item.constraint;
    const double tuples = network_.tuplesOver(item.scope);
    if ((p != nullptr && p->as<flat::Custom>() != nullptr) || isTooLarge(tuples)) return HUGE_VAL;
    return tuples * real(stepsToEvaluate(item));
  }

  double bytesOfChoices(const Part& part) const {
    double cells = 0;
    for (const int i : part.clusters) cells += network_.tuplesOver(clusters_[i].separator);
    return cells * sizeof(Rank);
  }

  // With one large part, its search is that of the whole problem, unless it multiplies a count.
  bool isHopeless() const { return largeParts_ == 1 && std::isinf(work_) && !Algebra::kCounts; }
  bool mayBeginSearch(const Part& part) const {
    if (clustersDone_ > 0 || hasTried_ == partsDone_) return false;
    return part.work > kSmallPart && (largeParts_ > 1 || (multiplies_ && std::isinf(part.work)));
  }

  bool beginSearch(const Part& part) {
    if (!mayBeginSearch(part)) return false;
    hasTried_ = partsDone_;
    typename PartSearch<Algebra>::Subproblem task = {
        .own = ownOf(part), .separator = clusters_[part.clusters.back()].separator};
    for (const int i : part.clusters) {
      for (const int item : clusters_[i].items) task.items.push_back(&network_.items()[item]);
      for (const Factor<Cell>& factor : inboxes_[i]) task.factors.push_back(&factor);
    }
    search_.emplace(network_, std::move(task), workspace_);
    searched_ = 0;
    return true;
  }

  vector<Var> ownOf(const Part& part) const {
    vector<Var> own;
    for (const int i : part.clusters) ranges::copy(clusters_[i].own, std::back_inserter(own));
    return own;
  }

  // Both of these return true when the part is done.
  bool searchOn(const Part& part) {
    const double before = budget_.stepsLeft();
    const bool finished = search_->step();
    searched_ += before - budget_.stepsLeft();
    if (finished) {
      solutions_[part.clusters.back()] = search_->takeSolutions();
      send(part.clusters.back(), search_->takeResults());
    }
    if (finished || searched_ * kWorkPerTry > part.work) search_.reset();
    return finished;
  }

  bool eliminateNext(const Part& part) {
    const int i = part.clusters[clustersDone_];
    const Cluster& cluster = clusters_[i];
    vector<Factor<Cell>> factors = std::move(inboxes_[i]);
    for (const int number : cluster.items) {
      const Network::Item& item = network_.items()[number];
      budget_.allocate(bytesFor(network_.tuplesOver(item.scope)));
      factors.push_back(tabulate<Algebra>(network_, item, values_, budget_));
    }
    const double cells = network_.tuplesOver(cluster.separator);
    budget_.allocate(bytesFor(cells) + cells * sizeof(Rank));
    const Var x = cluster.own.empty() ? kNoVar : cluster.own[0];
    send(i,
         Bucket<Algebra>(network_, x, cluster.separator, factors).eliminate(choices_[i], budget_));
    for (const Factor<Cell>& factor : factors) budget_.release(bytesFor(real(factor.cells.size())));
    ++clustersDone_;
    return clustersDone_ == part.clusters.size();
  }

  // A factor with no possible cell ends the work at once.
  void send(int from, Factor<Cell> message) {
    const int parent = clusters_[from].parent;
    if (parent < 0 || none_of(message.cells, Algebra::isPossible)) {
      result_ = message.cells[0];
      return;
    }
    const auto isMany = [](const Cell& cell) { return cell != Cell(0) && cell != Cell(1); };
    if (Algebra::kCounts && any_of(message.cells, isMany)) multiplies_ = true;
    budget_.allocate(bytesOf(message) - bytesFor(real(message.cells.size())));  // of long counts
    inboxes_[parent].push_back(std::move(message));
  }

  static double bytesOf(const Factor<Cell>& factor) {
    size_t bytes = 0;
    for (const Cell& cell : factor.cells) bytes += Algebra::bytesOf(cell);
    return real(bytes);
  }

  // Its separator has its values already.
  void readOff(const Part& part) {
    const int top = part.clusters.back();
    if (solutions_.contains(top)) {
      const vector<Var> own = ownOf(part);
      const vector<Value>& found =
          solutions_[top][cellOf(network_, clusters_[top].separator, values_)];
      for (size_t i = 0; i < own.size(); ++i) values_[own[i]] = found[i];
      return;
    }
    for (const int i : std::views::reverse(part.clusters)) {
      const Rank rank = choices_[i][cellOf(network_, clusters_[i].separator, values_)];
      for (const Var x : clusters_[i].own) values_[x] = network_.domain(x).values(rank + 1).back();
    }
  }

  const Network& network_;
  vector<Cluster> clusters_;
  Workspace& workspace_;
  Budget& budget_;
  vector<double> prices_;  // by cluster: the work to eliminate it
  vector<Part> parts_;     // each after those below it
  int largeParts_ = 0;
  double work_ = 0;          // of all steps; infinite if some part can only be searched
  bool multiplies_ = false;  // some finished part can be completed in several ways

  size_t partsDone_ = 0;
  size_t clustersDone_ = 0;    // of the present part
  optional<size_t> hasTried_;  // the last part that search was tried on
  optional<PartSearch<Algebra>> search_;
  double searched_ = 0;  // its work

  vector<vector<Factor<Cell>>> inboxes_;            // by cluster
  vector<vector<Rank>> choices_;                    // by cluster that was eliminated
  std::map<int, vector<vector<Value>>> solutions_;  // by top of a part that was searched
  optional<Cell> result_;
  vector<Value> values_;
};

}  // namespace

unique_ptr<Programme> Programme::make(const Network& network, Tree tree, Workspace& workspace) {
  if (workspace.context().enumerating)
    return std::make_unique<ProgrammeIn<Counts>>(network, std::move(tree), workspace);
  return std::make_unique<ProgrammeIn<Costs>>(network, std::move(tree), workspace);
}

}  // namespace mini
