! <lgf.h> as it stands, as far as the other modules call it.
module lgf_c
    use, intrinsic :: iso_c_binding
    implicit none

    integer, parameter :: dp = c_double, i8 = c_int64_t

    type, bind(c) :: lgf_range
        integer(c_int64_t) :: first, last
    end type

    ! `size` is that of this type in bytes, which later releases may lengthen.
    type, bind(c) :: lgf_options
        integer(c_size_t) :: size = 64
        real(c_double) :: tolerance = 0
        integer(c_int64_t) :: forced_size = 0
        integer(c_int32_t) :: method = 0, threads = 0, isa = 0, planning = 0
        integer(c_int32_t) :: difference = 0, spectral = 0, order = 0, fast = 0
        integer(c_int32_t) :: stencil = 0, reserved = 0
    end type

    ! With is_complex = 1, c_squared stands in place of c. `size` is as in the options.
    type, bind(c) :: lgf_lattice
        integer(c_size_t) :: size = 64
        integer(c_int32_t) :: axes = 2, is_complex = 0
        real(c_double) :: c = 0
        complex(c_double_complex) :: c_squared = 0
        real(c_double) :: alpha = 1, alpha3 = 1
        integer(c_int64_t) :: period = 0
    end type

    ! boundary(1, axis) is the low side, and boundary(2, axis) the high one.
    type, bind(c) :: lgf_grid
        integer(c_size_t) :: size = 128
        integer(c_int32_t) :: axes = 2, is_complex = 0
        integer(c_int64_t) :: shape(3) = 0
        real(c_double) :: spacing(3) = 1
        integer(c_int32_t) :: boundary(2, 3) = 0, centring = 0, ghosts = 0
        real(c_double) :: screening = 0
        complex(c_double_complex) :: screening_squared = 0
        integer(c_int64_t) :: remove_mean = 0
    end type

    ! What a solver chose. swept_axis counts your subscripts from 1, and is 0 if none is swept.
    type, bind(c) :: lgf_choices
        integer(c_size_t) :: size = 64
        integer(c_int32_t) :: route(3) = 0, swept_axis = 0
        integer(c_int64_t) :: length(3) = 0
        integer(c_int32_t) :: threads = 0, ranks = 0
        integer(c_int64_t) :: bytes = 0
    end type

    type, bind(c) :: c_face
        type(c_ptr) :: values = c_null_ptr
        integer(c_int64_t) :: axes = 0, shape(3) = 0
        type(c_ptr) :: strides = c_null_ptr
    end type

    abstract interface
        subroutine destroy(handle) bind(c)
            import
            type(c_ptr), value :: handle
        end subroutine

        pure type(c_ptr) function text() bind(c)
            import
        end function
    end interface

    procedure(destroy), bind(c, name="lgf_plan_destroy") :: c_plan_destroy
    procedure(destroy), bind(c, name="lgf_solver_destroy") :: c_solver_destroy
    procedure(text), bind(c, name="lgf_version") :: c_version
    procedure(text), bind(c, name="lgf_last_error") :: c_last_error

    interface
        integer(c_int) function c_plan_create_on(plan, lattice, options) &
            bind(c, name="lgf_plan_create_on")
            import
            type(c_ptr), intent(out) :: plan
            type(lgf_lattice), intent(in) :: lattice
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_plan_fill(plan, ranges, values, errors, strides) &
            bind(c, name="lgf_plan_fill")
            import
            type(c_ptr), value :: plan
            type(lgf_range), intent(in) :: ranges(*)
            type(*) :: values(*)
            real(c_double), optional :: errors(*)
            integer(c_ptrdiff_t), intent(in) :: strides(*)
        end function

        integer(c_int) function c_plan_evaluate(plan, count, indices, values, errors) &
            bind(c, name="lgf_plan_evaluate")
            import
            type(c_ptr), value :: plan
            integer(c_size_t), value :: count
            type(c_ptr), intent(in) :: indices(*)
            type(*) :: values(*)
            real(c_double), optional :: errors(*)
        end function

        integer(c_int) function c_walk_table(p1, p2, n, m, values, errors, strides, options) &
            bind(c, name="lgf_walk_table")
            import
            real(c_double), value :: p1, p2
            type(lgf_range), value :: n, m
            real(c_double) :: values(*)
            real(c_double), optional :: errors(*)
            integer(c_ptrdiff_t), intent(in) :: strides(2)
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_walk_points(p1, p2, count, n, m, values, errors, options) &
            bind(c, name="lgf_walk_points")
            import
            real(c_double), value :: p1, p2
            integer(c_size_t), value :: count
            integer(c_int64_t), intent(in) :: n(*), m(*)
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

        integer(c_int) function c_solver_create_on(solver, grid, options) &
            bind(c, name="lgf_solver_create_on")
            import
            type(c_ptr), intent(out) :: solver
            type(lgf_grid), intent(in) :: grid
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_solver_apply(solver, count, f, f_strides, u, u_strides, faces) &
            bind(c, name="lgf_private_solver_apply_reversed")
            import
            type(c_ptr), value :: solver, f, u
            integer(c_size_t), value :: count
            integer(c_ptrdiff_t), intent(in) :: f_strides(*), u_strides(*)
            type(c_face), intent(in), optional :: faces(*)
        end function

        integer(c_int) function c_solver_diffuse(solver, time, count, f, f_strides, u, u_strides) &
            bind(c, name="lgf_solver_diffuse")
            import
            type(c_ptr), value :: solver, f, u
            real(c_double), value :: time
            integer(c_size_t), value :: count
            integer(c_ptrdiff_t), intent(in) :: f_strides(*), u_strides(*)
        end function

        integer(c_int) function c_solver_explain(solver, choices) bind(c, name="lgf_solver_explain")
            import
            type(c_ptr), value :: solver
            type(lgf_choices), intent(inout) :: choices
        end function

        integer(c_int) function c_solver_refuse(solver, count) &
            bind(c, name="lgf_private_solver_refuse")
            import
            type(c_ptr), value :: solver
            integer(c_size_t), value :: count
        end function

        pure integer(c_size_t) function c_strlen(string) bind(c, name="strlen")
            import
            type(c_ptr), value :: string
        end function
    end interface
end module
