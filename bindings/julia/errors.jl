# An exception for each status of the C library.

"The supertype of this package's exceptions. Each has a `message`."
abstract type Error <: Exception end

"The tolerance was missed. `values` holds the result."
struct InaccurateError <: Error
    message::String
    values::Any
end

"An argument is malformed or past a limit, or a plan or solver is closed."
struct InvalidError <: Error
    message::String
end

"An allocation failed in the C library."
struct NoMemoryError <: Error
    message::String
end

"The chosen method cannot do what was asked."
struct UnsupportedError <: Error
    message::String
end

"The work would take hours, or more memory than there is."
struct TooCostlyError <: Error
    message::String
end

Base.showerror(io::IO, error::Error) = print(io, typeof(error), ": ", error.message)

const OK, INACCURATE, INVALID, NO_MEMORY, UNSUPPORTED, TOO_COSTLY = 0:5

"""
`nothing` after a success, and the library's message if values were written but are inaccurate. Any
other status throws. The message belongs to the thread, so no task may yield before this is called.
"""
function check(status::Integer, description=nothing)
    status == OK && return nothing
    message = reword(last_error(), description)
    status == INACCURATE && return message
    throw(status == INVALID ? InvalidError(message) :
          status == NO_MEMORY ? NoMemoryError(message) :
          status == TOO_COSTLY ? TooCostlyError(message) : UnsupportedError(message))
end

reword(message::String, description) = message

"The C enum's number for one of `names`, which are in its order."
function number_of(what::String, name, names::Tuple)
    position = findfirst(isequal(name), names)
    position === nothing && throw(InvalidError("$what is $(repr(name)); use one of $names"))
    return Int32(position - 1)
end
