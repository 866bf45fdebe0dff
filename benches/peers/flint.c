/* FLINT's determinants, Cauchy-Binet polynomials and Smith forms. The protocol is in races.toml. */
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>
#include <string.h>

#include "peer.h"

#define FOR(index, end) for (slong index = 0; index < (end); index++)
#define AT nmod_mat_entry

static void report(double start, const ulong *numbers, slong count) {
    printf("time=%.9f answer=", now() - start);
    FOR(at, count) printf("%lu,", numbers[at]);
    end_line();
}

static void read_matrix(nmod_mat_t matrix, slong rows, slong columns, ulong prime) {
    nmod_mat_init(matrix, rows, columns, prime);
    FOR(row, rows) FOR(column, columns) AT(matrix, row, column) = next();
}

/* The elimination of `nmod_mat_det`, less its test of the modulus. It overwrites the matrix. */
static ulong determinant(nmod_mat_t matrix) { return _nmod_mat_det(matrix); }

static void determinants(int runs) {
    ulong prime = next();
    slong size = next();
    slong count = next();
    nmod_mat_t *matrices = malloc(count * sizeof *matrices), copy;
    FOR(at, count) read_matrix(matrices[at], size, size, prime);
    nmod_mat_init(copy, size, size, prime);
    ulong *results = _nmod_vec_init(count);
    while (runs--) {
        double start = now();
        FOR(at, count) {
            nmod_mat_set(copy, matrices[at]);
            results[at] = determinant(copy);
        }
        report(start, results, count);
    }
}

/* Replaces a polynomial's values at the powers of a root of unity by its coefficients, after
 * Bluestein. An odd period lets 2jt = j² + t² - (t - j)² be halved, so the convolution is cyclic. */
static void interpolate(ulong *values, const ulong *roots, slong period, nmod_t field) {
    ulong *chirp = _nmod_vec_init(4 * period);
    ulong *twist = chirp + period;
    ulong *product = twist + period;
    FOR(j, period) {
        slong half = j * j % period * ((period + 1) / 2) % period;
        chirp[j] = roots[half];
        twist[j] = roots[(period - half) % period];
        values[j] = nmod_mul(values[j], twist[j], field);
    }
    _nmod_poly_mul(product, values, period, chirp, period, field);
    product[2 * period - 1] = 0;
    FOR(t, period) {
        values[t] = nmod_mul(nmod_add(product[t], product[t + period], field), twist[t], field);
    }
    _nmod_vec_scalar_mul_nmod(values, values, period, nmod_inv(period, field), field);
    _nmod_vec_clear(chirp);
}

/* det(A diag(y x^c) Aᵀ) at each root of unity, by cmpopt's own method: A is brought to the form
 * [I N], and one product of matrices gives a triangle of N diag(w) Nᵀ for all roots. The rows of
 * `terms` are y and c. A's first columns must be a basis. */
static void evaluate(ulong *values, nmod_mat_t a, nmod_mat_t terms, ulong *roots, slong period) {
    nmod_t field = a->mod;
    slong rank = a->r;
    slong rest = a->c - rank;
    slong pairs = rank * (rank + 1) / 2;
    nmod_mat_t standard, gram, products, weights, triangles;
    nmod_mat_init_set(standard, a);
    nmod_mat_rref(standard);
    nmod_mat_init(gram, rank, rank, field.n);
    FOR(i, rank) FOR(j, rank) AT(gram, i, j) = AT(a, i, j);
    ulong scale = nmod_pow_ui(determinant(gram), 2, field);

#define WEIGHT(point, k) nmod_mul(AT(terms, 0, k), roots[point * AT(terms, 1, k) % period], field)
#define PAIR(i, j) (i * (i + 1) / 2 + j)
    nmod_mat_init(products, rest, pairs, field.n);
    FOR(k, rest) FOR(i, rank) FOR(j, i + 1) {
        AT(products, k, PAIR(i, j)) =
            nmod_mul(AT(standard, i, rank + k), AT(standard, j, rank + k), field);
    }
    nmod_mat_init(weights, period, rest, field.n);
    FOR(point, period) FOR(k, rest) AT(weights, point, k) = WEIGHT(point, rank + k);
    nmod_mat_init(triangles, period, pairs, field.n);
    nmod_mat_mul(triangles, weights, products);
    FOR(point, period) {
        FOR(i, rank) {
            FOR(j, i + 1) AT(gram, i, j) = AT(gram, j, i) = AT(triangles, point, PAIR(i, j));
            AT(gram, i, i) = nmod_add(AT(gram, i, i), WEIGHT(point, i), field);
        }
        values[point] = nmod_mul(scale, determinant(gram), field);
    }
    nmod_mat_struct *used[] = {standard, gram, products, weights, triangles};
    FOR(at, 5) nmod_mat_clear(used[at]);
}

static void cauchy_binet(int runs) {
    ulong prime = next();
    slong period = next();
    slong rank = next();
    slong columns = next();
    nmod_mat_t a, terms;
    read_matrix(a, rank, columns, prime);
    read_matrix(terms, 2, columns, prime);
    /* The period is a prime, so any such power but 1 has that order. */
    ulong root = 1;
    for (ulong base = 2; root == 1; base++) root = nmod_pow_ui(base, (prime - 1) / period, a->mod);
    ulong *roots = _nmod_vec_init(period);
    ulong *values = _nmod_vec_init(period);
    while (runs--) {
        double start = now();
        FOR(power, period) roots[power] = power ? nmod_mul(roots[power - 1], root, a->mod) : 1;
        evaluate(values, a, terms, roots, period);
        interpolate(values, roots, period, a->mod);
        report(start, values, period);
    }
}

static void smith(int runs) {
    slong rows = next();
    slong columns = next();
    fmpz_mat_t matrix, form;
    fmpz_mat_init(matrix, rows, columns);
    fmpz_mat_init(form, rows, columns);
    FOR(row, rows) FOR(column, columns) fmpz_set_si(fmpz_mat_entry(matrix, row, column), next());
    while (runs--) {
        double start = now();
        fmpz_mat_snf(form, matrix);
        printf("time=%.9f answer=", now() - start);
        FOR(at, FLINT_MIN(rows, columns)) {
            if (fmpz_is_zero(fmpz_mat_entry(form, at, at))) break;
            fmpz_print(fmpz_mat_entry(form, at, at));
            printf(",");
        }
        end_line();
    }
}

int main(int count, char **arguments) {
    if (!strcmp(arguments[1], "version")) puts(flint_version);
    if (!strcmp(arguments[1], "determinants")) determinants(atoi(arguments[2]));
    if (!strcmp(arguments[1], "cauchy-binet")) cauchy_binet(atoi(arguments[2]));
    if (!strcmp(arguments[1], "smith")) smith(atoi(arguments[2]));
}
