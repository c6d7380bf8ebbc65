! The field of a point source, on a grid of which each rank owns a slab.
!
!     mpifort $(pkg-config --variable=fortran_source lgf-mpi) slabs.f90 $(pkg-config --libs lgf-mpi)
program slabs
    use mpi_f08
    use lgf_mpi
    implicit none
    double precision, allocatable :: field(:, :)
    type(lgf_solver) :: solver
    integer :: rank, ranks, first, last, status

    call mpi_init
    call mpi_comm_rank(mpi_comm_world, rank)
    call mpi_comm_size(mpi_comm_world, ranks)
    first = 40 * rank / ranks + 1
    last = 40 * (rank + 1) / ranks
    allocate (field(30, first:last), source=0d0)
    if (first <= 19 .and. 19 <= last) field(11, 19) = 1

    status = lgf_mpi_solver_create(solver, mpi_comm_world%mpi_val, &
        lgf_grid_of([30, 40], [1d0, 1d0], 0.3d0), [1, first], shape(field))
    if (status == LGF_OK) status = lgf_solver_solve(solver, field)
    if (status /= LGF_OK) error stop lgf_message(status)
    if (first <= 21 .and. 21 <= last) print "(a, es21.15)", "u(14,21) = ", field(14, 21)
    call lgf_solver_destroy(solver)
    call mpi_finalize
    deallocate (field)
end program
