! lgf for Fortran 2018. Compile this one file with your program, and link with -llgf. It includes
! the files beside it.
!
! Arrays are in Fortran's order: after lgf_table(c, alpha, lbound(b), b), b(n, m) is B(n,m).
!
! Every function returns a status, which lgf_message explains. `errors` and `options` are optional.
include "lgf_c.f90"
include "lgf_base.f90"
include "lgf_arrays.f90"
include "lgf_plans.f90"
include "lgf_kernels.f90"
include "lgf_fields.f90"
include "lgf_grids.f90"
include "lgf_walls.f90"
include "lgf_solvers.f90"

module lgf
    use lgf_c, only: lgf_options, lgf_lattice, lgf_grid, lgf_choices
    use lgf_base
    use lgf_plans
    use lgf_kernels
    use lgf_grids, only: lgf_grid_of
    use lgf_walls, only: lgf_wall_values, lgf_set_wall
    use lgf_solvers, only: lgf_solver, lgf_solver_create, lgf_solver_create_on, &
                           lgf_solver_solve, lgf_solver_diffuse, lgf_solver_explain, &
                           lgf_solver_destroy
    implicit none
end module
