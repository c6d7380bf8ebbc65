! A user's program for release 1.0.0. It calls every procedure, by position and by keyword.
program released_program
    use lgf
    implicit none
    integer, parameter :: dp = kind(1d0)
    real(dp), parameter :: c = 0.5_dp, alpha = 0.25_dp, pi = acos(-1.0_dp), full = 2e-14_dp
    ! Certified by Arb: B(n,m) at c and alpha, B(20,10) at c and 1, and G(1,2,2) at c = 0.
    real(dp), parameter :: b(0:2, 0:1) = reshape([0.5971040099755696_dp, 0.1316964288274371_dp, &
        0.03713277394156047_dp, 0.28809390650954886_dp, 0.10180299164808473_dp, &
        0.03313073875471771_dp], [3, 2])
    real(dp), parameter :: b_far = 8.621430710847331e-07_dp
    real(dp), parameter :: g_alpha = 8.66_dp, g_alpha3 = 0.142_dp, g_122 = 0.012500910048143416_dp
    real(dp) :: table(0:2, 0:1), bounds(0:2, 0:1), list(2), list_bounds(2), one

    call texts_and_constants()
    call tables_and_points()
    call the_options()
    call three_dimensions()
    call solvers()
    call walks()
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

    elemental logical function near(value, truth)
        real(dp), intent(in) :: value, truth
        near = abs(value - truth) <= full
    end function

    ! B(0,0) at alpha, from the arithmetic-geometric mean.
    real(dp) function origin(c2)
        real(dp), intent(in) :: c2
        real(dp) :: means(2)
        integer :: step
        means = sqrt([(c2 + 4) * (c2 + 4 * alpha), c2 * (c2 + 4 + 4 * alpha)])
        do step = 1, 12
            means = [sum(means) / 2, sqrt(product(means))]
        end do
        origin = 1 / means(1)
    end function

    ! G(0,0,1) at c, alpha and alpha3 = 1 with the period 2, whose modes are 0 and pi.
    real(dp) function two_modes(spectral)
        integer, intent(in) :: spectral
        two_modes = (origin(c**2) - origin(c**2 + merge(pi**2, 4.0_dp, spectral == 1))) / 2
    end function

    subroutine texts_and_constants()
        integer :: status
        call check(len(lgf_version()) > 0, "version")
        status = lgf_value(-c, alpha, 0, 0, one)
        call check(status == LGF_INVALID, "a negative c")
        call check(len(lgf_message(status=status)) > 0, "message")
        call check(lgf_points(c, alpha, [0], [0], list) == LGF_MISMATCH, "mismatch")
        call check(all([LGF_MISMATCH, LGF_OK, LGF_INACCURATE, LGF_INVALID, LGF_NO_MEMORY, &
            LGF_UNSUPPORTED, LGF_TOO_COSTLY] == [-1, 0, 1, 2, 3, 4, 5]), "statuses")
        call check(all([LGF_ISA_AUTO, LGF_ISA_PORTABLE, LGF_ISA_AVX2, LGF_ISA_AVX512] &
            == [0, 1, 2, 3]), "instruction sets")
    end subroutine

    subroutine tables_and_points()
        type(lgf_plan) :: plan
        call ok(lgf_value(c=c, alpha=alpha, n=2, m=-1, value=one, options=lgf_options()))
        call check(near(one, b(2, 1)), "value")
        call ok(lgf_table(c, alpha, lbound(table), table))
        call check(all(near(table, b)), "table")
        call ok(lgf_table(c=c, alpha=alpha, first=[-2, 0], values=table, errors=bounds, &
            options=lgf_options()))
        call check(all(near(table, b(2:0:-1, :)) .and. bounds > 0 .and. bounds < full), "window")
        call ok(lgf_points(c=c, alpha=alpha, n=[2, 0], m=[0, 1], values=list, errors=list_bounds, &
            options=lgf_options()))
        call check(all(near(list, [b(2, 0), b(0, 1)]) .and. list_bounds < full), "points")

        call ok(lgf_plan_create(plan=plan, c=c, alpha=alpha, options=lgf_options()))
        call ok(lgf_plan_table(plan=plan, first=[0, 0], values=table, errors=bounds))
        call ok(lgf_plan_points(plan=plan, n=[1, 0], m=[1, 0], values=list, errors=list_bounds))
        call check(all(near(table, b)) .and. all(near(list, [b(1, 1), b(0, 0)])), "plan")
        call lgf_plan_destroy(plan=plan)
    end subroutine

    subroutine the_options()
        integer, parameter :: methods(4) = [LGF_METHOD_HEAT, LGF_METHOD_FFT, &
            LGF_METHOD_TRAPEZOID, LGF_METHOD_SERIES]
        type(lgf_plan) :: plan
        type(lgf_options) :: options
        integer :: i
        do i = 1, size(methods)
            options = lgf_options(method=methods(i), tolerance=1e-9_dp, threads=2, &
                isa=LGF_ISA_PORTABLE, planning=LGF_PLANNING_QUICK)
            call ok(lgf_plan_create(plan, c, alpha, options))
            call ok(lgf_plan_table(plan, [0, 0], table, bounds))
            call ok(lgf_plan_points(plan, [2, 0], [1, 0], list, list_bounds))
            call check(all(abs(table - b) <= 1e-9_dp) .and. abs(list(1) - b(2, 1)) <= 1e-9_dp, &
                "methods")
        end do
        call lgf_plan_destroy(plan)
        call check(options%size >= 48, "size")

        call ok(lgf_points(0.0_dp, 1.0_dp, [1, 1], [0, 1], list, list_bounds, &
            lgf_options(difference=1)))
        call check(all(near(list, [-0.25_dp, -1 / pi])), "difference")
        call ok(lgf_value(c, alpha, 0, 0, one, &
            lgf_options(method=LGF_METHOD_SERIES, forced_size=1)))
        call check(near(one, 1 / (c**2 + 2 + 2 * alpha)), "one term")
        call ok(lgf_value(c, 1.0_dp, 20, 10, one, lgf_options(method=LGF_METHOD_ASYMPTOTIC)))
        call check(abs(one / b_far - 1) < 0.02_dp, "asymptotic")
        call check(lgf_table(c, alpha, [0, 0], table, bounds, &
            lgf_options(method=LGF_METHOD_FFT, tolerance=1e-25_dp)) == LGF_INACCURATE, "missed")
        call check(all(near(table, b)), "the values of a missed tolerance")
    end subroutine

    subroutine three_dimensions()
        real(dp) :: g(0:1, 0:2, 0:3), errors(0:1, 0:2, 0:3)
        integer :: spectral
        call ok(lgf_table_3d(c=0.0_dp, alpha=g_alpha, alpha3=g_alpha3, period=0, first=[0, 0, 0], &
            values=g, errors=errors, options=lgf_options()))
        call check(near(g(1, 2, 2), g_122) .and. all(errors > 0 .and. errors < full), "3D table")
        call ok(lgf_points_3d(0.0_dp, g_alpha, g_alpha3, 0, [1], [2], [-2], list(:1), &
            list_bounds(:1), lgf_options()))
        call check(near(list(1), g_122), "3D points")
        do spectral = 0, 1
            call ok(lgf_table_3d(c, alpha, 1.0_dp, 2, [0, 0, 0], g, errors, &
                lgf_options(spectral=spectral)))
            call ok(lgf_points_3d(c=c, alpha=alpha, alpha3=1.0_dp, period=2, n=[0, 0], m=[0, 0], &
                l=[1, -3], values=list, errors=list_bounds, options=lgf_options(spectral=spectral)))
            call check(all(near([g(0, 0, 3), list], two_modes(spectral))), "periodic")
        end do
    end subroutine

    ! Each f is a unit source in its first element. The periodic axis is the first.
    subroutine solvers()
        type(lgf_solver) :: solver
        real(dp) :: f(2, 3, 3), u(2, 3, 3), flat(3, 2)
        integer :: spectral
        flat = 0
        flat(1, 1) = 1
        f = 0
        f(1, 1, 1) = 1
        call ok(lgf_solver_create(solver, LGF_DOMAIN_2D, shape(flat), [1.0_dp, 0.5_dp], 1.0_dp))
        call ok(lgf_solver_solve(solver=solver, f=flat, u=table))
        call check(all(near(table, b / 4)), "2D solver")
        call check(lgf_solver_solve(solver, f, u) == LGF_MISMATCH, "the wrong rank")

        call ok(lgf_solver_create(solver=solver, domain=LGF_DOMAIN_3D, lengths=shape(f), &
            spacing=1 / sqrt([g_alpha, 1.0_dp, g_alpha3]), screening=0.0_dp, options=lgf_options()))
        call ok(lgf_solver_solve(solver=solver, f=f, u=u))
        call check(near(u(2, 3, 3), g_122), "3D solver")
        do spectral = 0, 1
            call ok(lgf_solver_create(solver, LGF_DOMAIN_3D_PERIODIC, shape(f), &
                [0.5_dp, 0.5_dp, 1.0_dp], 1.0_dp, &
                lgf_options(spectral=spectral, planning=LGF_PLANNING_MEASURE)))
            call ok(lgf_solver_solve(solver, f, u))
            call check(near(u(2, 1, 1), two_modes(spectral) / 4), "periodic solver")
        end do
        call lgf_solver_destroy(solver=solver)
    end subroutine

    ! p1 / p2 is alpha, and (1 - 2 p1 - 2 p2) / p2 is c**2.
    subroutine walks()
        real(dp), parameter :: p1 = 1 / 11.0_dp, p2 = 4 / 11.0_dp
        call ok(lgf_walk_table(p1=p1, p2=p2, first=[0, 0], values=table, errors=bounds, &
            options=lgf_options()))
        call ok(lgf_walk_points(p1=p1, p2=p2, n=[2, 0], m=[1, 0], values=list, errors=list_bounds, &
            options=lgf_options()))
        call check(all(near(table, b / b(0, 0))) .and. near(list(1), b(2, 1) / b(0, 0)), "walk")
        call ok(lgf_walk_table(p1, p2, [-2, 0], table, bounds, lgf_options()))
        call ok(lgf_walk_points(p1, p2, [0, 1], [0, 0], list, list_bounds, lgf_options()))
        call check(all(near([table(2, 0), list(1)], 1.0_dp)), "the walk's origin")
    end subroutine
end program
