! The values on a solver's walls: u on an odd wall, and its outward derivative on an even one. x is
! the first subscript.
module lgf_walls
    use lgf_c
    implicit none
    private
    public :: lgf_set_wall, walls_fit, find_faces

    ! Real values are held as complex ones too, and so serve either kind of solver.
    type :: wall
        complex(dp), allocatable :: values(:)
        logical :: is_complex = .false.
        integer :: rank = 0
        integer(i8) :: lengths(3) = 1
    end type

    ! It starts with no values on any wall, and holds a copy of those that it is given.
    type, public :: lgf_wall_values
        type(wall), private :: sides(0:5)
        logical, private :: has_bad_side = .false.
    end type

    ! call lgf_set_wall(walls, LGF_X_LOW, values), with a number, an array with the shape of that
    ! face of f, or one with a last subscript more for the sources of a stack.
    interface lgf_set_wall
        module procedure set_real_0d, set_real_1d, set_real_2d, set_real_3d
        module procedure set_complex_0d, set_complex_1d, set_complex_2d, set_complex_3d
    end interface

contains

    ! Whether all the sides exist, and a solver of that kind can take their values.
    pure logical function walls_fit(walls, is_complex)
        type(lgf_wall_values), intent(in) :: walls
        logical, intent(in) :: is_complex
        walls_fit = .not. walls%has_bad_side &
                    .and. (is_complex .or. .not. any(walls%sides%is_complex))
    end function

    ! `faces` points into `walls` and `strides`. A real solver steps over the imaginary parts.
    subroutine find_faces(walls, is_complex, faces, strides)
        type(lgf_wall_values), intent(in), target :: walls
        logical, intent(in) :: is_complex
        type(c_face), intent(out) :: faces(0:5)
        integer(c_ptrdiff_t), intent(out), target :: strides(3, 0:5)
        integer(i8) :: lengths(3)
        integer :: side
        do side = 0, 5
            if (.not. allocated(walls%sides(side)%values)) cycle
            lengths = walls%sides(side)%lengths
            strides(:, side) = merge(1, 2, is_complex) * [1_i8, lengths(1), product(lengths(:2))]
            faces(side) = c_face(c_null_ptr, walls%sides(side)%rank, lengths, &
                                 c_loc(strides(1, side)))
            if (all(lengths > 0)) faces(side)%values = c_loc(walls%sides(side)%values(1))
        end do
    end subroutine

    subroutine keep(walls, side, values, lengths, is_complex)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        complex(dp), intent(in) :: values(:)
        integer(i8), intent(in) :: lengths(:)
        logical, intent(in) :: is_complex
        if (side < 0 .or. side > 5) then
            walls%has_bad_side = .true.
            return
        end if
        walls%sides(side)%values = values
        walls%sides(side)%is_complex = is_complex
        walls%sides(side)%rank = size(lengths)
        walls%sides(side)%lengths = reshape(lengths, [3], pad=[1_i8])
    end subroutine

    subroutine set_real_0d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        real(dp), intent(in) :: values
        call keep(walls, side, cmplx([values], kind=dp), shape(values, i8), .false.)
    end subroutine

    subroutine set_real_1d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        real(dp), intent(in) :: values(:)
        call keep(walls, side, cmplx([values], kind=dp), shape(values, i8), .false.)
    end subroutine

    subroutine set_real_2d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        real(dp), intent(in) :: values(:, :)
        call keep(walls, side, cmplx([values], kind=dp), shape(values, i8), .false.)
    end subroutine

    subroutine set_real_3d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        real(dp), intent(in) :: values(:, :, :)
        call keep(walls, side, cmplx([values], kind=dp), shape(values, i8), .false.)
    end subroutine

    subroutine set_complex_0d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        complex(dp), intent(in) :: values
        call keep(walls, side, [values], shape(values, i8), .true.)
    end subroutine

    subroutine set_complex_1d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        complex(dp), intent(in) :: values(:)
        call keep(walls, side, [values], shape(values, i8), .true.)
    end subroutine

    subroutine set_complex_2d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        complex(dp), intent(in) :: values(:, :)
        call keep(walls, side, [values], shape(values, i8), .true.)
    end subroutine

    subroutine set_complex_3d(walls, side, values)
        type(lgf_wall_values), intent(inout) :: walls
        integer, intent(in) :: side
        complex(dp), intent(in) :: values(:, :, :)
        call keep(walls, side, [values], shape(values, i8), .true.)
    end subroutine
end module
