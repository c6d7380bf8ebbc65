! Values, tables and points in one call each, for a real c, and the walk.
module lgf_kernels
    use lgf_c
    use lgf_base
    use lgf_arrays
    use lgf_plans
    implicit none
    private
    public :: lgf_value, lgf_table, lgf_points, lgf_table_3d, lgf_points_3d
    public :: lgf_walk_table, lgf_walk_points

contains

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
        type(lgf_plan) :: plan
        status = lgf_plan_create(plan, c, alpha, options)
        if (status == LGF_OK) status = lgf_plan_fill(plan, first, values, errors)
        call lgf_plan_destroy(plan)
    end function

    integer function lgf_points(c, alpha, n, m, values, errors, options) result(status)
        real(dp), intent(in) :: c, alpha
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        type(lgf_plan) :: plan
        status = lgf_plan_create(plan, c, alpha, options)
        if (status == LGF_OK) status = lgf_plan_evaluate(plan, n, m, values, errors)
        call lgf_plan_destroy(plan)
    end function

    ! values(n, m, l), with l unbounded if the period is 0.
    integer function lgf_table_3d(c, alpha, alpha3, period, first, values, errors, options) &
        result(status)
        real(dp), intent(in) :: c, alpha, alpha3
        integer, intent(in) :: period, first(3)
        real(dp), intent(out), contiguous :: values(:, :, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :, :)
        type(lgf_options), intent(in), optional :: options
        type(lgf_plan) :: plan
        status = lgf_plan_create_on(plan, &
            lgf_lattice(axes=3, c=c, alpha=alpha, alpha3=alpha3, period=period), options)
        if (status == LGF_OK) status = lgf_plan_fill(plan, first, values, errors)
        call lgf_plan_destroy(plan)
    end function

    integer function lgf_points_3d(c, alpha, alpha3, period, n, m, l, values, errors, options) &
        result(status)
        real(dp), intent(in) :: c, alpha, alpha3
        integer, intent(in) :: period, n(:), m(:), l(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        type(lgf_plan) :: plan
        status = lgf_plan_create_on(plan, &
            lgf_lattice(axes=3, c=c, alpha=alpha, alpha3=alpha3, period=period), options)
        if (status == LGF_OK) status = lgf_plan_evaluate(plan, n, m, l, values, errors)
        call lgf_plan_destroy(plan)
    end function

    integer function lgf_walk_table(p1, p2, first, values, errors, options) result(status)
        real(dp), intent(in) :: p1, p2
        integer, intent(in) :: first(2)
        real(dp), intent(out), contiguous :: values(:, :)
        real(dp), intent(out), contiguous, optional :: errors(:, :)
        type(lgf_options), intent(in), optional :: options
        type(lgf_range) :: ranges(2)
        ranges = range_from(first, shape(values, i8))
        status = LGF_MISMATCH
        if (fits(errors, shape(values, i8))) status = c_walk_table(p1, p2, ranges(1), ranges(2), &
            values, errors, strides(shape(values, i8)), options)
    end function

    integer function lgf_walk_points(p1, p2, n, m, values, errors, options) result(status)
        real(dp), intent(in) :: p1, p2
        integer, intent(in) :: n(:), m(:)
        real(dp), intent(out), contiguous :: values(:)
        real(dp), intent(out), contiguous, optional :: errors(:)
        type(lgf_options), intent(in), optional :: options
        status = LGF_MISMATCH
        if (size(n) /= size(values) .or. size(m) /= size(values)) return
        if (.not. fits(errors, shape(values, i8))) return
        status = c_walk_points(p1, p2, size(n, kind=c_size_t), int(n, i8), int(m, i8), values, &
                               errors, options)
    end function
end module
