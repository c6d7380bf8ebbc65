! The solver. Its shape and spacing are in the order of your subscripts. Its periodic axis is the
! one that is contiguous in memory, which is the last in C and so the FIRST in Fortran.
module lgf_solvers
    use lgf_c
    use lgf_base
    implicit none
    private
    public :: lgf_solver_create, lgf_solver_solve, lgf_solver_destroy

    type, public :: lgf_solver
        type(c_ptr), private :: handle = c_null_ptr
        integer, private :: lengths(3) = 0, axes = 0
    end type

    ! One procedure for each rank: gfortran 14 hands transpose(f) to an assumed rank untransposed.
    interface lgf_solver_solve
        module procedure solve_2d, solve_3d
    end interface

contains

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

    ! A solver that was never made is left for C to refuse.
    pure logical function suits(solver, f_shape, u_shape)
        type(lgf_solver), intent(in) :: solver
        integer, intent(in) :: f_shape(:), u_shape(:)
        suits = size(f_shape) == solver%axes
        if (suits) suits = all(f_shape == solver%lengths(:solver%axes) .and. u_shape == f_shape)
        suits = suits .or. solver%axes == 0
    end function
end module
