! The constants of <lgf.h>, and the library's texts.
module lgf_base
    use lgf_c
    implicit none
    private
    public :: lgf_version, lgf_message

    ! LGF_MISMATCH, for arrays whose shapes do not agree, is the only status that C lacks.
    integer, parameter, public :: LGF_MISMATCH = -1, LGF_OK = 0, LGF_INACCURATE = 1, &
        LGF_INVALID = 2, LGF_NO_MEMORY = 3, LGF_UNSUPPORTED = 4, LGF_TOO_COSTLY = 5
    integer, parameter, public :: LGF_METHOD_HEAT = 0, LGF_METHOD_FFT = 1, &
        LGF_METHOD_TRAPEZOID = 2, LGF_METHOD_SERIES = 3, LGF_METHOD_ASYMPTOTIC = 4, &
        LGF_METHOD_BOX = 5, LGF_METHOD_CONTINUUM = 6
    integer, parameter, public :: LGF_ISA_AUTO = 0, LGF_ISA_PORTABLE = 1, LGF_ISA_AVX2 = 2, &
        LGF_ISA_AVX512 = 3
    integer, parameter, public :: LGF_PLANNING_QUICK = 0, LGF_PLANNING_MEASURE = 1
    integer, parameter, public :: LGF_DOMAIN_2D = 0, LGF_DOMAIN_3D = 1, LGF_DOMAIN_3D_PERIODIC = 2
    integer, parameter, public :: LGF_BOUNDARY_OPEN = 0, LGF_BOUNDARY_PERIODIC = 1, &
        LGF_BOUNDARY_EVEN = 2, LGF_BOUNDARY_ODD = 3
    integer, parameter, public :: LGF_CENTRING_CELL = 0, LGF_CENTRING_NODE = 1

contains

    function lgf_version() result(version)
        character(:), allocatable :: version
        call copy_string(c_version(), version)
    end function

    ! The cause of the status that this thread has just got.
    function lgf_message(status) result(message)
        integer, intent(in) :: status
        character(:), allocatable :: message
        if (status == LGF_OK) then
            message = "success"
        else if (status == LGF_MISMATCH) then
            message = "the shapes of the arrays do not agree with each other or with the " // &
                      "solver, or their rank or type with the plan"
        else
            call copy_string(c_last_error(), message)
        end if
    end function

    subroutine copy_string(address, string)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: string
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(address, letters, [c_strlen(address)])
        allocate (character(size(letters)) :: string)
        string = transfer(letters, string)
    end subroutine
end module
