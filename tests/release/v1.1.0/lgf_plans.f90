! The plan, which gives tables and points of any kernel.
module lgf_plans
    use lgf_c
    use lgf_base
    use lgf_arrays
    implicit none
    private
    public :: lgf_plan_create, lgf_plan_create_on, lgf_plan_destroy
    public :: lgf_plan_table, lgf_plan_points, lgf_plan_fill, lgf_plan_evaluate

    type, public :: lgf_plan
        type(c_ptr), private :: handle = c_null_ptr
        type(lgf_lattice), private :: lattice = lgf_lattice()
    end type

    ! The values have the plan's rank, and are complex if its lattice is. `first` holds the indices
    ! of their first element.
    interface lgf_plan_fill
        module procedure lgf_plan_table, fill_3d, fill_complex_2d, fill_complex_3d
    end interface

    ! There is a list of indices for each axis of the plan.
    interface lgf_plan_evaluate
        module procedure lgf_plan_points, points_3d, points_complex_2d, points_complex_3d
    end interface

contains

    ! Any plan that the variable held is destroyed first.
    integer function lgf_plan_create_on(plan, lattice, options) result(status)
        type(lgf_plan), intent(inout) :: plan
        type(lgf_lattice), intent(in) :: lattice
        type(lgf_options), intent(in), optional :: options
        call lgf_plan_destroy(plan)
        status = c_plan_create_on(plan%handle, lattice, options)
        plan%lattice = lattice
    end function

    integer function lgf_plan_create(plan, c, alpha, options) result(status)
        type(lgf_plan), intent(inout) :: plan
        real(dp), intent(in) :: c, alpha
        type(lgf_options), intent(in), optional :: options
        status = lgf_plan_create_on(plan, lgf_lattice(c=c, alpha=alpha), options)
    end function

    subroutine lgf_plan_destroy(plan)
        type(lgf_plan), intent(inout) :: plan
        call c_plan_destroy(plan%handle)
        plan = lgf_plan()
    end subroutine

    integer function lgf_plan_table(plan, first, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(2)
        real(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        status = LGF_MISMATCH
        if (suits(plan, 2, .false.) .and. fits(errors, shape(values, i8))) &
            status = fill(plan, first, shape(values, i8), values, errors)
    end function

    integer function fill_3d(plan, first, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(3)
        real(dp), intent(out), contiguous :: values(:, :, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :, :)
        status = LGF_MISMATCH
        if (suits(plan, 3, .false.) .and. fits(errors, shape(values, i8))) &
            status = fill(plan, first, shape(values, i8), values, errors)
    end function

    integer function fill_complex_2d(plan, first, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(2)
        complex(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        status = LGF_MISMATCH
        if (suits(plan, 2, .true.) .and. fits(errors, shape(values, i8))) &
            status = fill(plan, first, shape(values, i8), values, errors)
    end function

    integer function fill_complex_3d(plan, first, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(3)
        complex(dp), intent(out), contiguous :: values(:, :, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :, :)
        status = LGF_MISMATCH
        if (suits(plan, 3, .true.) .and. fits(errors, shape(values, i8))) &
            status = fill(plan, first, shape(values, i8), values, errors)
    end function

    integer function lgf_plan_points(plan, n, m, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        status = LGF_MISMATCH
        if (suits(plan, 2, .false.)) status = evaluate(plan, size(values), values, errors, n, m)
    end function

    integer function points_3d(plan, n, m, l, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: n(:), m(:), l(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        status = LGF_MISMATCH
        if (suits(plan, 3, .false.)) status = evaluate(plan, size(values), values, errors, n, m, l)
    end function

    integer function points_complex_2d(plan, n, m, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: n(:), m(:)
        complex(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        status = LGF_MISMATCH
        if (suits(plan, 2, .true.)) status = evaluate(plan, size(values), values, errors, n, m)
    end function

    integer function points_complex_3d(plan, n, m, l, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: n(:), m(:), l(:)
        complex(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        status = LGF_MISMATCH
        if (suits(plan, 3, .true.)) status = evaluate(plan, size(values), values, errors, n, m, l)
    end function

    ! A plan that was never made is left for C to refuse.
    pure logical function suits(plan, axes, is_complex)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: axes
        logical, intent(in) :: is_complex
        suits = plan%lattice%axes == axes .and. (plan%lattice%is_complex /= 0 .eqv. is_complex)
        suits = suits .or. .not. c_associated(plan%handle)
    end function

    integer function fill(plan, first, lengths, values, errors) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: first(:)
        integer(i8), intent(in) :: lengths(:)
        type(*) :: values(*)
        real(dp), intent(out), optional :: errors(*)
        status = c_plan_fill(plan%handle, range_from(first, lengths), values, errors, &
                             strides(lengths))
    end function

    integer function evaluate(plan, count, values, errors, n, m, l) result(status)
        type(lgf_plan), intent(in) :: plan
        integer, intent(in) :: count, n(:), m(:)
        type(*) :: values(*)
        real(dp), intent(out), contiguous, optional :: errors(:)
        integer, intent(in), optional :: l(:)
        integer(i8), allocatable, target :: indices(:, :)
        integer :: axis
        status = LGF_MISMATCH
        if (size(n) /= count .or. size(m) /= count .or. .not. fits(errors, [int(count, i8)])) return
        ! An empty list still needs an address.
        allocate (indices(max(count, 1), merge(3, 2, present(l))))
        indices(:count, 1) = n
        indices(:count, 2) = m
        if (present(l)) then
            if (size(l) /= count) return
            indices(:count, 3) = l
        end if
        status = c_plan_evaluate(plan%handle, int(count, c_size_t), &
            [(c_loc(indices(1, axis)), axis=1, size(indices, 2))], values, errors)
    end function
end module
