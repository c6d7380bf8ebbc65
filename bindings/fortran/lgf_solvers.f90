! The solver. All that it takes for each axis is in the order of your subscripts. C gets the axes in
! reverse, since it is fastest when its last one is contiguous.
module lgf_solvers
    use lgf_c
    use lgf_base
    use lgf_fields
    use lgf_grids
    use lgf_walls
    implicit none
    private
    public :: lgf_solver_create, lgf_solver_create_on, lgf_solver_solve, lgf_solver_destroy
    public :: lgf_solver_diffuse, lgf_solver_explain, adopt_block, handle_of

    type, public :: lgf_solver
        type(c_ptr), private :: handle = c_null_ptr
        type(lgf_grid), private :: grid = lgf_grid(axes=0)  ! with the shape of this rank's part
        logical, private :: is_block = .false.
    end type

    ! A last subscript more counts the sources of a stack. Without u, f has the ghost nodes and is
    ! solved in place.
    !
    ! One procedure for each rank: gfortran 14 hands transpose(f) to an assumed rank untransposed.
    interface lgf_solver_solve
        module procedure solve_real_2d, solve_real_3d, solve_real_4d
        module procedure solve_complex_2d, solve_complex_3d, solve_complex_4d
    end interface

    ! u = exp(time (Laplacian - screening^2)) f, with arrays as for lgf_solver_solve.
    interface lgf_solver_diffuse
        module procedure diffuse_real_2d, diffuse_real_3d, diffuse_real_4d
        module procedure diffuse_complex_2d, diffuse_complex_3d, diffuse_complex_4d
    end interface

contains

    ! Any solver that the variable held is destroyed first.
    integer function lgf_solver_create_on(solver, grid, options) result(status)
        type(lgf_solver), intent(inout) :: solver
        type(lgf_grid), intent(in) :: grid
        type(lgf_options), intent(in), optional :: options
        call lgf_solver_destroy(solver)
        status = LGF_MISMATCH
        if (grid%axes /= 0) status = c_solver_create_on(solver%handle, reversed(grid), options)
        if (status == LGF_OK) solver%grid = grid
    end function

    ! The periodic axis of LGF_DOMAIN_3D_PERIODIC is the FIRST.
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
        if (status == LGF_OK) solver%grid = lgf_grid_of(lengths, spacing)
    end function

    integer function lgf_solver_explain(solver, choices) result(status)
        type(lgf_solver), intent(in) :: solver
        type(lgf_choices), intent(out) :: choices
        integer(c_int32_t) :: axes
        status = c_solver_explain(solver%handle, choices)
        if (status /= LGF_OK) return
        axes = solver%grid%axes
        choices%route(:axes) = choices%route(axes:1:-1)
        choices%length(:axes) = choices%length(axes:1:-1)
        choices%swept_axis = merge(0_c_int32_t, axes - choices%swept_axis, choices%swept_axis < 0)
    end function

    subroutine lgf_solver_destroy(solver)
        type(lgf_solver), intent(inout) :: solver
        call c_solver_destroy(solver%handle)
        solver = lgf_solver()
    end subroutine

    ! For the module lgf_mpi.
    subroutine adopt_block(solver, handle, grid, lengths)
        type(lgf_solver), intent(out) :: solver
        type(c_ptr), intent(in) :: handle
        type(lgf_grid), intent(in) :: grid
        integer, intent(in) :: lengths(:)
        solver = lgf_solver(handle, grid, .true.)
        solver%grid%shape(:size(lengths)) = lengths
    end subroutine

    type(c_ptr) function handle_of(solver)
        type(lgf_solver), intent(in) :: solver
        handle_of = solver%handle
    end function

    ! Whether the array holds one source or a stack, with that many more nodes on every side. For an
    ! empty block any lengths will do.
    pure logical function holds(array, grid, ghosts)
        type(field), intent(in) :: array
        type(lgf_grid), intent(in) :: grid
        integer(c_int32_t), intent(in) :: ghosts
        holds = (array%rank == grid%axes .or. array%rank == grid%axes + 1) &
                .and. (array%is_complex .eqv. grid%is_complex /= 0) &
                .and. (all(array%lengths(:grid%axes) == grid%shape(:grid%axes) + 2 * ghosts) &
                       .or. any(grid%shape(:grid%axes) == 0))
    end function

    ! Diffuses if there is a time, and otherwise solves.
    integer function apply(solver, f, u, walls, time) result(status)
        type(lgf_solver), intent(in) :: solver
        type(field), intent(in) :: f, u
        type(lgf_wall_values), intent(in), target, optional :: walls
        real(dp), intent(in), optional :: time
        type(c_face), allocatable :: faces(:)  ! not allocated, it stands for an absent argument
        integer(c_ptrdiff_t), target :: face_strides(3, 6)
        integer(c_size_t) :: sources
        integer :: last
        logical :: fit
        last = solver%grid%axes + 1
        sources = f%lengths(last)
        fit = holds(f, solver%grid, 0_c_int32_t) .and. holds(u, solver%grid, solver%grid%ghosts) &
              .and. u%lengths(last) == sources
        if (present(walls)) then
            fit = fit .and. walls_fit(walls, f%is_complex)
            allocate (faces(6))
            call find_faces(walls, f%is_complex, faces, face_strides)
        end if
        ! A solver that was never made is left for C to refuse.
        if (.not. fit .and. c_associated(solver%handle)) then
            status = LGF_MISMATCH
            if (solver%is_block) status = c_solver_refuse(solver%handle, sources)
        else if (present(time)) then
            status = c_solver_diffuse(solver%handle, time, sources, f%start, &
                                      [f%strides(last:1:-1)], u%start, [u%strides(last:1:-1)])
        else
            status = c_solver_apply(solver%handle, sources, f%start, [f%strides(last:1:-1)], &
                                    u%start, [u%strides(last:1:-1)], faces)
        end if
    end function

    integer function apply_in_place(solver, u, walls, time) result(status)
        type(lgf_solver), intent(in) :: solver
        type(field), intent(in) :: u
        type(lgf_wall_values), intent(in), target, optional :: walls
        real(dp), intent(in), optional :: time
        status = apply(solver, within(u, solver%grid%axes, solver%grid%ghosts), u, walls, time)
    end function

    integer function solve_real_2d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :)
        real(dp), intent(inout), target, optional :: u(:, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function solve_real_3d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :, :)
        real(dp), intent(inout), target, optional :: u(:, :, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function solve_real_4d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :, :, :)
        real(dp), intent(inout), target, optional :: u(:, :, :, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function solve_complex_2d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :)
        complex(dp), intent(inout), target, optional :: u(:, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function solve_complex_3d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :, :)
        complex(dp), intent(inout), target, optional :: u(:, :, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function solve_complex_4d(solver, f, u, wall_values) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :, :, :)
        complex(dp), intent(inout), target, optional :: u(:, :, :, :)
        type(lgf_wall_values), intent(in), target, optional :: wall_values
        if (present(u)) status = apply(solver, field_of(f), field_of(u), wall_values)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), wall_values)
    end function

    integer function diffuse_real_2d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :)
        real(dp), intent(inout), target, optional :: u(:, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function

    integer function diffuse_real_3d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :, :)
        real(dp), intent(inout), target, optional :: u(:, :, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function

    integer function diffuse_real_4d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        real(dp), target :: f(:, :, :, :)
        real(dp), intent(inout), target, optional :: u(:, :, :, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function

    integer function diffuse_complex_2d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :)
        complex(dp), intent(inout), target, optional :: u(:, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function

    integer function diffuse_complex_3d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :, :)
        complex(dp), intent(inout), target, optional :: u(:, :, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function

    integer function diffuse_complex_4d(solver, time, f, u) result(status)
        type(lgf_solver), intent(in) :: solver
        complex(dp), target :: f(:, :, :, :)
        complex(dp), intent(inout), target, optional :: u(:, :, :, :)
        real(dp), intent(in) :: time
        if (present(u)) status = apply(solver, field_of(f), field_of(u), time=time)
        if (.not. present(u)) status = apply_in_place(solver, field_of(f), time=time)
    end function
end module
