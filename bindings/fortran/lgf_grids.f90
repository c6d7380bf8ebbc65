! The grid of a solver, with its axes in the order of your subscripts.
module lgf_grids
    use lgf_c
    implicit none
    private
    public :: lgf_grid_of, reversed

contains

    ! `lengths` is shape(f). `low` holds the boundary of each axis, and `high` those of the high
    ! sides if they differ. The fields are complex with `screening_squared`, or with `is_complex`.
    ! Lists that differ in size give a grid of no axes, which the solver refuses.
    pure type(lgf_grid) function lgf_grid_of(lengths, spacing, screening, low, high, centring, &
                                             ghosts, screening_squared, is_complex, remove_mean) &
        result(grid)
        integer, intent(in) :: lengths(:)
        real(dp), intent(in) :: spacing(:)
        real(dp), intent(in), optional :: screening
        integer, intent(in), optional :: low(:), high(:), centring, ghosts
        complex(dp), intent(in), optional :: screening_squared
        logical, intent(in), optional :: is_complex, remove_mean
        integer :: axes
        axes = size(lengths)
        grid = lgf_grid(axes=0)
        if (axes > size(grid%shape) .or. size(spacing) /= axes) return
        if (present(low)) then
            if (size(low) /= axes) return
            grid%boundary(:, :axes) = spread(narrow(low), 1, 2)
        end if
        if (present(high)) then
            if (size(high) /= axes) return
            grid%boundary(2, :axes) = narrow(high)
        end if
        grid%axes = narrow(axes)
        grid%shape(:axes) = lengths
        grid%spacing(:axes) = spacing
        if (present(screening)) grid%screening = screening
        if (present(centring)) grid%centring = narrow(centring)
        if (present(ghosts)) grid%ghosts = narrow(ghosts)
        if (present(screening_squared)) grid%screening_squared = screening_squared
        if (present(screening_squared)) grid%is_complex = 1
        if (present(is_complex)) grid%is_complex = narrow(merge(1, 0, is_complex))
        if (present(remove_mean)) grid%remove_mean = merge(1, 0, remove_mean)
    end function

    ! A number that does not fit stays one that C refuses.
    elemental integer(c_int32_t) function narrow(number)
        integer, intent(in) :: number
        narrow = int(max(-1_i8, min(int(number, i8), int(huge(narrow), i8))), c_int32_t)
    end function

    ! The same grid in C's order of axes.
    pure type(lgf_grid) function reversed(grid)
        type(lgf_grid), intent(in) :: grid
        integer :: axes
        axes = min(int(grid%axes), size(grid%shape))
        reversed = grid
        reversed%shape(:axes) = grid%shape(axes:1:-1)
        reversed%spacing(:axes) = grid%spacing(axes:1:-1)
        reversed%boundary(:, :axes) = grid%boundary(:, axes:1:-1)
    end function
end module
