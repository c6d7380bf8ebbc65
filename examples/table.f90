! A table with negative indices.
!   gfortran $(pkg-config --variable=fortran_source lgf) table.f90 $(pkg-config --libs lgf)
program table
    use, intrinsic :: iso_fortran_env, only: real64
    use lgf
    implicit none
    real(real64) :: b(-15:15, 0:63)
    integer :: status

    status = lgf_table(0.3_real64, 0.5_real64, lbound(b), b)
    if (status /= LGF_OK) error stop lgf_message(status)
    print "(a, es18.12)", "B(0,0) = ", b(0, 0)
    print "(a, es18.12)", "B(-15,63) = ", b(-15, 63)
end program
