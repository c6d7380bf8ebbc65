! A user's program for release 1.1.0. It calls every new procedure, by position and by keyword.
program released_program
    use lgf
    implicit none
    integer, parameter :: dp = kind(1d0)
    ! Certified by Arb: B(2,1) at c = 0.5 and alpha = 0.25, B(20,10) at c = 0.5 and alpha = 1, and
    ! G(0,0,0) at c = 0.
    real(dp), parameter :: b_21 = 0.03313073875471771_dp, b_far = 8.621430710847331e-07_dp, &
                           watson = 0.252731009858663_dp, full = 2e-14_dp
    complex(dp), parameter :: square = (0.25_dp, 0.5_dp)

    call methods_and_options()
    call real_plans()
    call complex_plans()
    call real_solvers()
    call complex_solvers()
    print '(a)', "passed"

contains

    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (.not. holds) error stop what
    end subroutine

    subroutine ok(status)
        integer, intent(in) :: status
        call check(status == LGF_OK, lgf_message(status))
    end subroutine

    ! Minus the second difference of order 4, at the middle of five values.
    complex(dp) function stencil(line)
        complex(dp), intent(in) :: line(5)
        stencil = sum([1, -16, 30, -16, 1] * line) / 12
    end function

    subroutine methods_and_options()
        real(dp) :: one
        call ok(lgf_value(0.5_dp, 0.25_dp, 2, 1, one, lgf_options(tolerance=1e-7_dp, fast=1)))
        call check(abs(one - b_21) <= 1e-7_dp, "fast")
        call ok(lgf_value(0.5_dp, 0.25_dp, 2, 1, one, options=lgf_options(method=LGF_METHOD_BOX)))
        call check(abs(one - b_21) <= 1e-12_dp, "box")
        call ok(lgf_value(0.5_dp, 1.0_dp, 20, 10, one, lgf_options(method=LGF_METHOD_CONTINUUM)))
        call check(abs(one / b_far - 1) < 0.1_dp, "continuum")
    end subroutine

    subroutine real_plans()
        type(lgf_plan) :: plan
        real(dp) :: plane(0:2, 0:1), cube(1, 1, 2), list(1), bounds(1)
        call ok(lgf_plan_create_on(plan, lgf_lattice(c=0.5_dp, alpha=0.25_dp)))
        call ok(lgf_plan_fill(plan, [0, 0], plane))
        call ok(lgf_plan_evaluate(plan, [2], [1], list, bounds))
        call check(all(abs([plane(2, 1), list] - b_21) < full) .and. bounds(1) < full, "plane")
        call ok(lgf_plan_create_on(plan, lgf_lattice(axes=3)))
        call ok(lgf_plan_fill(plan, [0, 0, 0], cube))
        call ok(lgf_plan_evaluate(plan, [0], [0], [0], list))
        call check(all(abs([cube(1, 1, 1), list] - watson) < full), "cube")
        call check(lgf_plan_fill(plan, [0, 0], plane) == LGF_MISMATCH, "rank")
        call lgf_plan_destroy(plan)
    end subroutine

    subroutine complex_plans()
        type(lgf_plan) :: plan
        complex(dp) :: b(-2:2, -2:2), g(-2:2, -2:2, -2:2), list(1)
        real(dp) :: bounds(5, 5), bound(1)
        call ok(lgf_plan_create_on(plan=plan, options=lgf_options(order=4), &
                                   lattice=lgf_lattice(is_complex=1, c_squared=square, alpha=2)))
        call ok(lgf_plan_fill(plan=plan, first=lbound(b), values=b, errors=bounds))
        call check(abs(square * b(0, 0) + 2 * stencil(b(:, 0)) + stencil(b(0, :)) - 1) &
                   < 10 * full .and. all(bounds < 1e-12_dp), "complex plane")
        call ok(lgf_plan_evaluate(plan=plan, n=[2], m=[1], values=list, errors=bound))
        call check(abs(list(1) - b(2, 1)) < full, "complex point")
        call ok(lgf_plan_create_on(plan, lgf_lattice(axes=3, is_complex=1, c_squared=square, &
                                                     alpha3=2, period=6), lgf_options(order=4)))
        call ok(lgf_plan_fill(plan, lbound(g), g))
        call check(abs(square * g(0, 0, 0) + stencil(g(:, 0, 0)) + stencil(g(0, :, 0)) &
                       + 2 * stencil(g(0, 0, :)) - 1) < 10 * full, "complex cube")
        call ok(lgf_plan_evaluate(plan=plan, n=[2], m=[1], l=[7], values=list))
        call check(abs(list(1) - g(2, 1, 1)) < full, "period")
        call lgf_plan_destroy(plan)
    end subroutine

    subroutine real_solvers()
        type(lgf_solver) :: solver
        real(dp) :: f(3, 2, 2), u(3, 2, 2), stack(2, 1, 1, 2)
        f = 0
        f(1, 1, :) = [4, 8]
        call ok(lgf_solver_create_on(solver, lgf_grid_of([3, 2], [1.0_dp, 0.5_dp], 1.0_dp)))
        call ok(lgf_solver_solve(solver=solver, f=f, u=u))
        call ok(lgf_solver_solve(solver, f(:, :, 1)))
        call check(all(abs([u(3, 2, :) / [1, 2], f(3, 2, 1)] - b_21) < full), "stack")
        call ok(lgf_solver_create_on(solver, lgf_grid(axes=3, shape=[2, 1, 1], screening=1, &
                                                      boundary=LGF_BOUNDARY_PERIODIC)))
        stack = reshape([1, -1, 1, 1], shape(stack))
        call ok(lgf_solver_solve(solver, stack))
        call check(all(abs([stack] - [0.2_dp, -0.2_dp, 1.0_dp, 1.0_dp]) < full), "periodic")
        call lgf_solver_destroy(solver)
    end subroutine

    ! In place, with ghost nodes. u must solve the equation, and mirror at the walls.
    subroutine complex_solvers()
        type(lgf_solver) :: solver
        complex(dp) :: u(-1:6, -1:5, 1), cubes(1, 1, 1, 2)
        integer :: centring, image
        do centring = LGF_CENTRING_CELL, LGF_CENTRING_NODE
            call ok(lgf_solver_create_on(solver=solver, options=lgf_options(order=4), &
                grid=lgf_grid_of(lengths=[4, 3], spacing=[1.0_dp, 0.5_dp], &
                                 low=[LGF_BOUNDARY_EVEN, LGF_BOUNDARY_ODD], &
                                 high=[LGF_BOUNDARY_OPEN, LGF_BOUNDARY_ODD], centring=centring, &
                                 ghosts=2, screening_squared=square)))
            u = 0
            u(2, 2, 1) = 1
            if (centring == LGF_CENTRING_CELL) call ok(lgf_solver_solve(solver, u))
            if (centring == LGF_CENTRING_NODE) call ok(lgf_solver_solve(solver, u(:, :, 1)))
            call check(abs(square * u(2, 2, 1) + stencil(u(0:4, 2, 1)) &
                           + 4 * stencil(u(2, 0:4, 1)) - 1) < 10 * full, "equation")
            image = merge(0, -1, centring == LGF_CENTRING_NODE)
            call check(all(abs([u(image, 2, 1), -u(2, image, 1)] - u(2, 2, 1)) < full), "walls")
        end do
        call ok(lgf_solver_create_on(solver, lgf_grid_of([1, 1, 1], [1.0_dp, 1.0_dp, 1.0_dp], &
                                                         screening=0.0_dp, is_complex=.true.)))
        cubes = square
        call ok(lgf_solver_solve(solver, cubes))
        call check(all(abs(cubes - square * watson) < full), "complex stack")
        call lgf_solver_destroy(solver)
    end subroutine
end program
