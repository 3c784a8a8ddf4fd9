#include "ipm/factor/panel.hpp"

#include <cstring>

#include "algebra/blas.hpp"

namespace conecut::ipm {
namespace {

// A tile of 8 rows by 4 columns fills eight vector registers with sums.
constexpr int tile_rows = 8;
constexpr int tile_columns = 4;
using Quad [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;

struct Tile {
  Quad half[tile_columns][2];
};

Quad& quad_at(double* values) { return *reinterpret_cast<Quad*>(values); }
const Quad& quad_at(const double* values) { return *reinterpret_cast<const Quad*>(values); }

// Lays out rows of L D, four at a time, in the order in which the tiles read them.
void pack(Panel source, const double* pivots, int first_row, int columns, double* packing) {
  for (int j = 0; j < columns; j += tile_columns) {
    for (int k = 0; k < source.width; ++k, packing += tile_columns) {
      quad_at(packing) = quad_at(source.column(k) + first_row + j) * pivots[k];
    }
  }
}

void multiply_tile(const double* left, int stride, const double* packed, int depth, Tile& tile) {
  Quad a0{}, a1{}, b0{}, b1{}, c0{}, c1{}, d0{}, d1{};
  for (int k = 0; k < depth; ++k, left += stride, packed += tile_columns) {
    const Quad top = quad_at(left), bottom = quad_at(left + 4);
    a0 += top * packed[0], a1 += bottom * packed[0];
    b0 += top * packed[1], b1 += bottom * packed[1];
    c0 += top * packed[2], c1 += bottom * packed[2];
    d0 += top * packed[3], d1 += bottom * packed[3];
  }
  tile = {{{a0, a1}, {b0, b1}, {c0, c1}, {d0, d1}}};
}

void update(Panel source, const double* pivots, int first_row, int columns, const int* place, Panel target,
            double* packing) {
  pack(source, pivots, first_row, columns, packing);
  const int rows = source.rows - first_row;
  for (int i = 0; i < rows; i += tile_rows) {
    const int height = std::min(tile_rows, rows - i);
    const bool adjacent = height == tile_rows && place[i + tile_rows - 1] - place[i] == tile_rows - 1;
    for (int j = 0; j < std::min(columns, i + tile_rows); j += tile_columns) {
      Tile tile;
      multiply_tile(source.values + first_row + i, source.rows, packing + j * source.width, source.width, tile);
      for (int c = 0; c < std::min(tile_columns, columns - j); ++c) {
        double* column = target.column(place[j + c]);
        if (adjacent) {
          quad_at(column + place[i]) -= tile.half[c][0];
          quad_at(column + place[i] + 4) -= tile.half[c][1];
        } else {
          const auto* sums = reinterpret_cast<const double*>(tile.half[c]);
          for (int r = 0; r < height; ++r) column[place[i + r]] -= sums[r];
        }
      }
    }
  }
}

void eliminate_column(Panel panel, int j, int block_end, double* pivots, double* magnitudes) {
  double* column = panel.column(j);
  pivots[j] = safe_pivot(column[j], pivots[j], magnitudes[j]);
  const double inverse = 1.0 / pivots[j];
  for (int later = j + 1; later < block_end; ++later) {
    double* to = panel.column(later) + later;
    const double* from = column + later;
    lanes::for_each(panel.rows - later, [=, factor = *from * inverse](int i) { to[i] -= factor * from[i]; });
  }
  lanes::for_each(panel.rows - j - 1, [=, under = column + j + 1, magnitude = magnitudes + j + 1](int i) {
    magnitude[i] += std::abs(under[i] * under[i] * inverse);
    under[i] *= inverse;
  });
}

// The columns before `begin` are done. It is a multiple of the tiles' width.
void factor_columns(Panel panel, int begin, int stop, double* pivots, double* magnitudes, const int* identity,
                    double* packing) {
  vectorized([=] {
    for (int first = begin; first < stop; first += tile_columns) {
      const int end = std::min(first + tile_columns, stop);
      if (first > 0)
        update({panel.values, panel.rows, first}, pivots, first, end - first, identity + first, panel, packing);
      for (int j = first; j < end; ++j) eliminate_column(panel, j, end, pivots, magnitudes);
    }
  });
}

}  // namespace

void subtract_update(Panel source, const double* pivots, int first_row, int columns, const int* place, Panel target,
                     double* packing) {
  vectorized([=] { update(source, pivots, first_row, columns, place, target, packing); });
}

void subtract_large_update(Panel source, const double* pivots, int first_row, int columns, const int* place,
                           Panel target, double* packing) {
  for (int k = 0; k < source.width; ++k) {
    const double* column = source.column(k) + first_row;
    for (int j = 0; j < columns; ++j) packing[k * columns + j] = pivots[k] * column[j];
  }
  const DenseView scaled{packing, columns, source.width, columns};
  double* product = packing + static_cast<std::size_t>(columns) * source.width;
  const auto is_run = [place](int first, int count) { return place[first + count - 1] - place[first] == count - 1; };
  for (int i = 0, rows = source.rows - first_row; i < rows; i += rows_of_blas_block) {
    const DenseView block{source.values + first_row + i, std::min(rows_of_blas_block, rows - i), source.width,
                          source.rows};
    if (is_run(0, columns) && is_run(i, block.rows)) {
      subtract_product(block, scaled, 1.0, target.column(place[0]) + place[i], target.rows);
      continue;
    }
    subtract_product(block, scaled, 0.0, product, block.rows);
    for (int j = 0; j < columns; ++j) {
      double* column = target.column(place[j]);
      for (int r = 0; r < block.rows; ++r) column[place[i + r]] += product[j * block.rows + r];
    }
  }
}

void factor_panel(Panel panel, double* pivots, double* magnitudes, const int* identity, double* packing) {
  factor_columns(panel, 0, panel.width, pivots, magnitudes, identity, packing);
}

void factor_panel(Panel panel, double* pivots, double* magnitudes, const int* identity, double* packing,
                  LimitCheck& check) {
  constexpr int slice = 4 * tile_columns;
  for (int first = 0; first < panel.width; first += slice) {
    factor_columns(panel, first, std::min(first + slice, panel.width), pivots, magnitudes, identity, packing);
    check.spend(0.1 * slice * first * (panel.rows - first));
  }
}

// Both solves take four columns at a time, so that x is read a quarter as often as the panel.
void solve_forward(Panel panel, double* x) {
  vectorized([=] {
    int j = 0;
    for (; j + 4 <= panel.width; j += 4) {
      const double *a = panel.column(j) + j, *b = a + panel.rows, *c = b + panel.rows, *d = c + panel.rows;
      double* y = x + j;
      const double y0 = y[0], y1 = y[1] - a[1] * y0, y2 = y[2] - a[2] * y0 - b[2] * y1;
      const double y3 = y[3] - a[3] * y0 - b[3] * y1 - c[3] * y2;
      y[1] = y1, y[2] = y2, y[3] = y3;
      lanes::for_each(panel.rows - j - 4,
                      [=](int i) { y[i + 4] -= (a[i + 4] * y0 + b[i + 4] * y1) + (c[i + 4] * y2 + d[i + 4] * y3); });
    }
    for (; j < panel.width; ++j) {
      const double* under = panel.column(j) + j + 1;
      lanes::for_each(panel.rows - j - 1, [=, y = x + j + 1, known = x[j]](int i) { y[i] -= under[i] * known; });
    }
  });
}

void solve_backward(Panel panel, double* x) {
  vectorized([=] {
    int j = panel.width;
    for (; j % 4 != 0; --j) {
      const double* under = panel.column(j - 1) + j;
      x[j - 1] -= lanes::sum(panel.rows - j, [=, y = x + j](int i) { return under[i] * y[i]; });
    }
    for (j -= 4; j >= 0; j -= 4) {
      const double *a = panel.column(j) + j, *b = a + panel.rows, *c = b + panel.rows, *d = c + panel.rows;
      double* y = x + j;
      Quad sa{}, sb{}, sc{}, sd{};
      int i = 4;
      for (; i + 4 <= panel.rows - j; i += 4) {
        const Quad known = quad_at(y + i);
        sa += quad_at(a + i) * known, sb += quad_at(b + i) * known;
        sc += quad_at(c + i) * known, sd += quad_at(d + i) * known;
      }
      const auto total = [](const Quad& q) { return (q[0] + q[1]) + (q[2] + q[3]); };
      double ta = total(sa), tb = total(sb), tc = total(sc), td = total(sd);
      for (; i < panel.rows - j; ++i) ta += a[i] * y[i], tb += b[i] * y[i], tc += c[i] * y[i], td += d[i] * y[i];
      y[3] -= td;
      y[2] -= tc + c[3] * y[3];
      y[1] -= tb + b[3] * y[3] + b[2] * y[2];
      y[0] -= ta + a[3] * y[3] + a[2] * y[2] + a[1] * y[1];
    }
  });
}

}  // namespace conecut::ipm
