! Fortran's arrays as C wants to hear of them, for the other modules.
module lgf_arrays
    use lgf_c
    implicit none

contains

    ! Whether an array is absent or has that shape.
    pure logical function fits(array, lengths)
        real(dp), intent(in), optional :: array(..)
        integer(i8), intent(in) :: lengths(:)
        fits = .true.
        if (.not. present(array)) return
        fits = rank(array) == size(lengths)
        if (fits) fits = all(shape(array, i8) == lengths)
    end function

    ! The cap keeps the sum from overflowing at an index that C refuses anyway.
    elemental type(lgf_range) function range_from(first, length)
        integer, intent(in) :: first
        integer(i8), intent(in) :: length
        range_from%first = first
        range_from%last = min(range_from%first, 2_i8**62) + length - 1
    end function

    ! The first index is the fastest.
    pure function strides(lengths)
        integer(i8), intent(in) :: lengths(:)
        integer(c_ptrdiff_t) :: strides(3)
        strides = int([1_i8, lengths(1), lengths(1) * lengths(2)], c_ptrdiff_t)
    end function
end module
