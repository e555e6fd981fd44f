#include "krylov/vector.h"

#include <math.h>

enum {
    LANES = 4,
    BLOCK = 256,
    PARTS = 512,
    WORTH_THREADS = 1 << 13,
    TERMS = 3
};

typedef struct {
    double of[TERMS];
} sums;

typedef struct {
    const double *x, *y;
    double x_scale, y_scale;
} operands;

/* Sums (y_scale y − x_scale x)², x y and |x y|. Halving the range makes the error grow with the
 * logarithm of the count, which keeps the trajectories of a regular graph flat. */
static sums sum_range(const operands *in, size_t first, size_t end) {
    sums total = {{0}};
    if (end - first > BLOCK) {
        size_t middle = first + kt_ceil_div(end - first, 2 * BLOCK) * BLOCK;
        sums left = sum_range(in, first, middle), right = sum_range(in, middle, end);
        for (size_t term = 0; term < TERMS; term++)
            total.of[term] = left.of[term] + right.of[term];
        return total;
    }
    double lanes[TERMS][LANES] = {{0}};
    const double *x = in->x, *y = in->y;
    for (; first + LANES <= end; first += LANES)
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            double gap = in->y_scale * y[first + lane] - in->x_scale * x[first + lane];
            lanes[0][lane] += gap * gap;
            lanes[1][lane] += x[first + lane] * y[first + lane];
            lanes[2][lane] += fabs(x[first + lane] * y[first + lane]);
        }
    for (; first < end; first++) {
        double gap = in->y_scale * y[first] - in->x_scale * x[first];
        total.of[0] += gap * gap;
        total.of[1] += x[first] * y[first];
        total.of[2] += fabs(x[first] * y[first]);
    }
    for (size_t term = 0; term < TERMS; term++)
        total.of[term] += (lanes[term][0] + lanes[term][1]) + (lanes[term][2] + lanes[term][3]);
    return total;
}

static sums sum_all(const kt_context *ctx, operands in, size_t count) {
    if (count < WORTH_THREADS)
        return sum_range(&in, 0, count);
    sums parts[PARTS];
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t part = 0; part < PARTS; part++)
        parts[part] = sum_range(&in, count * part / PARTS, count * (part + 1) / PARTS);
    for (size_t half = PARTS / 2; half; half /= 2)
        for (size_t part = 0; part < half; part++)
            for (size_t term = 0; term < TERMS; term++)
                parts[part].of[term] += parts[part + half].of[term];
    return parts[0];
}

/* A power of two that brings `size` near 1, and is itself in range. */
static double rescaling(double size) {
    return ldexp(1, (int)fmin(-(double)ilogb(size), 1000));
}

kt_measures kt_measure(const kt_context *ctx, const double *x, const double *y, size_t count) {
    sums plain = sum_all(ctx, (operands){x, y, 0, 1}, count);
    kt_measures measures = {sqrt(plain.of[0]), plain.of[1], plain.of[2]};
    if (measures.norm > 1e-100 && measures.norm < 1e100)
        return measures;
    double largest = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(static) reduction(max : largest)
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(y[i]));
    if (largest > 0) {
        double scale = rescaling(largest);
        measures.norm = sqrt(sum_all(ctx, (operands){x, y, 0, scale}, count).of[0]) / scale;
    }
    return measures;
}

double kt_residual(const kt_context *ctx, const double *x, const double *y, size_t count,
                   double lambda, double y_norm) {
    if (y_norm == 0)
        return 0;
    double scale = rescaling(y_norm);
    return sqrt(sum_all(ctx, (operands){x, y, lambda * scale, scale}, count).of[0]) /
           (y_norm * scale);
}
