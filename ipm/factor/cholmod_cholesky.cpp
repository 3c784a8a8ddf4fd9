#include "ipm/factor/cholmod_cholesky.hpp"

#include <numeric>

#include "ipm/factor/cholmod_context.hpp"

namespace conecut::ipm {
namespace {

// Each node of the border costs a solve in every factorisation.
constexpr int largest_border = 8;

int count_definite(const Pattern& pattern) {
  return static_cast<int>(std::ranges::find(pattern.signs, -1) - pattern.signs.begin());
}

}  // namespace

class CholmodCholesky::Library {
 public:
  Library() {
    cholmod_common& common = *context.get();
    common.supernodal = CHOLMOD_SUPERNODAL;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_NATURAL;
    common.postorder = 0;
    common.quick_return_if_not_posdef = 1;
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;
  ~Library() {
    cholmod_free_factor(&factor, context.get());
    cholmod_free_dense(&workspace, context.get());
  }

  CholmodContext context;
  cholmod_factor* factor = nullptr;
  cholmod_dense* workspace = nullptr;
};

CholmodCholesky::CholmodCholesky() = default;
CholmodCholesky::~CholmodCholesky() = default;

bool CholmodCholesky::suits(const Pattern& pattern) {
  const int definite = count_definite(pattern);
  return definite > 0 && pattern.size() - definite <= largest_border;
}

void CholmodCholesky::analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree,
                              std::vector<int>& positions, LimitCheck& check) {
  definite_ = count_definite(pattern);
  border_ = pattern.size() - definite_;
  column_of_.resize(definite_);
  int next = 0;
  for (const int step : tree.postorder()) {
    if (tree.order[step] < definite_) column_of_[tree.order[step]] = next++;
  }
  lay_out_columns(graph);
  check.spend(20 * rows_.size());
  check.resize(positions, pattern.coordinates.size());
  std::ranges::transform(pattern.coordinates, positions.begin(), [&](Coordinate at) {
    check.spend(30);
    return position(at);
  });

  values_.resize(rows_.size() + static_cast<std::size_t>(pattern.size()) * border_ + Panel::padding);
  solved_border_.resize(border().size());
  permuted_.resize(definite_);
  signs_.assign(pattern.signs.begin() + definite_, pattern.signs.end());
  pivots_.resize(border_);
  magnitudes_.resize(border_);
  packing_.resize(packing_size(4, border_));
  identity_.resize(border_);
  std::iota(identity_.begin(), identity_.end(), 0);

  library_ = std::make_unique<Library>();
  cholmod_sparse view = symmetric_view(start_, rows_, {});
  library_->factor = cholmod_analyze(&view, library_->context.get());
  library_->context.require_success("analyse the Newton system");
  check.will_allocate(static_cast<double>((library_->factor->xsize + library_->factor->maxcsize) * sizeof(double)));
  const std::size_t size = library_->factor->maxesize;
  library_->workspace = cholmod_allocate_dense(1, size, 1, CHOLMOD_REAL, library_->context.get());
  library_->context.require_success("allocate its workspace");
}

// The lower triangle, already permuted, so that CHOLMOD need not copy it for each factorisation.
void CholmodCholesky::lay_out_columns(const Graph& graph) {
  std::vector<int> node_of(definite_);
  for (int node = 0; node < definite_; ++node) node_of[column_of_[node]] = node;
  start_.assign(1, 0);
  rows_.clear();
  for (int column = 0; column < definite_; ++column) {
    rows_.push_back(column);
    for (const int other : graph[node_of[column]]) {
      if (other < definite_ && column_of_[other] > column) rows_.push_back(column_of_[other]);
    }
    std::sort(rows_.begin() + start_.back(), rows_.end());
    start_.push_back(static_cast<int>(rows_.size()));
  }
}

int CholmodCholesky::position(Coordinate at) const {
  const int low = std::min(at.row, at.column), high = std::max(at.row, at.column);
  const int sparse = static_cast<int>(rows_.size());
  if (low >= definite_) return sparse + definite_ * border_ + (low - definite_) * border_ + (high - definite_);
  if (high >= definite_) return sparse + (high - definite_) * definite_ + low;
  const auto [column, row] = std::minmax(column_of_[low], column_of_[high]);
  const auto first = rows_.begin();
  return static_cast<int>(std::lower_bound(first + start_[column], first + start_[column + 1], row) - first);
}

bool CholmodCholesky::factorize(LimitCheck& check) {
  if (!factorize_definite_part(check)) return false;
  if (border_ > 0) factorize_border();
  return true;
}

// CHOLMOD cannot mend a pivot, so the whole diagonal is raised until the rounding errors no longer matter.
bool CholmodCholesky::factorize_definite_part(LimitCheck& check) {
  cholmod_sparse view = symmetric_view(start_, rows_, In(values_).first(rows_.size()));
  cholmod_common* common = library_->context.get();
  for (const double raise : {pivot_margin, 1e-14, 1e-12, 1e-10, 1e-8}) {
    for (int column = 0; column < definite_; ++column) values_[start_[column]] *= 1.0 + raise;
    check.spend(library_->factor->xsize);
    cholmod_factorize(&view, library_->factor, common);
    library_->context.require_success("factor the Newton system");
    if (common->status == CHOLMOD_OK) return true;
  }
  return false;
}

void CholmodCholesky::factorize_border() {
  const auto column = [this](Out matrix, int k) {
    return matrix.subspan(static_cast<std::size_t>(k) * definite_, definite_);
  };
  std::ranges::copy(border(), solved_border_.begin());
  for (int k = 0; k < border_; ++k) {
    solve_definite_part(column(solved_border_, k));
    double* schur = corner().column(k);
    const double own = schur[k];
    for (int i = k; i < border_; ++i) schur[i] -= inner(column(border(), i), column(solved_border_, k));
    magnitudes_[k] = std::abs(own) + std::abs(schur[k] - own);
  }
  pivots_ = signs_;
  factor_panel(corner(), pivots_.data(), magnitudes_.data(), identity_.data(), packing_.data());
}

void CholmodCholesky::solve(Out x, LimitCheck& check) {
  check.spend(library_->factor->xsize);
  const Out definite = x.first(definite_), rest = x.subspan(definite_);
  const auto solved_column = [this](int k) {
    return In(solved_border_).subspan(static_cast<std::size_t>(k) * definite_, definite_);
  };
  for (int k = 0; k < border_; ++k) rest[k] -= inner(solved_column(k), definite);
  solve_forward(corner(), rest.data());
  for (int k = 0; k < border_; ++k) rest[k] /= pivots_[k];
  solve_backward(corner(), rest.data());
  solve_definite_part(definite);
  for (int k = 0; k < border_; ++k) add_multiple(definite, -rest[k], solved_column(k));
}

void CholmodCholesky::solve_definite_part(Out x) {
  for (int node = 0; node < definite_; ++node) permuted_[column_of_[node]] = x[node];
  cholmod_dense view{};
  view.nrow = view.nzmax = view.d = permuted_.size();
  view.ncol = 1;
  view.x = permuted_.data();
  view.xtype = CHOLMOD_REAL;
  cholmod_super_lsolve(library_->factor, &view, library_->workspace, library_->context.get());
  cholmod_super_ltsolve(library_->factor, &view, library_->workspace, library_->context.get());
  for (int node = 0; node < definite_; ++node) x[node] = permuted_[column_of_[node]];
}

}  // namespace conecut::ipm
