# Julia looks for a package's entry here. The rest is in bindings/julia.
"""
Lattice Green's functions of the screened Poisson equation. B(n,m) decays at infinity and solves

    (c^2 + 2 + 2 alpha) B(n,m) - alpha [B(n+1,m) + B(n-1,m)] - [B(n,m+1) + B(n,m-1)] = delta(n,m).

`LGF.table` and `LGF.value` give B and its three-dimensional forms, and `LGF.Plan` explains their
keywords. `LGF.Solver` convolves with it. `LGF.walk_table` and `LGF.walk` give the random walk with
killing. Nothing is exported.
"""
module LGF

import LinearAlgebra

for part in ("build", "errors", "library", "handle", "kernels", "solver")
    include(joinpath("..", "bindings", "julia", "$part.jl"))
end

end
