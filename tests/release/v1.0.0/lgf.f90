! lgf for Fortran 2018. Compile this one file with your program, and link with -llgf.
!
! Arrays are in Fortran's order: after lgf_table(c, alpha, lbound(b), b), b(n, m) is B(n,m). The
! solver's shape and spacing are in the order of your subscripts too. Its periodic axis is the one
! that is contiguous in memory, which is the last in C and so the FIRST in Fortran.
!
! Every function returns a status, which lgf_message explains. `errors` and `options` are optional.
include "lgf_c.f90"

module lgf
    use lgf_c
    implicit none
    private
    public :: lgf_options, lgf_version, lgf_message, lgf_value, lgf_table, lgf_points
    public :: lgf_plan_create, lgf_plan_table, lgf_plan_points, lgf_plan_destroy
    public :: lgf_table_3d, lgf_points_3d, lgf_walk_table, lgf_walk_points
    public :: lgf_solver_create, lgf_solver_solve, lgf_solver_destroy

    ! LGF_MISMATCH, for arrays whose shapes do not agree, is the only status that C lacks.
    integer, parameter, public :: LGF_MISMATCH = -1, LGF_OK = 0, LGF_INACCURATE = 1, &
        LGF_INVALID = 2, LGF_NO_MEMORY = 3, LGF_UNSUPPORTED = 4, LGF_TOO_COSTLY = 5
    integer, parameter, public :: LGF_METHOD_HEAT = 0, LGF_METHOD_FFT = 1, &
        LGF_METHOD_TRAPEZOID = 2, LGF_METHOD_SERIES = 3, LGF_METHOD_ASYMPTOTIC = 4
    integer, parameter, public :: LGF_ISA_AUTO = 0, LGF_ISA_PORTABLE = 1, LGF_ISA_AVX2 = 2, &
        LGF_ISA_AVX512 = 3
    integer, parameter, public :: LGF_PLANNING_QUICK = 0, LGF_PLANNING_MEASURE = 1
    integer, parameter, public :: LGF_DOMAIN_2D = 0, LGF_DOMAIN_3D = 1, LGF_DOMAIN_3D_PERIODIC = 2

    type, public :: lgf_plan
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, public :: lgf_solver
        type(c_ptr), private :: handle = c_null_ptr
        integer, private :: lengths(3) = 0, axes = 0
    end type

    ! One procedure for each rank: gfortran 14 hands transpose(f) to an assumed rank untransposed.
    interface lgf_solver_solve
        module procedure solve_2d, solve_3d
    end interface

    integer, parameter :: dp = c_double, i8 = c_int64_t

contains

    function lgf_version() result(version)
        character(:), allocatable :: version
        call copy_string(c_version(), version)
    end function

    ! The cause of the status that this thread has just got.
    function lgf_message(status) result(message)
        integer, intent(in) :: status
        character(:), allocatable :: message
        if (status == LGF_OK) then
            message = "success"
        else if (status == LGF_MISMATCH) then
            message = "the shapes of the arrays do not agree with each other or with the solver"
        else
            call copy_string(c_last_error(), message)
        end if
    end function

    integer function lgf_value(c, alpha, n, m, value, options) result(status)
        real(dp), intent(in) :: c, alpha
        integer, intent(in) :: n, m
        real(dp), intent(out) :: value
        type(lgf_options), intent(in), optional :: options
        real(dp) :: values(1)
        status = lgf_points(c, alpha, [n], [m], values, options=options)
        if (status == LGF_OK .or. status == LGF_INACCURATE) value = values(1)
    end function

    ! `first` holds the indices of the first element of `values`.
    integer function lgf_table(c, alpha, first, values, errors, options) result(status)
        real(dp), intent(in) :: c, alpha
        integer, intent(in) :: first(2)
        real(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (fits(errors, shape(values))) status = c_table(c, alpha, along(1, first, values), &
            along(2, first, values), values, errors, strides(values), options)
    end function

    integer function lgf_points(c, alpha, n, m, values, errors, options) result(status)
        real(dp), intent(in) :: c, alpha
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (lists_fit([size(n), size(m)], values, errors)) status = c_points(c, alpha, &
            size(n, kind=c_size_t), int(n, i8), int(m, i8), values, errors, options)
    end function

    ! Any plan that the variable held is destroyed first.
    integer function lgf_plan_create(plan, c, alpha, options) result(status)
        type(lgf_plan), intent(inout) :: plan
        real(dp), intent(in) :: c, alpha
        type(lgf_options), intent(in), optional :: options
        call lgf_plan_destroy(plan)
        status = c_plan_create(plan%handle, c, alpha, options)
    end function

    integer function lgf_plan_table(plan, first, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(2)
        real(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        status = LGF_MISMATCH
        if (fits(errors, shape(values))) status = c_plan_table(plan%handle, &
            along(1, first, values), along(2, first, values), values, errors, strides(values))
    end function

    integer function lgf_plan_points(plan, n, m, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        status = LGF_MISMATCH
        if (lists_fit([size(n), size(m)], values, errors)) status = c_plan_points(plan%handle, &
            size(n, kind=c_size_t), int(n, i8), int(m, i8), values, errors)
    end function

    subroutine lgf_plan_destroy(plan)
        type(lgf_plan), intent(inout) :: plan
        call c_plan_destroy(plan%handle)
        plan = lgf_plan()
    end subroutine

    ! values(n, m, l), with l unbounded if the period is 0.
    integer function lgf_table_3d(c, alpha, alpha3, period, first, values, errors, options) &
        result(status)
        real(dp), intent(in) :: c, alpha, alpha3
        integer, intent(in) :: period, first(3)
        real(dp), intent(out), contiguous :: values(:, :, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :, :)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (fits(errors, shape(values))) status = c_table_3d(c, alpha, alpha3, int(period, i8), &
            along(1, first, values), along(2, first, values), along(3, first, values), values, &
            errors, strides(values), options)
    end function

    integer function lgf_points_3d(c, alpha, alpha3, period, n, m, l, values, errors, options) &
        result(status)
        real(dp), intent(in) :: c, alpha, alpha3
        integer, intent(in) :: period, n(:), m(:), l(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (lists_fit([size(n), size(m), size(l)], values, errors)) status = c_points_3d(c, alpha, &
            alpha3, int(period, i8), size(n, kind=c_size_t), int(n, i8), int(m, i8), int(l, i8), &
            values, errors, options)
    end function

    integer function lgf_walk_table(p1, p2, first, values, errors, options) result(status)
        real(dp), intent(in) :: p1, p2
        integer, intent(in) :: first(2)
        real(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (fits(errors, shape(values))) status = c_walk_table(p1, p2, along(1, first, values), &
            along(2, first, values), values, errors, strides(values), options)
    end function

    integer function lgf_walk_points(p1, p2, n, m, values, errors, options) result(status)
        real(dp), intent(in) :: p1, p2
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (lists_fit([size(n), size(m)], values, errors)) status = c_walk_points(p1, p2, &
            size(n, kind=c_size_t), int(n, i8), int(m, i8), values, errors, options)
    end function

    ! `lengths` is shape(f). Any solver that the variable held is destroyed first.
    integer function lgf_solver_create(solver, domain, lengths, spacing, screening, options) &
        result(status)
        type(lgf_solver), intent(inout) :: solver
        integer, intent(in) :: domain, lengths(:)
        real(dp), intent(in) :: spacing(:), screening
        type(lgf_options), intent(in), optional :: options
        integer :: axes
        call lgf_solver_destroy(solver)
        axes = merge(2, 3, domain == LGF_DOMAIN_2D)
        status = LGF_MISMATCH
        if (size(lengths) /= axes .or. size(spacing) /= axes) return
        status = c_solver_create(solver%handle, int(domain, c_int), int(lengths(axes:1:-1), i8), &
                                 [spacing(axes:1:-1)], screening, options)
        solver%axes = axes
        solver%lengths(:axes) = lengths
    end function

    integer function solve_2d(solver, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), intent(in) :: f(:, :)
        real(dp), intent(out) :: u(:, :)
        status = LGF_MISMATCH
        if (suits(solver, shape(f), shape(u))) status = c_solver_solve(solver%handle, f, u)
    end function

    integer function solve_3d(solver, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), intent(in) :: f(:, :, :)
        real(dp), intent(out) :: u(:, :, :)
        status = LGF_MISMATCH
        if (suits(solver, shape(f), shape(u))) status = c_solver_solve(solver%handle, f, u)
    end function

    subroutine lgf_solver_destroy(solver)
        type(lgf_solver), intent(inout) :: solver
        call c_solver_destroy(solver%handle)
        solver = lgf_solver()
    end subroutine

    ! Whether an array is absent or has that shape.
    pure logical function fits(array, lengths)
        real(dp), intent(in), optional :: array(..)
        integer, intent(in) :: lengths(:)
        fits = .true.
        if (.not. present(array)) return
        fits = rank(array) == size(lengths)
        if (fits) fits = all(shape(array) == lengths)
    end function

    ! A solver that was never made is left for C to refuse.
    pure logical function suits(solver, f_shape, u_shape)
        type(lgf_solver), intent(in) :: solver
        integer, intent(in) :: f_shape(:), u_shape(:)
        suits = size(f_shape) == solver%axes
        if (suits) suits = all(f_shape == solver%lengths(:solver%axes) .and. u_shape == f_shape)
        suits = suits .or. solver%axes == 0
    end function

    pure logical function lists_fit(counts, values, errors)
        integer, intent(in) :: counts(:)
        real(dp), intent(in) :: values(:)
        real(dp), intent(in), optional :: errors(:)
        lists_fit = all(counts == size(values)) .and. fits(errors, shape(values))
    end function

    ! The cap keeps the sum from overflowing at an index that C refuses anyway.
    pure type(lgf_range) function along(axis, first, values)
        integer, intent(in) :: axis, first(:)
        real(dp), intent(in) :: values(..)
        along%first = first(axis)
        along%last = min(along%first, 2_i8**62) + size(values, axis, i8) - 1
    end function

    ! The first index is the fastest.
    pure function strides(values)
        real(dp), intent(in) :: values(..)
        integer(c_ptrdiff_t) :: strides(3)
        strides(1) = 1
        strides(2) = size(values, 1, c_ptrdiff_t)
        strides(3) = strides(2) * size(values, 2, c_ptrdiff_t)
    end function

    subroutine copy_string(address, string)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: string
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(address, letters, [c_strlen(address)])
        allocate (character(size(letters)) :: string)
        string = transfer(letters, string)
    end subroutine
end module
