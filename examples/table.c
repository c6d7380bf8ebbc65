/* One value and a table.   cc table.c $(pkg-config --cflags --libs lgf) */
#include <lgf.h>
#include <stdio.h>

int main(void) {
    const double c = 0.3;
    const double alpha = 0.5;
    double origin = 0;
    double table[16][64];

    lgf_status status = lgf_value(c, alpha, 0, 0, &origin);
    if (status == LGF_OK) {
        status = lgf_table(c, alpha, (lgf_range){0, 15}, (lgf_range){0, 63}, &table[0][0], NULL,
                           NULL, NULL);
    }
    if (status != LGF_OK) {
        fprintf(stderr, "%s\n", lgf_last_error());
        return 1;
    }
    printf("B(0,0) = %.12e\n", origin);
    printf("B(15,63) = %.12e\n", table[15][63]);
    return 0;
}
