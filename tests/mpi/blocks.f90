! The module lgf_mpi against the serial solver. tests/bindings/test_mpi_bindings.py runs it on three ranks.
program blocks
    use, intrinsic :: iso_c_binding, only: dp => c_double, c_int64_t
    use mpi_f08
    use lgf_mpi
    implicit none
    ! Uneven, and the last is empty.
    integer, parameter :: firsts(0:2) = [1, 3, 1], counts(0:2) = [2, 5, 0]
    real(dp) :: f(7, 4, 5, 2), expected(0:8, 0:5, 0:6, 2)
    real(dp), allocatable :: u(:, :, :, :)
    type(lgf_solver) :: serial, solver
    type(lgf_grid) :: grid
    type(lgf_wall_values), allocatable :: walls
    integer(c_int64_t) :: bytes, messages
    integer :: rank, first, last, status, i

    call mpi_init
    call mpi_comm_rank(mpi_comm_world, rank)
    first = firsts(rank)
    last = first + counts(rank) - 1
    f = reshape([(sin(real(i, dp)**2), i=1, size(f))], shape(f))
    grid = lgf_grid_of([7, 4, 5], [1.0_dp, 2.0_dp, 0.5_dp], ghosts=1, &
                       low=[LGF_BOUNDARY_PERIODIC, LGF_BOUNDARY_ODD, LGF_BOUNDARY_OPEN])
    call expect(lgf_solver_create_on(serial, grid) == LGF_OK)
    call expect(lgf_solver_solve(serial, f, expected) == LGF_OK)

    call expect(lgf_mpi_solver_create(solver, mpi_comm_world%mpi_val, grid, [first, 1, 1], &
                                      [counts(rank), 4, 5]) == LGF_OK)
    allocate (u(first - 1:last + 1, 0:5, 0:6, 2))
    call expect(lgf_solver_solve(solver, f(first:last, :, :, :), u) == LGF_OK)
    if (rank < 2) call expect(all(abs(u - expected(first - 1:last + 1, :, :, :)) < 1e-14_dp))
    call expect(lgf_mpi_solver_traffic(solver, bytes, messages) == LGF_OK)
    call expect(bytes > messages .and. messages > 0)

    allocate (walls)
    call lgf_set_wall(walls, LGF_Y_HIGH, f(:, 1, :, :))
    call expect(lgf_solver_solve(serial, f, expected, walls) == LGF_OK)
    call lgf_set_wall(walls, LGF_Y_HIGH, f(first:last, 1, :, :))
    call expect(lgf_solver_solve(solver, f(first:last, :, :, :), u, walls) == LGF_OK)
    if (rank < 2) call expect(all(abs(u - expected(first - 1:last + 1, :, :, :)) < 1e-14_dp))
    deallocate (walls)
    call expect(lgf_solver_diffuse(serial, 0.5_dp, f, expected) == LGF_OK)
    call expect(lgf_solver_diffuse(solver, 0.5_dp, f(first:last, :, :, :), u) == LGF_OK)
    if (rank < 2) call expect(all(abs(u - expected(first - 1:last + 1, :, :, :)) < 1e-14_dp))

    status = lgf_solver_solve(solver, f(first:last - merge(1, 0, rank == 1), :, :, :), u)
    call expect(status == LGF_INVALID .and. index(lgf_message(status), "on rank 1") == 1)
    status = lgf_mpi_solver_create(solver, mpi_comm_world%mpi_val, grid, [(1, i=1, rank + 1)], &
                                   [counts(rank), 4, 5])
    call expect(status == LGF_INVALID)
    call lgf_solver_destroy(serial)
    deallocate (u)
    call mpi_finalize
    print "(a)", "passed"

contains

    subroutine expect(holds)
        logical, intent(in) :: holds
        if (.not. holds) error stop "failed"
    end subroutine
end program
