// The field of a point source.   c++ solve.cpp $(pkg-config --cflags --libs lgf)
#include <cstdint>
#include <cstdio>
#include <lgf.h>
#include <memory>
#include <vector>

int main() {
    const std::int64_t shape[] = {40, 30};
    const double spacing[] = {1.0, 1.0};
    const double screening = 0.3;

    lgf_solver *made = nullptr;
    lgf_status status = lgf_solver_create(&made, LGF_DOMAIN_2D, shape, spacing, screening, nullptr);
    const std::unique_ptr<lgf_solver, void (*)(lgf_solver *)> solver(made, lgf_solver_destroy);

    std::vector<double> f(shape[0] * shape[1]);
    std::vector<double> u(f.size());
    f[20 * shape[1] + 10] = 1;
    if (status == LGF_OK) {
        status = lgf_solver_solve(solver.get(), f.data(), u.data());
    }
    if (status != LGF_OK) {
        std::fprintf(stderr, "%s\n", lgf_last_error());
        return 1;
    }
    std::printf("u(22,13) = %.12e\n", u[22 * shape[1] + 13]);
    return 0;
}
