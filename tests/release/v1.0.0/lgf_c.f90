! <lgf.h> as it stands, for the module lgf in lgf.f90, which includes this file.
module lgf_c
    use, intrinsic :: iso_c_binding
    implicit none

    type, bind(c) :: lgf_range
        integer(c_int64_t) :: first, last
    end type

    ! `size` is that of this type in bytes, which later releases may lengthen.
    type, bind(c) :: lgf_options
        integer(c_size_t) :: size = 48
        real(c_double) :: tolerance = 0
        integer(c_int64_t) :: forced_size = 0
        integer(c_int32_t) :: method = 0, threads = 0, isa = 0, planning = 0
        integer(c_int32_t) :: difference = 0, spectral = 0
    end type

    abstract interface
        ! The leading pair is (c, alpha), or (p1, p2) for the walk.
        integer(c_int) function table_2d(c, alpha, n, m, values, errors, strides, options) bind(c)
            import
            real(c_double), value :: c, alpha
            type(lgf_range), value :: n, m
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            integer(c_ptrdiff_t), intent(in) :: strides(2)
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function points_2d(c, alpha, count, n, m, values, errors, options) bind(c)
            import
            real(c_double), value :: c, alpha
            integer(c_size_t), value :: count
            integer(c_int64_t), intent(in) :: n(*), m(*)
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            type(lgf_options), intent(in), optional :: options
        end function

        subroutine destroy(handle) bind(c)
            import
            type(c_ptr), value :: handle
        end subroutine

        type(c_ptr) function text() bind(c)
            import
        end function
    end interface

    procedure(table_2d), bind(c, name="lgf_table") :: c_table
    procedure(table_2d), bind(c, name="lgf_walk_table") :: c_walk_table
    procedure(points_2d), bind(c, name="lgf_points") :: c_points
    procedure(points_2d), bind(c, name="lgf_walk_points") :: c_walk_points
    procedure(destroy), bind(c, name="lgf_plan_destroy") :: c_plan_destroy
    procedure(destroy), bind(c, name="lgf_solver_destroy") :: c_solver_destroy
    procedure(text), bind(c, name="lgf_version") :: c_version
    procedure(text), bind(c, name="lgf_last_error") :: c_last_error

    interface
        integer(c_int) function c_plan_create(plan, c, alpha, options) &
            bind(c, name="lgf_plan_create")
            import
            type(c_ptr), intent(out) :: plan
            real(c_double), value :: c, alpha
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_plan_table(plan, n, m, values, errors, strides) &
            bind(c, name="lgf_plan_table")
            import
            type(c_ptr), value :: plan
            type(lgf_range), value :: n, m
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            integer(c_ptrdiff_t), intent(in) :: strides(2)
        end function

        integer(c_int) function c_plan_points(plan, count, n, m, values, errors) &
            bind(c, name="lgf_plan_points")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            integer(c_int64_t), intent(in) :: n(*), m(*)
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
        end function

        integer(c_int) function c_table_3d(c, alpha, alpha3, period, n, m, l, values, errors, &
                                           strides, options) bind(c, name="lgf_table_3d")
            import
            real(c_double), value :: c, alpha, alpha3
            integer(c_int64_t), value :: period
            type(lgf_range), value :: n, m, l
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            integer(c_ptrdiff_t), intent(in) :: strides(3)
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_points_3d(c, alpha, alpha3, period, count, n, m, l, values, &
                                            errors, options) bind(c, name="lgf_points_3d")
            import
            real(c_double), value :: c, alpha, alpha3
            integer(c_int64_t), value :: period
            integer(c_size_t), value :: count
            integer(c_int64_t), intent(in) :: n(*), m(*), l(*)
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_solver_create(solver, domain, shape, spacing, screening, &
                                                options) bind(c, name="lgf_solver_create")
            import
            type(c_ptr), intent(out) :: solver
            integer(c_int), value :: domain
            integer(c_int64_t), intent(in) :: shape(*)
            real(c_double), intent(in) :: spacing(*)
            real(c_double), value :: screening
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_solver_solve(solver, f, u) bind(c, name="lgf_solver_solve")
            import
            type(c_ptr), value :: solver
            real(c_double), intent(in) :: f(*)
            real(c_double) :: u(*)
        end function

        integer(c_size_t) function c_strlen(string) bind(c, name="strlen")
            import
            type(c_ptr), value :: string
        end function
    end interface
end module
