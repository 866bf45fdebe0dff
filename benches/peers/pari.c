/* PARI's Smith form. The protocol is in races.toml. */
#include <pari/pari.h>
#include <string.h>

#include "peer.h"

int main(int count, char **arguments) {
    if (!strcmp(arguments[1], "version")) {
        long code = PARI_VERSION_CODE;
        return printf("%ld.%ld.%ld\n", code >> 16, code >> 8 & 255, code & 255) < 0;
    }
    pari_init_opts(2L << 30, 1 << 20, INIT_JMPm | INIT_DFTm | INIT_noIMTm);
    long rows = next();
    long columns = next();
    GEN matrix = zeromatcopy(rows, columns);
    for (long at = 0; at < rows * columns; at++) {
        gcoeff(matrix, 1 + at / columns, 1 + at % columns) = stoi(next());
    }
    pari_sp stack = avma;
    for (int runs = atoi(arguments[2]); runs > 0; runs--) {
        double start = now();
        GEN factors = ZM_snf(matrix);
        printf("time=%.9f answer=", now() - start);
        for (long at = lg(factors) - 1; at > 0 && signe(gel(factors, at)); at--) {
            printf("%s,", itostr(gel(factors, at)));
        }
        end_line();
        set_avma(stack);
    }
}
