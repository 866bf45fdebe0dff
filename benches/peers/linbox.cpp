// LinBox's Smith form: its general method, or with a third argument the valence method.
// The protocol is in races.toml.
#include <linbox/linbox-config.h>
#include <linbox/matrix/dense-matrix.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/solutions/smith-form.h>
#include <linbox/algorithms/smith-form-valence.h>

#include <fstream>

#include "peer.h"

using Ring = Givaro::ZRing<Givaro::Integer>;

int main(int count, char **arguments) {
    std::string task = arguments[1];
    if (task == "version") return puts(__LINBOX_VERSION) < 0;
    size_t rows = next();
    size_t columns = next();
    Ring ring;
    LinBox::DenseMatrix<Ring> dense(ring, rows, columns);
    LinBox::SparseMatrix<Ring> sparse(ring, rows, columns);
    for (size_t at = 0; at < rows * columns; at++) {
        Givaro::Integer entry(static_cast<int64_t>(next()));
        dense.setEntry(at / columns, at % columns, entry);
        if (entry != 0) sparse.setEntry(at / columns, at % columns, entry);
    }
    // The valence method reads the matrix from a file again for each prime.
    std::string file = "matrix.sms";
    std::ofstream stored(file);
    sparse.write(stored, LinBox::Tag::FileFormat::Guillaume).flush();
    for (int runs = atoi(arguments[2]); runs > 0; runs--) {
        LinBox::DenseVector<Ring> diagonal(ring, std::min(rows, columns));
        std::vector<Givaro::Integer> factors;
        double start = now();
        if (count > 3) {
            LinBox::smithValence(factors, sparse, file);
        } else {
            LinBox::smithForm(diagonal, dense);
            factors.assign(diagonal.begin(), diagonal.end());
        }
        printf("time=%.9f answer=", now() - start);
        for (const auto &factor : factors) {
            if (factor != 0) printf("%s,", std::string(factor).c_str());
        }
        end_line();
    }
}
