# The life of a C plan or solver.

"Julia nulls a pointer when it serializes or precompiles it, so the description is kept too."
mutable struct Handle{Description}
    const description::Description
    const options::Options
    const lock::ReentrantLock
    address::Ptr{Cvoid}
    is_open::Bool
end

Handle(description, options::Options, is_open::Bool=true) =
    Handle(description, options, ReentrantLock(), C_NULL, is_open)

Base.deepcopy_internal(handle::Handle, copies::IdDict) =
    get!(() -> Handle(handle.description, handle.options, handle.is_open), copies, handle)

function release(handle::Handle)
    destroy(handle.address, handle.description)
    handle.address = C_NULL
    handle.is_open = false
    return nothing
end

# Finalizers also run at exit, when another thread may still be in a call.
# A finalizer may not yield, so it leaves a busy planner to a later collection.
release_if_idle(handle::Handle) =
    islocked(handle.lock) ||
    (planner_is_busy() ? finalizer(release_if_idle, handle) : release(handle))

"Calls `use` with the C object, which is made if need be. Tasks take turns."
function with_address(use, handle::Handle)
    @lock handle.lock begin
        handle.is_open || throw(InvalidError("this plan or solver is closed"))
        if handle.address == C_NULL
            wait_for_planner()
            place = Ref(C_NULL)
            check(create(place, handle.description, handle.options), handle.description)
            handle.address = place[]
            finalizer(release_if_idle, handle)
        end
        # A plan of the FFT method makes FFTW's plans as it fills. A solver has them all by now.
        handle.description isa Lattice && wait_for_planner()
        GC.@preserve handle use(handle.address)
    end
end

"A handle whose C object is made at once, so that a bad description throws here."
function open_handle(description, options::Options)
    handle = Handle(description, options)
    with_address(identity, handle)
    return handle
end

"A plan or a solver. Its memory goes with `close`, at the end of a `do` block, or when collected."
abstract type Resource end

function Base.close(resource::Resource)
    @lock resource.handle.lock begin
        wait_for_planner()
        release(resource.handle)
    end
end

Base.isopen(resource::Resource) = resource.handle.is_open
Base.broadcastable(resource::Resource) = Ref(resource)

function closing(use::Function, resource::Resource)
    try
        return use(resource)
    finally
        close(resource)
    end
end
