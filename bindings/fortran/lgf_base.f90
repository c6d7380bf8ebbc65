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
    integer, parameter, public :: LGF_STENCIL_CENTRED = 0, LGF_STENCIL_SPECTRAL = 1, &
        LGF_STENCIL_MEHRSTELLEN = 2, LGF_STENCIL_MEHRSTELLEN_LEFT = 3
    integer, parameter, public :: LGF_DOMAIN_2D = 0, LGF_DOMAIN_3D = 1, LGF_DOMAIN_3D_PERIODIC = 2
    integer, parameter, public :: LGF_BOUNDARY_OPEN = 0, LGF_BOUNDARY_PERIODIC = 1, &
        LGF_BOUNDARY_EVEN = 2, LGF_BOUNDARY_ODD = 3, LGF_BOUNDARY_NEUMANN = 2, &
        LGF_BOUNDARY_DIRICHLET = 3
    integer, parameter, public :: LGF_X_LOW = 0, LGF_X_HIGH = 1, LGF_Y_LOW = 2, LGF_Y_HIGH = 3, &
        LGF_Z_LOW = 4, LGF_Z_HIGH = 5
    integer, parameter, public :: LGF_CENTRING_CELL = 0, LGF_CENTRING_NODE = 1
    integer, parameter, public :: LGF_ROUTE_CLOSED = 0, LGF_ROUTE_PADDING = 1, &
        LGF_ROUTE_JAMES = 2, LGF_ROUTE_MATRIX = 3

    character(*), parameter :: success = "success", mismatch = "the shapes of the arrays do " // &
        "not agree with each other, or their shape, rank or type with the plan or the solver"

contains

    ! The results below have lengths that the caller works out. gfortran keeps a deferred length
    ! in a static variable, which threads would share.
    pure integer function message_length(status) result(length)
        integer, intent(in) :: status
        length = int(c_strlen(c_last_error()))
        if (status == LGF_OK) length = len(success)
        if (status == LGF_MISMATCH) length = len(mismatch)
    end function

    pure integer function version_length()
        version_length = int(c_strlen(c_version()))
    end function

    function lgf_version() result(version)
        character(version_length()) :: version
        call copy_string(c_version(), version)
    end function

    ! The cause of the status that this thread has just got.
    function lgf_message(status) result(message)
        integer, intent(in) :: status
        character(message_length(status)) :: message
        if (status == LGF_OK) then
            message = success
        else if (status == LGF_MISMATCH) then
            message = mismatch
        else
            call copy_string(c_last_error(), message)
        end if
    end function

    subroutine copy_string(address, string)
        type(c_ptr), intent(in) :: address
        character(*), intent(out) :: string
        character(kind=c_char), pointer :: letters(:)
        call c_f_pointer(address, letters, [len(string)])
        string = transfer(letters, string)
    end subroutine
end module
