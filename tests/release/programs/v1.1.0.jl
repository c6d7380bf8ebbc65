# A user's program for release 1.1.0. It calls every function, with every keyword.
import LGF

# Certified by Arb: B(0,0) and B(2,1) at c = 0.5 and alpha = 0.25, B(20,10) at c = 0.5 and
# alpha = 1, and G(0,0,0) at c = 0.
const B00, B21, FAR = 0.5971040099755696, 0.03313073875471771, 8.621430710847331e-07
const WATSON = 0.252731009858663
const PLANE = (c=0.5, alpha=0.25)

near(value, truth, tolerance=2e-14) = maximum(abs.(value .- truth)) <= tolerance
"Minus the second difference of order 4, at the middle of five values."
stencil(line) = sum([1, -16, 30, -16, 1] .* line) / 12
thrown(call) = try call() catch error; error end

@assert LGF.version() >= v"1.1.0"
errors = zeros(3, 2)
@assert near(LGF.table(0:2, 0:1; PLANE..., errors, threads=2)[3, 2], B21) && errors[1] > 0
@assert near(LGF.table!(zeros(1, 1), 2:2, 1:1; PLANE..., measure=true, method=:fft), B21, 1e-12)
for method in (:heat, :box, :trapezoid, :series)
    @assert near(LGF.value(2, 1; PLANE..., method, tol=1e-9), B21, 1e-9)
end
for method in (:continuum, :asymptotic)
    @assert near(LGF.value(20, 10; c=0.5, method) / FAR, 1, 0.1)
end
@assert near(LGF.value(2, 1; PLANE..., tol=1e-7, fast=true), B21, 1e-7)
@assert near(LGF.value(1, [0, 1]; c=0, difference=true), [-1 / 4, -1 / pi])
@assert near(LGF.value(0, 0, 0; c=0), WATSON)
@assert near(sum(LGF.table(2:2, 1:1, 0:3; PLANE..., alpha3=2, period=4, spectral=true)), B21)
LGF.Plan(2; c_squared=0.5im, order=4) do plan
    b = LGF.table(plan, -2:2, -2:2)
    @assert near(0.5im * b[3, 3] + stencil(b[:, 3]) + stencil(b[3, :]), 1, 1e-13)
    @assert near(LGF.value(plan, 2, 1), b[5, 4]) && eltype(plan) == ComplexF64
    @assert near(LGF.table!(similar(b), plan, -2:2, -2:2), b)
end
@assert near(LGF.walk_table(0:2, 0:1; p1=1 / 11, p2=4 / 11, errors, tol=1e-9)[3, 2], B21 / B00)
@assert near(LGF.walk(2, 1; p1=1 / 11, p2=4 / 11, threads=1), B21 / B00)

f = zeros(4, 3)
f[1, 1] = 4
solver = LGF.Solver((4, 3); spacing=(1, 0.5), screening=1, threads=1, measure=true)
@assert near((solver \ f)[3, 2], B21) && size(solver) == (4, 3) && eltype(solver) == Float64
@assert near(LGF.solve(solver, cat(f, 2f; dims=3))[3, 2, :], [B21, 2B21])
@assert LGF.solve!(f, solver, f) === f && near(f[3, 2], B21)
close(solver)
for (centring, image) in ((:cell, 1), (:node, 2))
    LGF.Solver(ComplexF64, (4, 3); screening_squared=1im, boundary=(:even => :open, :odd), centring,
               order=4, ghosts=2) do walled
        u = walled \ [n == m == 2 for n in 1:4, m in 1:3]
        @assert near(1im * u[4, 4] + stencil(u[2:6, 4]) + stencil(u[4, 2:6]), 1, 1e-13)
        @assert near([u[image, 4], -u[4, image]], u[4, 4])
    end
end
@assert near(LGF.Solver((2, 1); boundary=:periodic, spectral=true) \ [1; -1;;], [1, -1] / pi^2)

@assert thrown(() -> solver \ f) isa LGF.InvalidError
@assert thrown(() -> LGF.value(5, 5; PLANE..., method=:asymptotic)) isa LGF.UnsupportedError
@assert thrown(() -> LGF.table(0:1, 0:1; c=1e-20, method=:series)) isa LGF.TooCostlyError
missed = thrown(() -> LGF.value(2, 1; PLANE..., tol=1e-25))
@assert missed isa LGF.InaccurateError && near(missed.values, B21) && !isempty(missed.message)
@assert LGF.NoMemoryError <: LGF.Error
println("passed")
