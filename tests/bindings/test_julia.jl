# The Julia package, against Arb's stored values, closed forms and the stencil.
# test_julia.py runs it.
import LinearAlgebra
using Serialization, Test
import LGF

stored(name) = [parse.(Float64, split(line, ','))
                for line in readlines(joinpath(@__DIR__, "..", "..", "reference", "stored", name))[2:6]]
field(shape...) = reshape(sin.(1:prod(shape)) .^ 3, shape)

"(square - Laplacian) u at order 2, on all nodes but the outermost."
function stencil(u, square, spacing)
    inner = CartesianIndices(map(length -> 2:length-1, size(u)))
    result = square * u[inner]
    for (axis, h) in enumerate(spacing)
        step = CartesianIndex(ntuple(==(axis), ndims(u)))
        result += (2u[inner] - u[inner .+ step] - u[inner .- step]) / h^2
    end
    return result
end

const TASK_LOOPS = Threads.Atomic{Int}(0)

"Runs the jobs of a threaded FFTW plan as tasks. The calling task waits, and may change threads."
function task_loop(work::Ptr{Cvoid}, jobs::Ptr{Cvoid}, bytes::Csize_t, count::Cint, ::Ptr{Cvoid})
    Threads.atomic_add!(TASK_LOOPS, 1)
    foreach(wait, [Threads.@spawn ccall(work, Ptr{Cvoid}, (Ptr{Cvoid},), jobs + bytes * (job - 1))
                   for job in 1:count])
end

const TASK_LOOP = @cfunction(task_loop, Cvoid, (Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Cint, Ptr{Cvoid}))

@testset "LGF" begin
    @test LGF.version() == pkgversion(LGF)

    @testset "stored values" begin
        for (c, alpha, n, m, truth) in stored("stored_2d.csv")
            @test LGF.value(n, m; c, alpha) ≈ truth rtol=1e-13
        end
        for (c, alpha, alpha3, n, m, l, truth) in stored("stored_3d.csv")
            @test LGF.value(n, m, l; c, alpha, alpha3) ≈ truth rtol=1e-12
        end
    end

    @testset "tables and points" begin
        b = LGF.table(-1:3, -1:5; c=0.3, alpha=0.5)
        impulse = [n == m == 0 for n in 0:2, m in 0:4]
        @test stencil(b, 0.09, (sqrt(2), 1)) ≈ impulse atol=1e-14
        z = LGF.table(-1:3, -1:5, -1:1; c_squared=0.1 + 2im, alpha=0.25, alpha3=4)
        @test stencil(z, 0.1 + 2im, (2, 1, 0.5)) ≈ impulse atol=1e-14
        @test LGF.value([1, 1], [0, 1]; c=0, difference=true) ≈ [-1 / 4, -1 / π] rtol=1e-14
        g = LGF.table(0:2, 0:0; c=1, order=4)
        @test 6g[1] - 16g[2] / 3 + g[3] / 3 ≈ 1 rtol=1e-14
        @test LGF.value(0, 0, 0; c=0, stencil=:spectral) ≈ 0.1943878374091 rtol=1e-12
        compact = LGF.value(0, 0, 0; c=0, stencil=:mehrstellen_left, order=6)
        @test compact ≈ 0.30574963546711 rtol=1e-12
        for spectral in (false, true)
            modes = [LGF.value(1, 2; c=sqrt(1 + s)) for s in (0, spectral ? π^2 : 4)]
            @test LGF.value(1, 2, 0; c=1, period=2, spectral) ≈ sum(modes) / 2 rtol=1e-14
        end
        @test LGF.table(-1:3, -1:5; c=0.3, alpha=0.5, method=:fft, tol=1e-9) ≈ b atol=1e-8
        @test LGF.table(0:99, 0:99; c=1, tol=1e-6, fast=true)[end] == 0
        @test LGF.walk_table(-1:3, -1:5; p1=0.5 / 3.09, p2=1 / 3.09) ≈ b / b[2, 2] rtol=1e-13
        @test LGF.walk(3, 5; p1=0.5 / 3.09, p2=1 / 3.09) ≈ b[end] / b[2, 2] rtol=1e-13

        LGF.Plan(2; c=0.3, alpha=0.5, threads=2) do plan
            errors = fill(NaN, 5, 7)
            @test LGF.value(plan, -1:3, (-1:5)'; errors) ≈ b rtol=1e-14
            @test all(0 .< errors .< 1e-13)
            @test size(LGF.table(plan, 1:0, 0:3)) == (0, 4)
            wide = zeros(10, 7)
            for values in (view(wide, 9:-2:1, :), zeros(7, 5)', zeros(Float32, 5, 7))
                @test LGF.table!(values, plan, -1:3, -1:5) == eltype(values).(b)
            end
            @test iszero(wide[2:2:end, :])
            @test_throws DimensionMismatch LGF.table!(wide, plan, -1:3, -1:5)
            @test_throws DimensionMismatch LGF.table(plan, 0:1, 0:1; errors)
            @test_throws DimensionMismatch LGF.value(plan, 0, 0, 0)
            @test_throws InexactError LGF.value(plan, 0.5, 0)
        end
    end

    @testset "the solver" begin
        f, spacing = field(6, 5, 4), (0.5, 0.7, 1.1)
        boundary = (:periodic, :odd => :open, :open => :even)
        u = LGF.Solver(size(f); spacing, boundary, screening_squared=1 + 2im, ghosts=1) \ f
        @test stencil(u, 1 + 2im, spacing) ≈ f atol=1e-13
        @test u[1, :, :] ≈ u[end-1, :, :] && u[:, 1, :] ≈ -u[:, 2, :]
        @test u[:, :, end] ≈ u[:, :, end-1]
        f = field(6, 5)
        u = LGF.Solver(solver -> solver \ f, size(f); boundary=:odd, centring=:node)
        @test stencil(u, 0, (1, 1)) ≈ f[2:end-1, 2:end-1] && iszero(u[1, :])
        point = LGF.Solver(ComplexF64, (6, 5); screening=0.3, order=6) \ (im * (f .== f[1]))
        @test point ≈ im * LGF.table(0:5, 0:4; c=0.3, order=6)

        solver = LGF.Solver(size(f); screening=0.3, spacing=[1, 2])
        u = solver \ f
        stack = cat(f, 2f; dims=3)
        @test LGF.solve!(stack, solver, stack) ≈ cat(u, 2u; dims=3)
        shared = [f; f]
        @test LGF.solve!(view(shared, 2:7, :), solver, view(shared, 1:6, :)) ≈ u
        @test LGF.solve!(zeros(Float32, 5, 6)', solver, view(reverse(f), 6:-1:1, 5:-1:1)) ≈ u
        @test all(==(u), fetch.([Threads.@spawn solver \ f for _ in 1:8]))
        @test_throws DimensionMismatch solver \ f'
        @test_throws "Solver(ComplexF64" solver \ (im * f)
        stack[2, 4, 2] = NaN
        @test_throws "f[2, 4, 2] is nan" solver \ stack
        torus = LGF.Solver(size(f); boundary=:periodic)
        @test_logs (:warn, r"^source 2 has a mean") torus \ cat(0f, f .+ 1; dims=3)

        stream = IOBuffer()
        serialize(stream, solver)
        copies = (deepcopy(solver), deserialize(seekstart(stream)))
        close(solver)
        close(solver)
        @test_throws "closed" solver \ f
        @test all(copy -> copy \ f == u, copies)
        finalize(torus.handle)
        @test !isopen(torus) && torus.handle.address == C_NULL
    end

    @testset "as a preconditioner" begin
        # (1 + q - Laplacian) u = f, by Richardson's iteration with the solver for q = 0.
        f, q = field(6, 5), 0.1 * field(6, 5)
        solver = LGF.Solver(size(f); screening=1, boundary=:periodic)
        apply(u) = (5 .+ q) .* u - sum(circshift(u, s) for s in ((1, 0), (-1, 0), (0, 1), (0, -1)))
        u, step = zeros(30), zeros(30)
        for _ in 1:20
            u += LinearAlgebra.ldiv!(step, solver, vec(f - apply(reshape(u, 6, 5))))
        end
        @test apply(reshape(u, 6, 5)) ≈ f atol=1e-13
        column = view(repeat(vec(f), 1, 2), :, 2)
        @test LinearAlgebra.ldiv!(solver, column) === column == vec(solver \ f) == solver \ vec(f)
        @test LinearAlgebra.ldiv!(solver, copy(f)) == solver \ f
        @test_throws DimensionMismatch LinearAlgebra.ldiv!(solver, zeros(29))
        @test_throws "without ghosts" LGF.Solver(size(f); ghosts=1) \ vec(f)
    end

    @testset "wall values and diffusion" begin
        exact = [(1 + 0.5i) * (3 - 2j) for i in -1:5, j in -1:4]
        box = LGF.Solver((5, 4); spacing=(0.5, 2), boundary=(:dirichlet, :neumann), centring=:node,
                         ghosts=1)
        flux = 1 .+ 0.5 * (0:4)
        wall_values = (x_low=exact[2, 2:5], x_high=exact[6, 2:5], y_low=flux, y_high=-flux)
        @test LGF.solve(box, zeros(5, 4); wall_values) ≈ exact rtol=1e-14
        stack = LGF.solve(box, zeros(5, 4, 2);
                          wall_values=Dict(:x_low => 1, :x_high => [1 5] .+ zeros(4)))
        @test stack[4, 3, :] ≈ [1, 3]
        @test_throws "x_low have the shape (5)" LGF.solve(box, zeros(5, 4);
                                                          wall_values=(x_low=flux,))
        @test_throws LGF.InvalidError LGF.solve(box, zeros(5, 4); wall_values=(left=1,))

        mode = repeat(cospi.((0:5) / 3), 1, 3)
        ring = LGF.Solver((6, 3); spacing=(2, 1), boundary=(:periodic, :even), remove_mean=true)
        @test LGF.diffuse(ring, 1 .+ mode, 4) ≈ 1 .+ mode / ℯ rtol=1e-14
        @test (@test_logs ring \ (1 .+ mode)) ≈ 4mode rtol=1e-14

        choices = LGF.explain(LGF.Solver((6, 8); boundary=(:periodic, :open)))
        @test (choices.routes, choices.lengths) == ((:closed, :padding), (6, 14))
        @test choices.swept_axis == 2 && choices.threads == 1 && choices.bytes > 0
    end

    @testset "the spectral stencil" begin
        x = -25.5:25.5
        exact = exp.(-x .^ 2 / 16) * [1 0 -1 0]
        layer = LGF.Solver((52, 4); boundary=(:open, :periodic), stencil=:spectral)
        @test layer \ ((π^2 / 4 + 1 / 8 .- x .^ 2 / 64) .* exact) ≈ exact rtol=1e-14
        @test_throws "Mehrstellen" LGF.Solver((52, 4); stencil=:mehrstellen)
    end

    @testset "beside a host that plans with threads, as FFTW.jl does" begin
        fftw(name) = Libc.Libdl.dlsym(Libc.Libdl.dlopen(LGF.library), name)
        ccall(fftw(:fftw_init_threads), Cint, ())
        ccall(fftw(:fftw_threads_set_callback), Cvoid, (Ptr{Cvoid}, Ptr{Cvoid}), TASK_LOOP, C_NULL)
        ccall(fftw(:fftw_plan_with_nthreads), Cvoid, (Cint,), 2)
        ccall(fftw(:fftw_set_timelimit), Cvoid, (Float64,), 0.01)
        function host_plans(side)
            data = zeros(ComplexF64, side, side)
            plan = ccall(fftw(:fftw_plan_dft_2d), Ptr{Cvoid},
                         (Cint, Cint, Ptr{ComplexF64}, Ptr{ComplexF64}, Cint, Cuint),
                         side, side, data, data, -1, 0)
            ccall(fftw(:fftw_destroy_plan), Cvoid, (Ptr{Cvoid},), plan)
        end
        f = field(12, 10)
        expected = LGF.Solver(size(f)) \ f
        for side in 16:2:30
            # The first task stays on its thread, and the second may move.
            beside = @async LGF.Solver(solver -> solver \ f, size(f))
            host_plans(side)
            wait(Threads.@spawn host_plans(side + 1))
            @test fetch(beside) == expected
        end
        @test TASK_LOOPS[] > 0
    end

    @testset "refusals" begin
        for keywords in ((;), (c=1, c_squared=1), (c=-1,), (c=1, tol=0), (c=1, method=:other))
            @test_throws LGF.InvalidError LGF.value(0, 0; keywords...)
        end
        @test_throws LGF.UnsupportedError LGF.value(0, 0; c=1, method=:fft, order=4)
        @test_throws LGF.TooCostlyError LGF.Solver((10^7, 10^7))
        missed = @test_throws LGF.InaccurateError LGF.value(0, 0; c=0.3, alpha=0.5, tol=1e-30)
        @test missed.value.values ≈ 0.6072801224037977
        @test_throws "axis 1 of the grid has 0" LGF.Solver((0, 3, 3))
        @test_throws "spacing[2] is -1" LGF.Solver((3, 3); spacing=(1, -1))
        for spacing in (([1, 2, 3, 4], 1), [1:4, 1:4], ones(4))
            @test_throws "must be uniform" LGF.Solver((4, 4); spacing)
        end
        @test_throws DimensionMismatch LGF.Solver((3, 3); boundary=(:open, :open, :odd))
        for (setting, text) in (("PATH" => "", "cmake is not on"), ("CC" => "none", "CMake Error"))
            mktempdir() do folder
                @test_throws text withenv(() -> LGF.build(joinpath(folder, "lib")), setting)
                @test isempty(readdir(folder))
            end
        end
    end
end
