# Tables and points, of the kernels and of the random walk.

"""
    Plan(axes; c, keywords...)

A kernel with 2 or 3 axes, which keeps its work space from one `table` or `value` to the next.

- `c`: the screening constant, 0 or from 1e-30 to 1e6. In two dimensions 0 needs `difference`.
- `c_squared`: in place of `c`, a complex c² whose real part is not negative. The values are then
  complex.
- `alpha = 1`, `alpha3 = 1`: the coefficients along n and l. That along m is 1.
- `stencil = :centred`: or `:spectral`, `:mehrstellen` or `:mehrstellen_left`. The last two need
  c = 0, `alpha = alpha3 = 1` and no period.
- `order`: 2 (the default), 4, 6 or 8 for the centred stencil, and 4 (the default) or 6 for the
  Mehrstellen ones. The spectral stencil takes none.
- `difference = false`: subtracts the value at the origin.
- `period`: makes the third axis periodic, and `spectral = true` gives it the spectral symbol.
- `method = :heat`: or `:box`, `:continuum`, `:fft`, `:trapezoid`, `:series` or `:asymptotic`.
- `tol`: an absolute tolerance. By default `:heat` gives full precision, and the others 1e-12.
- `fast = false`: with `tol`, entries that are certainly under it are 0, and are not computed.
- `measure = false`: lets FFTW plan at length.
- `threads`: by default `OMP_NUM_THREADS`, else all usable cores. The values do not depend on it.
"""
struct Plan{T} <: Resource
    handle::Handle{Lattice}
end

function Plan(axes::Integer; c::Union{Real,Nothing}=nothing,
              c_squared::Union{Number,Nothing}=nothing, alpha::Real=1.0, alpha3::Real=1.0,
              period=nothing, keywords...)
    is_complex = c_squared !== nothing
    is_complex == (c === nothing) || throw(InvalidError("give either c or c_squared"))
    lattice = Lattice(sizeof(Lattice), axes, is_complex, something(c, 0), something(c_squared, 0),
                      alpha, alpha3, positive("period", period))
    return Plan{is_complex ? ComplexF64 : Float64}(open_handle(lattice, Options(; keywords...)))
end

Plan(use::Function, axes::Integer; keywords...) = closing(use, Plan(axes; keywords...))

Base.show(io::IO, plan::Plan) = print(io, typeof(plan), " with ", axis_count(plan), " axes")

struct Walk
    p1::Float64
    p2::Float64
    options::Options
end

const Source = Union{Plan,Walk}
const Indices = Union{Real,AbstractArray{<:Real}}
const Errors = Union{AbstractArray{Float64},Nothing}

axis_count(plan::Plan) = Int(plan.handle.description.axes)
axis_count(::Walk) = 2
Base.eltype(::Type{Plan{T}}) where {T} = T
Base.eltype(::Type{Walk}) = Float64

# ---- The calls into C. Each returns what `check` does ----

function fill_table(plan::Plan, ranges, values, errors, steps)
    with_address(plan.handle) do address
        check(@lgf lgf_plan_fill(address::Ptr{Cvoid}, ranges::Ptr{Range}, values::Ptr{Cvoid},
                                 errors::Ptr{Cvoid}, steps::Ptr{Int})::Cint)
    end
end

function fill_table(walk::Walk, ranges, values, errors, steps)
    check(@lgf lgf_walk_table(walk.p1::Float64, walk.p2::Float64, ranges[1]::Range,
                              ranges[2]::Range, values::Ptr{Cvoid}, errors::Ptr{Cvoid},
                              steps::Ptr{Int}, walk.options::Ref{Options})::Cint)
end

function fill_points(plan::Plan, count, indices, values, errors)
    with_address(plan.handle) do address
        check(@lgf lgf_plan_evaluate(address::Ptr{Cvoid}, count::Csize_t, indices::Ptr{Ptr{Int64}},
                                     values::Ptr{Cvoid}, errors::Ptr{Cvoid})::Cint)
    end
end

function fill_points(walk::Walk, count, indices, values, errors)
    check(@lgf lgf_walk_points(walk.p1::Float64, walk.p2::Float64, count::Csize_t,
                               indices[1]::Ptr{Int64}, indices[2]::Ptr{Int64}, values::Ptr{Cvoid},
                               errors::Ptr{Cvoid}, walk.options::Ref{Options})::Cint)
end

function check_axes(source::Source, count::Int)
    count == axis_count(source) ||
        throw(DimensionMismatch("there are indices for $count axes, and not $(axis_count(source))"))
end

"A lone point gives a number."
bare(values::AbstractArray) = ndims(values) == 0 ? values[] : values

"Calls `fill` with the addresses of the values and of their errors, and the strides of both."
function compute!(fill, values::AbstractArray, source::Source, errors::Errors)
    # The errors need the layout of the values, so then both go through packed arrays.
    written = errors === nothing ? writable(eltype(source), values) :
              Array{eltype(source)}(undef, size(values))
    errors === nothing || check_size("errors", errors, size(values))
    bounds = errors === nothing ? nothing : Array{Float64}(undef, size(values))
    isempty(values) && return values
    complaint = GC.@preserve written bounds fill(
        pointer(written), bounds === nothing ? C_NULL : pointer(bounds), Int[strides(written)...])
    deliver!(values, written)
    deliver!(errors, bounds)
    complaint === nothing || throw(InaccurateError(complaint, bare(values)))
    return values
end

# ---- Tables ----

"""
    table(n, m[, l]; c, errors, keywords...)
    table(plan, n, m[, l]; errors)

An array whose entry `[i, j]` is B(n[i], m[j]), for ranges such as `-5:99`. A third range makes it
three-dimensional. `errors` is a `Float64` array of that size, which gets a bound on each absolute
error. The other keywords are those of [`Plan`](@ref).
"""
table(source::Source, ranges::AbstractUnitRange...; errors::Errors=nothing) =
    table!(Array{eltype(source)}(undef, length.(ranges)), source, ranges...; errors)

table(ranges::AbstractUnitRange...; errors::Errors=nothing, keywords...) =
    Plan(plan -> table(plan, ranges...; errors), length(ranges); keywords...)

"""
    table!(values, n, m[, l]; c, errors, keywords...)
    table!(values, plan, n, m[, l]; errors)

[`table`](@ref) into any array of that size, such as a view.
"""
function table!(values::AbstractArray, source::Source, ranges::AbstractUnitRange...;
                errors::Errors=nothing)
    check_axes(source, length(ranges))
    check_size("values", values, Int.(length.(ranges)))
    return compute!(values, source, errors) do written, bounds, steps
        fill_table(source, Range[Range.(ranges)...], written, bounds, steps)
    end
end

table!(values::AbstractArray, ranges::AbstractUnitRange...; errors::Errors=nothing, keywords...) =
    Plan(plan -> table!(values, plan, ranges...; errors), length(ranges); keywords...)

# ---- Points ----

"""
    value(n, m[, l]; c, errors, keywords...)
    value(plan, n, m[, l]; errors)

The kernel at one point, or at arrays of indices, which broadcast against each other. That is one
call into C, and so quicker than `value.(n, m)`. The keywords are those of [`table`](@ref).
"""
function value(source::Source, indices::Indices...; errors::Errors=nothing)
    check_axes(source, length(indices))
    shape = size(Broadcast.broadcasted(tuple, indices...))
    lists = map(index -> Array{Int64}(undef, shape) .= index, indices)
    values = Array{eltype(source)}(undef, shape)
    GC.@preserve lists compute!(values, source, errors) do written, bounds, _
        fill_points(source, length(values), Ptr{Int64}[pointer.(lists)...], written, bounds)
    end
    return bare(values)
end

value(indices::Indices...; errors::Errors=nothing, keywords...) =
    Plan(plan -> value(plan, indices...; errors), length(indices); keywords...)

# ---- The random walk ----

"""
    walk_table(n, m; p1, p2, errors, tol, threads)

A [`table`](@ref) of the chance of reaching the origin from (n,m). The walk steps to each neighbour
in n with the chance `p1`, to each in m with the chance `p2`, and otherwise dies.
"""
walk_table(n, m; p1::Real, p2::Real, errors::Errors=nothing, keywords...) =
    table(Walk(p1, p2, Options(; keywords...)), n, m; errors)

"""
    walk(n, m; p1, p2, errors, tol, threads)

The chance of [`walk_table`](@ref) at one point, or at arrays of indices as in [`value`](@ref).
"""
walk(n, m; p1::Real, p2::Real, errors::Errors=nothing, keywords...) =
    value(Walk(p1, p2, Options(; keywords...)), n, m; errors)
