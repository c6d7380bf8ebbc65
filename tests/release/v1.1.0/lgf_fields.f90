! Where the elements of an array or of a section lie, for C to use it without a copy.
module lgf_fields
    use lgf_c
    implicit none
    private
    public :: field_of, within

    ! Strides count elements. They are in the order of the subscripts, as the lengths are. A rank
    ! of 0 stands for an array whose elements are not a whole number of them apart.
    type, public :: field
        type(c_ptr) :: start = c_null_ptr
        logical :: is_complex = .false.
        integer :: rank = 0
        integer(i8) :: lengths(4) = 1
        integer(c_ptrdiff_t) :: strides(4) = 0
    end type

    interface field_of
        module procedure real_2d, real_3d, real_4d, complex_2d, complex_3d, complex_4d
    end interface

contains

    ! The part that is left without that many nodes at both ends of each of the first axes.
    type(field) function within(array, axes, ghosts)
        type(field), intent(in) :: array
        integer(c_int32_t), intent(in) :: axes, ghosts
        within = array
        if (any(array%lengths(:axes) == 0)) return
        within%lengths(:axes) = array%lengths(:axes) - 2 * ghosts
        within%start = transfer(transfer(array%start, 0_c_intptr_t) &
                                + ghosts * sum(array%strides(:axes)) * element(array), c_null_ptr)
    end function

    ! The bytes of one.
    pure integer(c_intptr_t) function element(array)
        type(field), intent(in) :: array
        element = merge(2, 1, array%is_complex) * c_sizeof(0.0_dp)
    end function

    type(field) function shaped(lengths, is_complex)
        integer(i8), intent(in) :: lengths(:)
        logical, intent(in) :: is_complex
        shaped = field(is_complex=is_complex, rank=size(lengths))
        shaped%lengths(:size(lengths)) = lengths
    end function

    ! From the addresses of the first element, and of its neighbour along each axis.
    subroutine locate(array, start, neighbours)
        type(field), intent(inout) :: array
        type(c_ptr), intent(in) :: start, neighbours(:)
        integer(c_intptr_t) :: bytes
        integer :: axis
        array%start = start
        do axis = 1, size(neighbours)
            bytes = transfer(neighbours(axis), bytes) - transfer(start, bytes)
            array%strides(axis) = bytes / element(array)
            if (mod(bytes, element(array)) /= 0) array%rank = 0
        end do
    end subroutine

    type(field) function real_2d(a) result(array)
        real(dp), intent(in), target :: a(:, :)
        integer(i8) :: s(2)
        array = shaped(shape(a, i8), .false.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1)), &
            [c_loc(a(s(1), 1)), c_loc(a(1, s(2)))])
    end function

    type(field) function real_3d(a) result(array)
        real(dp), intent(in), target :: a(:, :, :)
        integer(i8) :: s(3)
        array = shaped(shape(a, i8), .false.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1, 1)), &
            [c_loc(a(s(1), 1, 1)), c_loc(a(1, s(2), 1)), c_loc(a(1, 1, s(3)))])
    end function

    type(field) function real_4d(a) result(array)
        real(dp), intent(in), target :: a(:, :, :, :)
        integer(i8) :: s(4)
        array = shaped(shape(a, i8), .false.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1, 1, 1)), &
            [c_loc(a(s(1), 1, 1, 1)), c_loc(a(1, s(2), 1, 1)), &
             c_loc(a(1, 1, s(3), 1)), c_loc(a(1, 1, 1, s(4)))])
    end function

    type(field) function complex_2d(a) result(array)
        complex(dp), intent(in), target :: a(:, :)
        integer(i8) :: s(2)
        array = shaped(shape(a, i8), .true.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1)), &
            [c_loc(a(s(1), 1)), c_loc(a(1, s(2)))])
    end function

    type(field) function complex_3d(a) result(array)
        complex(dp), intent(in), target :: a(:, :, :)
        integer(i8) :: s(3)
        array = shaped(shape(a, i8), .true.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1, 1)), &
            [c_loc(a(s(1), 1, 1)), c_loc(a(1, s(2), 1)), c_loc(a(1, 1, s(3)))])
    end function

    type(field) function complex_4d(a) result(array)
        complex(dp), intent(in), target :: a(:, :, :, :)
        integer(i8) :: s(4)
        array = shaped(shape(a, i8), .true.)
        s = min(2_i8, shape(a, i8))
        if (all(s > 0)) call locate(array, c_loc(a(1, 1, 1, 1)), &
            [c_loc(a(s(1), 1, 1, 1)), c_loc(a(1, s(2), 1, 1)), &
             c_loc(a(1, 1, s(3), 1)), c_loc(a(1, 1, 1, s(4)))])
    end function
end module
