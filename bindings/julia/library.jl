# The C library's structs, and the way to its functions.

library::String = ""

function __init__()
    global library = find_library()
    loaded = Libc.Libdl.dlopen(library)
    if Libc.Libdl.dlsym(loaded, :lgf_private_planner_is_busy, throw_error=false) === nothing
        error("$library is older than this package, or is not liblgf")
    end
end

"`@ccall` into the library. From Julia 1.12 on, other threads may collect garbage meanwhile."
macro lgf(call)
    call.args[1].args[1] = :(library.$(call.args[1].args[1]))
    return esc(VERSION >= v"1.12" ? :(@ccall gc_safe=true $call) : :(@ccall $call))
end

"""
Whether a task is inside FFTW's planner, where a threaded plan of FFTW.jl can suspend it. A call
into C would then block the thread on which that task may have to resume.
"""
planner_is_busy() = @ccall(library.lgf_private_planner_is_busy()::Cint) != 0

"Lets other tasks run until the planner is free. Call it just before C may make or destroy a plan."
function wait_for_planner()
    while planner_is_busy()
        yield()
        GC.safepoint()
    end
end

last_error() = unsafe_string(@lgf lgf_last_error()::Ptr{UInt8})

"The version of the C library in use."
version() = VersionNumber(unsafe_string(@lgf lgf_version()::Ptr{UInt8}))

struct Range
    first::Int64
    last::Int64
end

Range(indices::AbstractUnitRange) = Range(first(indices), last(indices))

struct Options
    size::Csize_t
    tolerance::Float64
    forced_size::Int64
    method::Int32
    threads::Int32
    isa::Int32
    planning::Int32
    difference::Int32
    spectral::Int32
    order::Int32
    fast::Int32
    stencil::Int32
    reserved::Int32
end

const METHODS = (:heat, :fft, :trapezoid, :series, :asymptotic, :box, :continuum)
const STENCILS = (:centred, :spectral, :mehrstellen, :mehrstellen_left)

"C takes 0 for a default, which here is `nothing`."
positive(name::String, ::Nothing) = 0
positive(name::String, number::Real) =
    number > 0 ? number : throw(InvalidError("$name is $number; it must be positive"))

function Options(; tol=nothing, method=:heat, threads=nothing, measure::Bool=false,
                 difference::Bool=false, spectral::Bool=false, order=nothing, fast::Bool=false,
                 stencil=:centred)
    return Options(sizeof(Options), positive("tol", tol), 0, number_of("method", method, METHODS),
                   positive("threads", threads), 0, measure, difference, spectral,
                   positive("order", order), fast, number_of("stencil", stencil, STENCILS), 0)
end

struct Lattice
    size::Csize_t
    axes::Int32
    is_complex::Int32
    c::Float64
    c_squared::ComplexF64
    alpha::Float64
    alpha3::Float64
    period::Int64
end

struct Grid
    size::Csize_t
    axes::Int32
    is_complex::Int32
    shape::NTuple{3,Int64}
    spacing::NTuple{3,Float64}
    boundary::NTuple{3,NTuple{2,Int32}}
    centring::Int32
    ghosts::Int32
    screening::Float64
    screening_squared::ComplexF64
    remove_mean::Int64
end

struct Choices
    size::Csize_t
    route::NTuple{3,Int32}
    swept_axis::Int32
    length::NTuple{3,Int64}
    threads::Int32
    ranks::Int32
    bytes::Int64
end

struct Face
    values::Ptr{Cvoid}
    axes::Int64
    shape::NTuple{3,Int64}
    strides::Ptr{Int}
end

create(place, lattice::Lattice, options) =
    @lgf lgf_plan_create_on(place::Ref{Ptr{Cvoid}}, lattice::Ref{Lattice},
                            options::Ref{Options})::Cint
create(place, grid::Grid, options) =
    @lgf lgf_solver_create_on(place::Ref{Ptr{Cvoid}}, grid::Ref{Grid}, options::Ref{Options})::Cint

destroy(address, ::Lattice) = @lgf lgf_plan_destroy(address::Ptr{Cvoid})::Cvoid
destroy(address, ::Grid) = @lgf lgf_solver_destroy(address::Ptr{Cvoid})::Cvoid

# ---- Arrays ----

"`array` itself if C can write to it, and else a stand-in for `deliver!`."
writable(::Type{T}, array::AbstractArray) where {T} =
    array isa StridedArray{T} ? array : Array{T}(undef, size(array))

deliver!(array, written) = written === array ? array : copyto!(array, written)

function check_size(name::String, array::AbstractArray, wanted::Dims)
    size(array) == wanted ||
        throw(DimensionMismatch("$name has the size $(size(array)); it must be $wanted"))
end
