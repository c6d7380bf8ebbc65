! The solver across the ranks of an MPI communicator. Compile this file after lgf.f90, and link with
! -llgf_mpi -llgf. The module offers all of lgf too.

! <lgf_mpi.h>, as far as Fortran calls it.
module lgf_mpi_c
    use lgf_c
    implicit none

    interface
        integer(c_int) function c_create(solver, communicator, grid, first, shape, options) &
            bind(c, name="lgf_mpi_solver_create_f")
            import
            type(c_ptr), intent(out) :: solver
            integer(c_int), value :: communicator
            type(lgf_grid), intent(in) :: grid
            integer(c_int64_t), intent(in) :: first(*), shape(*)
            type(lgf_options), intent(in), optional :: options
        end function

        integer(c_int) function c_traffic(solver, bytes, messages) &
            bind(c, name="lgf_mpi_solver_traffic")
            import
            type(c_ptr), value :: solver
            integer(c_int64_t), intent(out) :: bytes, messages
        end function
    end interface
end module

module lgf_mpi
    use lgf
    use lgf_c, only: c_ptr, c_int, c_int64_t
    use lgf_mpi_c, only: c_create, c_traffic
    use lgf_grids, only: reversed
    use lgf_solvers, only: adopt_block, handle_of
    implicit none
    private :: c_ptr, c_int, c_int64_t, reversed, adopt_block, handle_of
    private :: c_create, c_traffic

contains

    ! This rank owns `lengths` nodes from the subscripts `first` on, counted from 1.
    ! With mpi_f08, pass communicator%mpi_val. This call is collective, and so is every call that
    ! solves with its result, diffuses or destroys it.
    integer function lgf_mpi_solver_create(solver, communicator, grid, first, lengths, options) &
        result(status)
        type(lgf_solver), intent(inout) :: solver
        integer, intent(in) :: communicator, first(:), lengths(:)
        type(lgf_grid), intent(in) :: grid
        type(lgf_options), intent(in), optional :: options
        type(lgf_grid) :: whole
        type(c_ptr) :: handle
        call lgf_solver_destroy(solver)
        whole = reversed(grid)
        ! C has to refuse it, so that the other ranks hear of that.
        if (size(first) /= grid%axes .or. size(lengths) /= grid%axes) whole%axes = 0
        status = c_create(handle, int(communicator, c_int), whole, &
                          int(first(size(first):1:-1), c_int64_t) - 1, &
                          int(lengths(size(lengths):1:-1), c_int64_t), options)
        if (status == LGF_OK) call adopt_block(solver, handle, grid, lengths)
    end function

    ! What this rank's solves have sent to others.
    integer function lgf_mpi_solver_traffic(solver, bytes, messages) result(status)
        type(lgf_solver), intent(in) :: solver
        integer(c_int64_t), intent(out) :: bytes, messages
        status = c_traffic(handle_of(solver), bytes, messages)
    end function
end module
