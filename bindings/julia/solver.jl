# The solver. C is fastest when its last axis is the contiguous one, so it gets the axes in reverse.

const SIDES = (:open, :periodic, :even, :odd)
const OTHER_NAMES = Dict(:neumann => :even, :dirichlet => :odd)
const WALLS = (:x_low, :x_high, :y_low, :y_high, :z_low, :z_high)
const ROUTES = (:closed, :padding, :james, :matrix)
const CENTRINGS = (:cell, :node)

"""
    Solver([T,] shape; keywords...)

Solves (screening² - Laplacian) u = f for arrays f of the size `shape`, which has 2 or 3 lengths.
The kernel is built once, here. `T` is `Float64` or, for complex fields, `ComplexF64`. By default it
is complex if `screening_squared` is.

- `spacing = 1`: one for all axes, or one for each.
- `screening = 0`, or in its place `screening_squared`, whose real part must not be negative.
- `boundary = :open`: one for all axes, or a tuple with one for each. It is `:open`, `:periodic`,
  `:even` (a wall with no flux), `:odd` (a wall where u is 0), or a pair `low => high` of sides.
  `:neumann` is another name for `:even`, and `:dirichlet` for `:odd`.
- `centring = :cell`: a wall lies half a step outside the array. With `:node` it lies on the
  outermost entries.
- `order = 2`: of the centred stencil along every axis: 2, 4, 6 or 8. At a wall it holds only if
  the mirrored solution is smooth; otherwise u is of second order.
- `stencil = :centred`: or `:spectral`, the symbol θ² along every axis. A source that the grid
  resolves then gets the continuum's u. It takes no order and no wall values.
- `spectral = false`: gives periodic axes the spectral symbol.
- `ghosts = 0`: u has this many more nodes than f on every side.
- `remove_mean = false`: where f must have the mean 0, removes any other without a warning.
- `measure = false`: lets FFTW plan at length.
- `threads`: by default `OMP_NUM_THREADS`, else all usable cores. u does not depend on it.
"""
struct Solver{T,N} <: Resource
    handle::Handle{Grid}
    shape::Dims{N}
end

sides(both) = sides(both => both)
sides(pair::Pair) = map(side -> number_of("a boundary", get(OTHER_NAMES, side, side), SIDES),
                        (pair.first, pair.second))

"`convert` of each axis's entry, in C's order. C does not read the third entry of a plane."
function in_reverse(convert, name::String, given, axes::Int)
    given isa Union{Tuple,AbstractVector} || return ntuple(_ -> convert(given), 3)
    length(given) == axes ||
        throw(DimensionMismatch("$name has $(length(given)) entries, but there are $axes axes"))
    return ntuple(axis -> convert(given[max(end + 1 - axis, begin)]), 3)
end

"Refuses a list of steps for one axis, whether it stands alone or in the place of one spacing."
function check_uniform(spacing)
    is_list(given) = given isa Union{Tuple,AbstractArray}
    if is_list(spacing) && (any(is_list, spacing) || length(spacing) > 3)
        throw(InvalidError("spacing must be one number for each axis: the grid must be uniform"))
    end
end

function Solver(::Type{T}, shape::NTuple{N,Integer}; spacing=1.0, screening::Real=0.0,
                screening_squared::Number=0.0, boundary=:open, centring=:cell, ghosts::Integer=0,
                remove_mean::Bool=false, keywords...) where {T<:Union{Float64,ComplexF64},N}
    N in 2:3 || throw(InvalidError("shape is $shape; it must have two or three lengths"))
    T <: Complex || isreal(screening_squared) ||
        throw(InvalidError("the screening is complex, and so is u; use Solver(ComplexF64, shape)"))
    check_uniform(spacing)
    grid = Grid(sizeof(Grid), N, T <: Complex, in_reverse(Int64, "shape", shape, N),
                in_reverse(Float64, "spacing", spacing, N),
                in_reverse(sides, "boundary", boundary, N),
                number_of("centring", centring, CENTRINGS), ghosts, screening, screening_squared,
                remove_mean)
    return Solver{T,N}(open_handle(grid, Options(; keywords...)), shape)
end

Solver(shape::Tuple; screening_squared::Number=0.0, keywords...) =
    Solver(screening_squared isa Real ? Float64 : ComplexF64, shape; screening_squared, keywords...)

Solver(use::Function, arguments...; keywords...) = closing(use, Solver(arguments...; keywords...))

"C's message, with its axes, spacings and subscripts as the caller would write them."
function reword(message::String, grid::Grid)
    subscripts(list) = join(reverse(parse.(Int, split(list, ','))) .+ 1, ", ")
    return replace(message, r"(?<=\baxis )\d" => digit -> grid.axes - parse(Int, digit),
                   r"\bd[xyz]\b" => name -> "spacing[$(grid.axes - (name[2] - 'x'))]",
                   r"(?<=\b[fu]\[)[\d, ]+(?=\] (is|overflows))" => subscripts,
                   r"\bf\[\d+\] has" => found -> "source $(subscripts(found[3:end-5])) has",
                   r"\bf\[\d+\], with" => found -> "source $(subscripts(found[3:end-7])), with",
                   r"\b[xyz]-(low|high)\b" => name -> replace(name, '-' => '_'))
end

Base.eltype(::Type{<:Solver{T}}) where {T} = T
Base.size(solver::Solver) = solver.shape
Base.show(io::IO, solver::Solver) = print(io, typeof(solver), " for ", join(solver.shape, "×"))

"""
    explain(solver)

What the solver chose, as a named tuple. For each axis, `routes` has `:closed`, `:padding`, `:james`
or `:matrix`, and `lengths` has the most nodes of a line. `swept_axis` is the one along which most
lines need no transform, or `nothing`. `threads` share one field, and use `bytes` of memory.
"""
function explain(solver::Solver{T,N}) where {T,N}
    place = Ref(Choices(sizeof(Choices), (0, 0, 0), 0, (0, 0, 0), 0, 0, 0))
    with_address(solver.handle) do address
        status = @lgf lgf_solver_explain(address::Ptr{Cvoid}, place::Ref{Choices})::Cint
        check(status, solver.handle.description)
    end
    choices = place[]
    return (routes=ntuple(axis -> ROUTES[choices.route[N+1-axis]+1], N),
            lengths=ntuple(axis -> Int(choices.length[N+1-axis]), N),
            swept_axis=choices.swept_axis < 0 ? nothing : N - Int(choices.swept_axis),
            threads=Int(choices.threads), bytes=Int(choices.bytes))
end

"The size of u for this f."
function solution_size(solver::Solver{T,N}, f::AbstractArray) where {T,N}
    stack = ndims(f) > N ? (size(f, N + 1),) : ()
    check_size("f", f, (solver.shape..., stack...))
    return ((solver.shape .+ 2 * Int(solver.handle.description.ghosts))..., stack...)
end

"The step to the next source, and then C's axes."
stack_strides(array::StridedArray, axes::Int) = Int[stride(array, axis) for axis in axes+1:-1:1]

"A copy of the values for each of `WALLS`, or `nothing`. C checks their sides and shapes."
function wall_arrays(::Type{T}, wall_values) where {T}
    arrays = Vector{Union{Nothing,Array{T}}}(nothing, length(WALLS))
    for (side, values) in (wall_values isa NamedTuple ? pairs(wall_values) : wall_values)
        T <: Real && eltype(values) <: Complex &&
            throw(InvalidError("$side is complex, and the solver is real"))
        arrays[number_of("a side in wall_values", side, WALLS)+1] =
            copyto!(Array{T}(undef, size(values)), values)
    end
    return arrays
end

Face(::Nothing) = Face(C_NULL, 0, (0, 0, 0), C_NULL)
Face(values::Array) = Face(pointer(values), ndims(values), ntuple(i -> size(values, i), 3), C_NULL)

"Runs `call(address, count, f, f_steps, u, u_steps)` on arrays that C can use, and returns `u`."
function apply!(call, u::AbstractArray, solver::Solver{T,N}, f::AbstractArray) where {T,N}
    check_size("u", u, solution_size(solver, f))
    T <: Real && eltype(f) <: Complex &&
        throw(InvalidError("f is complex, and the solver is real; use Solver(ComplexF64, shape)"))
    written = writable(T, u)
    is_usable = f isa StridedArray{T} && (f === written || !Base.mightalias(f, written))
    source = is_usable ? f : copyto!(Array{T}(undef, size(f)), f)
    count, f_steps, u_steps = size(f, N + 1), stack_strides(source, N), stack_strides(written, N)
    complaint = with_address(solver.handle) do address
        status = GC.@preserve source written call(address, count, pointer(source), f_steps,
                                                  pointer(written), u_steps)
        check(status, solver.handle.description)
    end
    complaint === nothing || @warn complaint _id=Symbol(objectid(solver.handle)) maxlog=1
    return deliver!(u, written)
end

"""
    solve!(u, solver, f; wall_values)

[`solve`](@ref) into `u`, which may be `f` or overlap it.
"""
function solve!(u::AbstractArray, solver::Solver{T}, f::AbstractArray;
                wall_values=nothing) where {T}
    arrays = wall_values === nothing ? nothing : wall_arrays(T, wall_values)
    return apply!(u, solver, f) do address, count, source, f_steps, written, u_steps
        faces = arrays === nothing ? C_NULL : Face[Face(values) for values in arrays]
        GC.@preserve arrays @lgf lgf_private_solver_apply_reversed(
            address::Ptr{Cvoid}, count::Csize_t, source::Ptr{Cvoid}, f_steps::Ptr{Int},
            written::Ptr{Cvoid}, u_steps::Ptr{Int}, faces::Ptr{Face})::Cint
    end
end

"""
    solve(solver, f; wall_values)
    solver \\ f

u, with any ghost nodes. One more axis at the end of `f` counts separate sources.

`wall_values`, such as `(x_low=1.5, y_high=flux)`, gives u on an odd wall and its outward derivative
on an even one. x is the first subscript. Each value is a number, an array with the size of that
face of f, or a stack of those with one for each source.

With no screening and no open or odd side, u has the mean 0. If f has not, then u solves for f minus
its mean, and a warning says so once for each solver, unless that has `remove_mean`.
"""
solve(solver::Solver{T}, f::AbstractArray; wall_values=nothing) where {T} =
    solve!(Array{T}(undef, solution_size(solver, f)), solver, f; wall_values)

Base.:\(solver::Solver, f::AbstractArray) = solve(solver, f)
Base.:\(solver::Solver, f::AbstractVector) = vec(solve(solver, on_grid("f", solver, f)))

"A vector in the order of `vec`, as an array of the grid's shape. Any other array stays as it is."
on_grid(name::String, solver::Solver, array::AbstractArray) = array
function on_grid(name::String, solver::Solver, vector::AbstractVector)
    solver.handle.description.ghosts == 0 ||
        throw(InvalidError("$name is a vector, which needs a solver without ghosts"))
    check_size(name, vector, (prod(solver.shape),))
    return reshape(vector, solver.shape)
end

"""
    ldiv!(u, solver, f)
    ldiv!(solver, f)

[`solve!`](@ref) as iterative methods call a preconditioner. The second form overwrites `f`. Like
`solver \\ f`, both also take vectors that hold the grid in the order of `vec`.
"""
function LinearAlgebra.ldiv!(u::AbstractArray, solver::Solver, f::AbstractArray)
    solve!(on_grid("u", solver, u), solver, on_grid("f", solver, f))
    return u
end

LinearAlgebra.ldiv!(solver::Solver, f::AbstractArray) = LinearAlgebra.ldiv!(f, solver, f)

"""
    diffuse!(u, solver, f, t)

[`diffuse`](@ref) into `u`, which may be `f` or overlap it.
"""
function diffuse!(u::AbstractArray, solver::Solver, f::AbstractArray, t::Real)
    return apply!(u, solver, f) do address, count, source, f_steps, written, u_steps
        wait_for_planner()
        @lgf lgf_solver_diffuse(address::Ptr{Cvoid}, t::Float64, count::Csize_t, source::Ptr{Cvoid},
                                f_steps::Ptr{Int}, written::Ptr{Cvoid}, u_steps::Ptr{Int})::Cint
    end
end

"""
    diffuse(solver, f, t)

exp(t (Laplacian - screening²)) f for any t ≥ 0, with any ghost nodes. `f` may be a stack.
"""
diffuse(solver::Solver{T}, f::AbstractArray, t::Real) where {T} =
    diffuse!(Array{T}(undef, solution_size(solver, f)), solver, f, t)
