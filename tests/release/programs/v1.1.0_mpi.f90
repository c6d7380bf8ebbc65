! A user's MPI program for release 1.1.0, on two ranks. It calls every procedure of lgf_mpi.
program released_ranks
    use, intrinsic :: iso_fortran_env, only: int64, dp => real64
    use mpi
    use lgf_mpi
    implicit none
    ! Certified by Arb: B(0,1) and B(2,1) at c = 0.5 and alpha = 0.25.
    real(dp), parameter :: b(0:1) = [0.28809390650954886_dp, 0.03313073875471771_dp]
    type(lgf_solver) :: solver
    real(dp) :: f(2, 2), u(2, 2)
    integer(int64) :: bytes, messages
    integer :: rank, ignored

    call mpi_init(ignored)
    call mpi_comm_rank(mpi_comm_world, rank, ignored)
    f = 0
    f(1, 1) = 1 - rank
    if (lgf_mpi_solver_create(solver=solver, communicator=mpi_comm_world, &
                              grid=lgf_grid_of([4, 2], [1.0_dp, 0.5_dp], 1.0_dp), &
                              first=[1 + 2 * rank, 1], lengths=[2, 2], &
                              options=lgf_options(threads=1)) /= LGF_OK) error stop "create"
    if (lgf_solver_solve(solver, f, u) /= LGF_OK) error stop "solve"
    if (.not. abs(4 * u(1, 2) - b(rank)) < 2e-14_dp) error stop "value"
    if (lgf_mpi_solver_traffic(solver=solver, bytes=bytes, messages=messages) /= LGF_OK &
        ) error stop "traffic"
    if (bytes <= 0 .or. messages <= 0) error stop "counts"
    call lgf_solver_destroy(solver)
    call mpi_finalize(ignored)
    print '(a)', "passed"
end program
