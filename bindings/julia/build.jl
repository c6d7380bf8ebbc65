# Where the C library comes from: LGF_LIBRARY, or else a build of the sources in this package.

const ROOT = dirname(dirname(@__DIR__))
const LIBRARY_NAME = "liblgf." * Libc.Libdl.dlext

"A name for the library's sources. A change to any of them makes Julia load the package anew."
function fingerprint()
    state = hash(Sys.MACHINE)
    for top in (joinpath(ROOT, "include"), joinpath(ROOT, "src", "lib"))
        for (folder, _, names) in walkdir(top), path in joinpath.(folder, names)
            include_dependency(path)
            state = hash(read(path, String), state)
        end
    end
    return string(state, base=16)
end

const FINGERPRINT = fingerprint()

function build(path::String)
    @info "Compiling lgf's C library into $(dirname(path))"
    mktempdir(mkpath(dirname(path))) do folder
        log = joinpath(folder, "log")
        steps = (`cmake -S $ROOT -B $folder -DLGF_PROGRAMS=OFF -DLGF_INSTALL=OFF`,
                 `cmake --build $folder --target lgf_shared --parallel $(min(Sys.CPU_THREADS, 8))`)
        passes(step) = success(pipeline(step, stdout=log, stderr=log, append=true))
        found = Sys.which("cmake") !== nothing
        if !found || !all(passes, steps)
            error("lgf's C library could not be built. That takes CMake, make, a C compiler with ",
                  "OpenMP, and FFTW. Or set LGF_LIBRARY to the path of $LIBRARY_NAME.\n",
                  found ? read(log, String) : "cmake is not on the PATH.")
        end
        # In one step, since other processes may be loading it or building it too.
        Base.Filesystem.rename(realpath(joinpath(folder, "lib", LIBRARY_NAME)), path)
    end
end

function find_library()
    chosen = get(ENV, "LGF_LIBRARY", "")
    isempty(chosen) || return chosen
    paths = joinpath.(DEPOT_PATH, "lgf", FINGERPRINT, LIBRARY_NAME)
    any(isfile, paths) || build(first(paths))
    return paths[findfirst(isfile, paths)]
end

# This line runs when Pkg precompiles the package, so that installing it builds the library.
find_library()
