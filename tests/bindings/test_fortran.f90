! Every procedure of the Fortran module. The coefficients differ by axis, so a transposition shows.
program test_fortran
    use, intrinsic :: iso_c_binding, only: dp => c_double, c_sizeof
    use lgf
    implicit none
    real(dp), parameter :: c = 0.3_dp, alpha = 0.5_dp, pi = acos(-1.0_dp)
    ! B(1,4), from Arb.
    real(dp), parameter :: certified = 0.06477218977054513920_dp

    call test_tables
    call test_plans
    call test_3d
    call test_orders
    call test_complex
    call test_walk
    call test_solvers
    call test_boundaries
    call test_complex_fields
    call test_wall_values
    call test_diffusion
    call test_choices
    call test_spectral_stencil
    call test_refusals
    call test_messages_among_threads
    print "(a)", "lgf " // lgf_version() // " passed"

contains

    subroutine ok(status)
        integer, intent(in) :: status
        if (status /= LGF_OK) error stop lgf_message(status)
    end subroutine

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop what
    end subroutine

    elemental logical function near(value, expected)
        real(dp), intent(in) :: value, expected
        near = abs(value - expected) <= 1e-13_dp
    end function

    subroutine test_tables
        real(dp) :: b(-2:3, -1:6), errors(-2:3, -1:6), wide(12, 8), value, list(2)
        type(lgf_options) :: options
        call expect(options%size == c_sizeof(options), "the size of the options")
        call ok(lgf_table(c, alpha, lbound(b), b, errors))
        call expect(near(b(-1, 4), certified), "table")
        call expect(all(errors > 0 .and. errors < 1e-13_dp * b), "errors")

        wide = 7
        call ok(lgf_table(c, alpha, [-2, -1], wide(1::2, :)))
        call expect(all(near(wide(1::2, :), b)) .and. all(near(wide(2::2, :), 7.0_dp)), "section")

        call ok(lgf_points(c, alpha, [1, 3], [4, -1], list))
        call expect(all(near(list, [certified, b(3, -1)])), "points")
        call ok(lgf_value(0.0_dp, 1.0_dp, 1, 1, value, lgf_options(difference=1)))
        call expect(near(value, -1 / pi), "difference")
    end subroutine

    subroutine test_plans
        type(lgf_plan) :: plan
        real(dp) :: b(0:2, 0:5), list(1), errors(1)
        call ok(lgf_plan_create(plan, c, alpha, &
                                lgf_options(method=LGF_METHOD_FFT, tolerance=1e-13_dp)))
        call ok(lgf_plan_table(plan, lbound(b), b))
        call ok(lgf_plan_points(plan, [1], [4], list, errors))
        call expect(near(b(1, 4), certified) .and. near(list(1), certified), "plan")
        call expect(errors(1) > 0 .and. errors(1) <= 1e-13_dp, "the plan's errors")
        call lgf_plan_destroy(plan)
        call lgf_plan_destroy(plan)
        call expect(lgf_plan_table(plan, lbound(b), b) == LGF_INVALID, "a destroyed plan")
    end subroutine

    subroutine test_3d
        real(dp) :: g(-1:1, -1:2, -1:3), list(1)
        integer :: period
        do period = 0, 4, 4
            call ok(lgf_table_3d(c, alpha, 2.0_dp, period, lbound(g), g))
            call expect(near((c**2 + 7) * g(0, 0, 0) - g(1, 0, 0) - 2 * g(0, 1, 0) &
                             - 4 * g(0, 0, 1), 1.0_dp), "the 3D stencil")
            call ok(lgf_points_3d(c, alpha, 2.0_dp, period, [1], [2], [3], list))
            call expect(near(list(1), g(1, 2, 3)), "3D points")
        end do
        call expect(near(g(1, 2, -1), g(1, 2, 3)), "the period")
    end subroutine

    subroutine test_orders
        real(dp) :: b(0:2, 0:2), g(0:1, 0:0, 0:0), list(1)
        type(lgf_plan) :: plan
        call ok(lgf_table(c, alpha, lbound(b), b, options=lgf_options(order=4)))
        call expect(near((c**2 + 2.5_dp * (1 + alpha)) * b(0, 0) &
                         - alpha * (16 * b(1, 0) - b(2, 0)) / 6 &
                         - (16 * b(0, 1) - b(0, 2)) / 6, 1.0_dp), "the stencil of order 4")
        call ok(lgf_plan_create_on(plan, lgf_lattice(axes=3), lgf_options(order=8)))
        call ok(lgf_plan_evaluate(plan, [0], [0], [0], list))
        call expect(near(list(1), 0.204945000959434_dp), "the origin at order 8")
        call ok(lgf_plan_create_on(plan, lgf_lattice(axes=3), &
                                   lgf_options(stencil=LGF_STENCIL_MEHRSTELLEN_LEFT)))
        call ok(lgf_plan_evaluate(plan, [0], [0], [0], list))
        call expect(near(list(1), 0.316983043153078_dp), "the origin of a Mehrstellen kernel")
        call ok(lgf_plan_create_on(plan, lgf_lattice(axes=3), lgf_options(difference=1)))
        call ok(lgf_plan_fill(plan, lbound(g), g))
        call expect(all(near(g(:, 0, 0), [0.0_dp, -1.0_dp / 6])), "a difference in 3D")
        call expect(lgf_plan_table(plan, lbound(b), b) == LGF_MISMATCH, "the plan's rank")
        call expect(lgf_plan_evaluate(plan, [0], [0], [0, 1], list) == LGF_MISMATCH, "a long l")
        call ok(lgf_plan_evaluate(plan, [integer ::], [integer ::], [integer ::], list(:0)))
        call lgf_plan_destroy(plan)
    end subroutine

    subroutine test_complex
        complex(dp), parameter :: square = (0.25_dp, 1.0_dp)
        complex(dp) :: b(-1:1, 0:3), wide(6, 4), g(0:1, 0:3, 0:2), list(2)
        real(dp) :: errors(3, 4), bounds(2)
        type(lgf_lattice) :: lattice
        type(lgf_plan) :: plan
        lattice = lgf_lattice(is_complex=1, c_squared=square, alpha=alpha)
        call expect(lattice%size == c_sizeof(lattice), "the size of the lattice")
        call ok(lgf_plan_create_on(plan, lattice))
        call ok(lgf_plan_fill(plan, lbound(b), b, errors))
        call expect(abs((square + 2 + 2 * alpha) * b(0, 0) - 2 * alpha * b(-1, 0) &
                        - 2 * b(0, 1) - 1) < 1e-13_dp, "the complex equation")
        call expect(all(errors > 0 .and. errors < 1e-13_dp), "complex errors")
        call ok(lgf_plan_fill(plan, lbound(b), wide(1::2, :)))
        call expect(all(abs(wide(1::2, :) - b) < 1e-13_dp), "a complex section")
        call ok(lgf_plan_evaluate(plan, [1, 0], [3, -2], list, bounds))
        call expect(all(abs(list - [b(1, 3), b(0, 2)]) < 1e-13_dp .and. bounds > 0), "points")
        call expect(lgf_plan_fill(plan, [0, 0], errors) == LGF_MISMATCH, "real values")
        call expect(lgf_plan_evaluate(plan, [0, 0], [0, 0], bounds) == LGF_MISMATCH, "real points")

        lattice%axes = 3
        lattice%period = 3
        call ok(lgf_plan_create_on(plan, lattice))
        call ok(lgf_plan_fill(plan, lbound(g), g))
        call expect(all(abs(sum(g, 3) - b(0:, :)) < 1e-13_dp), "the sum over a period")
        call ok(lgf_plan_evaluate(plan, [1, 0], [3, 0], [2, 4], list))
        call expect(all(abs(list - [g(1, 3, 2), g(0, 0, 1)]) < 1e-13_dp), "complex points in 3D")
        call expect(lgf_plan_create_on(plan, lgf_lattice(c_squared=square)) == LGF_INVALID, "flag")
        call expect(lgf_plan_fill(plan, lbound(b), b) == LGF_INVALID, "a plan that failed")
    end subroutine

    subroutine test_walk
        real(dp) :: chance(0:3, 0:2), list(1)
        call ok(lgf_walk_table(0.1_dp, 0.3_dp, lbound(chance), chance))
        call expect(near(chance(2, 1), 0.1_dp * (chance(1, 1) + chance(3, 1)) &
                         + 0.3_dp * (chance(2, 0) + chance(2, 2))), "the walk's first step")
        call ok(lgf_walk_points(0.1_dp, 0.3_dp, [2], [1], list))
        call expect(near(list(1), chance(2, 1)), "the walk's points")
    end subroutine

    subroutine test_solvers
        type(lgf_solver) :: solver
        real(dp) :: f(5, 8), turned(8, 5), haloed(0:6, 0:9), source(4, 5, 6), u(4, 5, 6)
        f = 0
        f(2, 3) = 1
        haloed = 7
        call ok(lgf_solver_create(solver, LGF_DOMAIN_2D, shape(f), [1 / sqrt(alpha), 1.0_dp], c))
        call ok(lgf_solver_solve(solver, f, haloed(1:5, 1:8)))
        call expect(near(haloed(3, 7), certified) .and. near(haloed(0, 7), 7.0_dp), "2D solve")
        turned = transpose(f)
        call ok(lgf_solver_solve(solver, transpose(turned), f))
        call expect(all(near(f, haloed(1:5, 1:8))), "a transposed source")
        call expect(lgf_solver_solve(solver, transpose(f), haloed(:4, :7)) == LGF_MISMATCH, "f")
        call expect(lgf_solver_solve(solver, f, haloed) == LGF_MISMATCH, "u's shape")
        call expect(lgf_solver_solve(solver, source, u) == LGF_MISMATCH, "the rank")

        ! A source along the whole of the periodic first axis gives the field in two dimensions.
        source = 0
        source(:, 2, 1) = 1
        call ok(lgf_solver_create(solver, LGF_DOMAIN_3D_PERIODIC, shape(u), &
                                  [3.0_dp, 1 / sqrt(alpha), 1.0_dp], c))
        call ok(lgf_solver_solve(solver, source, u))
        call expect(all(near(u(:, 3, 5), certified)), "periodic solve")
        call lgf_solver_destroy(solver)
        call expect(lgf_solver_solve(solver, source, u) == LGF_INVALID, "a destroyed solver")
    end subroutine

    ! The stencil of order 2 within one layer of ghost nodes.
    function stencil(u, spacing) result(f)
        real(dp), intent(in) :: u(0:, 0:, 0:), spacing(3)
        real(dp) :: f(size(u, 1) - 2, size(u, 2) - 2, size(u, 3) - 2)
        associate (n => size(f, 1), m => size(f, 2), l => size(f, 3))
            f = 2 * sum(1 / spacing**2) * u(1:n, 1:m, 1:l) &
                - (u(:n - 1, 1:m, 1:l) + u(2:, 1:m, 1:l)) / spacing(1)**2 &
                - (u(1:n, :m - 1, 1:l) + u(1:n, 2:, 1:l)) / spacing(2)**2 &
                - (u(1:n, 1:m, :l - 1) + u(1:n, 1:m, 2:)) / spacing(3)**2
        end associate
    end function

    subroutine test_boundaries
        real(dp), parameter :: spacing(3) = [1.0_dp, 2.0_dp, 1.5_dp]
        real(dp) :: wide(8, 5, 3, 2), u(0:5, 0:6, 0:4, 2), both(2, 0:5, 0:6, 0:4), flat(4, 5)
        type(lgf_solver) :: solver
        type(lgf_grid) :: grid
        integer :: i
        wide = reshape([(sin(real(i, dp)**2), i=1, size(wide))], shape(wide))
        grid = lgf_grid_of([4, 5, 3], spacing, ghosts=1, &
                           low=[LGF_BOUNDARY_ODD, LGF_BOUNDARY_EVEN, LGF_BOUNDARY_PERIODIC], &
                           high=[LGF_BOUNDARY_OPEN, LGF_BOUNDARY_ODD, LGF_BOUNDARY_PERIODIC])
        call expect(grid%size == c_sizeof(grid), "the size of the grid")
        call ok(lgf_solver_create_on(solver, grid))
        call ok(lgf_solver_solve(solver, wide(7:1:-2, :, :, :), u))
        call expect(all(near(stencil(u(:, :, :, 2), spacing), wide(7:1:-2, :, :, 2))), "a stack")
        call expect(all(near(u(0, :, :, :), -u(1, :, :, :))), "the odd wall")
        call expect(all(near(u(:, 0, :, :), u(:, 1, :, :))), "the even wall")
        call expect(all(near(u(:, :, 0, :), u(:, :, 3, :))), "the periodic last axis")

        both = 7
        both(2, 1:4, 1:5, 1:3) = wide(7:1:-2, :, :, 1)
        call ok(lgf_solver_solve(solver, both(2, :, :, :)))
        call expect(all(near(both(2, :, :, :), u(:, :, :, 1))), "in place")
        call expect(all(near(both(1, :, :, :), 7.0_dp)), "the field between")
        call expect(lgf_solver_solve(solver, wide(:4, :, :, :1), u) == LGF_MISMATCH, "the count")
        call expect(lgf_solver_solve(solver, wide(:4, :, :, :)) == LGF_MISMATCH, "no ghosts")
        call ok(lgf_solver_solve(solver, u(:, :, :, :0)))

        flat = 1
        call ok(lgf_solver_create_on(solver, lgf_grid_of(shape(flat), spacing(:2), &
            low=[LGF_BOUNDARY_EVEN, LGF_BOUNDARY_PERIODIC], centring=LGF_CENTRING_NODE)))
        call expect(lgf_solver_solve(solver, flat) == LGF_INACCURATE, "a mean")
        call expect(all(near(flat, 0.0_dp)), "f minus its mean")
        call expect(lgf_solver_create_on(solver, lgf_grid_of([4, 5], spacing)) == LGF_MISMATCH, "3")
    end subroutine

    ! A mode of a box with walls on its outermost nodes is divided by the symbol of order 4.
    subroutine test_complex_fields
        complex(dp), parameter :: square = (0.25_dp, 1.0_dp)
        real(dp), parameter :: s(2) = 4 * sin(pi / [8, 10])**2
        complex(dp) :: f(0:4, 0:5, 2), u(2, 0:4, 0:5), solid(0:4, 0:5, 1, 2)
        type(lgf_solver) :: solver
        real(dp) :: flat(5, 6)
        integer :: i, j
        f(:, :, 1) = reshape([((sin(pi * i / 4) * cos(pi * j / 5), i=0, 4), j=0, 5)], [5, 6])
        f(:, :, 2) = f(:, :, 1) * (2, 3)
        solid(:, :, 1, :) = f
        call ok(lgf_solver_create_on(solver, lgf_grid_of([5, 6], [1.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_ODD, LGF_BOUNDARY_EVEN], centring=LGF_CENTRING_NODE, &
            screening_squared=square), lgf_options(order=4)))
        call ok(lgf_solver_solve(solver, f(:, :, 2), u(1, :, :)))
        call expect(all(abs(u(1, :, :) * (square + sum(s + s**2 / 12)) - f(:, :, 2)) < 1e-13_dp), &
                    "a complex mode")
        call ok(lgf_solver_solve(solver, f))
        call expect(all(abs(f(:, :, 2) - u(1, :, :)) < 1e-13_dp), "a complex stack")
        call expect(lgf_solver_solve(solver, flat) == LGF_MISMATCH, "a real field")
        call ok(lgf_solver_create_on(solver, lgf_grid_of([5, 6, 1], [1.0_dp, 1.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_ODD, LGF_BOUNDARY_EVEN, LGF_BOUNDARY_PERIODIC], &
            centring=LGF_CENTRING_NODE, screening_squared=square), lgf_options(order=4)))
        call ok(lgf_solver_solve(solver, solid))
        call expect(all(abs(solid(:, :, 1, :) - f) < 1e-13_dp), "a complex stack in 3D")
        call lgf_solver_destroy(solver)
    end subroutine

    ! u = (1 + x) (3 - y) in each plane of z, with walls on the outermost nodes.
    subroutine test_wall_values
        real(dp) :: exact(-1:5, -1:4, -1:3), u(-1:5, -1:4, -1:3), flux(0:4, 0:2), flat(5, 4)
        complex(dp) :: stack(5, 4, 2)
        type(lgf_solver) :: solver
        type(lgf_wall_values) :: walls, each, corner
        integer :: i, j, k, status
        exact = reshape([((((1 + 0.5_dp * i) * (3 - 2 * j), i=-1, 5), j=-1, 4), k=-1, 3)], shape(u))
        flux = exact(0:4, 0, 0:2) / 3
        call ok(lgf_solver_create_on(solver, lgf_grid_of([5, 4, 3], [0.5_dp, 2.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_DIRICHLET, LGF_BOUNDARY_NEUMANN, LGF_BOUNDARY_PERIODIC], &
            centring=LGF_CENTRING_NODE, ghosts=1)))
        call lgf_set_wall(walls, LGF_X_LOW, exact(0, 0:3, 0:2))
        call lgf_set_wall(walls, LGF_X_HIGH, exact(4, 0:3, 0:2))
        call lgf_set_wall(walls, LGF_Y_LOW, flux)
        call lgf_set_wall(walls, LGF_Y_HIGH, -flux)
        u = 0
        call ok(lgf_solver_solve(solver, u, wall_values=walls))
        call expect(all(abs(u - exact) < 1e-13_dp), "a bilinear u")
        call lgf_set_wall(walls, LGF_X_LOW, flux)
        status = lgf_solver_solve(solver, u, wall_values=walls)
        call expect(index(lgf_message(status), "x-low have the shape (5, 3), but that face of f " &
                          // "has (4, 3)") > 0, "a wrong face")
        call lgf_set_wall(walls, LGF_X_LOW, (0.0_dp, 1.0_dp))
        call expect(lgf_solver_solve(solver, u, wall_values=walls) == LGF_MISMATCH, "complex")

        call ok(lgf_solver_create_on(solver, lgf_grid_of([5, 4], [c, c], is_complex=.true., &
            low=[LGF_BOUNDARY_ODD, LGF_BOUNDARY_EVEN])))
        call lgf_set_wall(each, LGF_X_LOW, spread([(1.0_dp, 0.0_dp), (1.0_dp, 5.0_dp)], 1, 4))
        call lgf_set_wall(each, LGF_X_HIGH, 1.0_dp)
        stack = 0
        call ok(lgf_solver_solve(solver, stack, wall_values=each))
        call expect(all(abs(stack(1, :, 2) - (1.0_dp, 4.5_dp)) < 1e-14_dp) &
                    .and. all(abs(stack(:, :, 1) - 1) < 1e-14_dp), "a face for each source")

        call ok(lgf_solver_create_on(solver, lgf_grid_of([5, 4], [c, c], &
            low=[LGF_BOUNDARY_ODD, LGF_BOUNDARY_ODD], centring=LGF_CENTRING_NODE)))
        call lgf_set_wall(corner, LGF_X_LOW, 1.0_dp)
        call lgf_set_wall(corner, LGF_Y_LOW, 2.0_dp)
        flat = 0
        call ok(lgf_solver_solve(solver, flat, wall_values=corner))
        call expect(near(flat(1, 1), 2.0_dp), "the later axis holds the corner")
        call lgf_set_wall(corner, 6, 2.0_dp)
        call expect(lgf_solver_solve(solver, flat, wall_values=corner) == LGF_MISMATCH, "no side")
        call lgf_solver_destroy(solver)
    end subroutine

    subroutine test_choices
        type(lgf_solver) :: solver
        type(lgf_choices) :: choices
        call expect(lgf_solver_explain(solver, choices) == LGF_INVALID, "no solver to explain")
        call ok(lgf_solver_create_on(solver, lgf_grid_of([6, 8], [1.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_OPEN])))
        call ok(lgf_solver_explain(solver, choices))
        call expect(all(choices%route(:2) == [LGF_ROUTE_CLOSED, LGF_ROUTE_PADDING]) &
                    .and. all(choices%length(:2) == [6, 14]) .and. choices%swept_axis == 2 &
                    .and. choices%ranks == 1 .and. choices%bytes > 0, "the choices")
        call lgf_solver_destroy(solver)
    end subroutine

    subroutine test_diffusion
        real(dp) :: f(6, 3), u(6, 3)
        type(lgf_solver) :: solver
        integer :: i
        f = spread([(1 + cos(pi * i / 3), i=0, 5)], 2, 3)
        call ok(lgf_solver_create_on(solver, lgf_grid_of(shape(f), [2.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_EVEN], remove_mean=.true.)))
        call ok(lgf_solver_diffuse(solver, 1.0_dp, f, u))
        call ok(lgf_solver_diffuse(solver, 3.0_dp, u))
        call expect(all(abs(u - 1 - (f - 1) * exp(-1.0_dp)) < 1e-14_dp), "a mode decays")
        call ok(lgf_solver_solve(solver, f, u))
        call expect(all(abs(u - 4 * (f - 1)) < 1e-14_dp), "the mean is removed")
        call lgf_solver_destroy(solver)
    end subroutine

    ! A Gaussian that the grid resolves, times a wave.
    subroutine test_spectral_stencil
        real(dp) :: x(52, 4), exact(52, 4), u(52, 4)
        type(lgf_solver) :: solver
        integer :: i
        x = spread([(i - 26.5_dp, i=1, 52)], 2, 4)
        exact = exp(-x**2 / 16) * spread([1, 0, -1, 0], 1, 52)
        call ok(lgf_solver_create_on(solver, lgf_grid_of(shape(u), [1.0_dp, 1.0_dp], &
            low=[LGF_BOUNDARY_OPEN, LGF_BOUNDARY_PERIODIC]), &
            lgf_options(stencil=LGF_STENCIL_SPECTRAL)))
        call ok(lgf_solver_solve(solver, (pi**2 / 4 + 0.125_dp - x**2 / 64) * exact, u))
        call expect(all(abs(u - exact) < 1e-14_dp), "the continuum's solution")
        call lgf_solver_destroy(solver)
    end subroutine

    subroutine test_messages_among_threads
        character(60) :: expected
        real(dp) :: value
        integer :: i, status
        !$omp parallel do num_threads(4) private(expected, value, status)
        do i = 1, 20000
            write (expected, "(a, i0, a)") "c is ", -i, ";"
            status = lgf_value(real(-i, dp), alpha, 0, 0, value)
            call expect(index(lgf_message(status), trim(expected)) == 1, "a thread's own message")
            call expect(len(lgf_message(LGF_OK) // lgf_version()) == 7 + len(lgf_version()), "ok")
        end do
    end subroutine

    subroutine test_refusals
        type(lgf_solver) :: solver
        real(dp) :: b(2, 3), errors(3, 2), list(2)
        integer :: status
        status = lgf_table(-1.0_dp, alpha, [0, 0], b)
        call expect(status == LGF_INVALID .and. index(lgf_message(status), "c is -1") == 1, "c")
        call expect(lgf_table(c, alpha, [huge(0), 0], b) == LGF_INVALID, "a huge index")
        call expect(lgf_table(c, alpha, [0, 0], b(:0, :)) == LGF_INVALID, "an empty table")
        call expect(lgf_table(c, alpha, [0, 0], b, errors) == LGF_MISMATCH, "the errors' shape")
        call expect(lgf_points(c, alpha, [1, 2], [1], list) == LGF_MISMATCH, "a short list")
        status = lgf_solver_create(solver, LGF_DOMAIN_3D, [2, 2], [c, c], c)
        call expect(index(lgf_message(status), "shapes") > 0, "too few axes")
    end subroutine
end program
