/* What the bindings need to know of the lock of FFTW's planner. lgf.h has its public calls. */
#ifndef LGF_PLANNER_LOCK_H
#define LGF_PLANNER_LOCK_H

#include <lgf.h>

/* Whether FFTW is making or destroying a plan right now. A host whose tasks share threads, such as
 * Julia, can suspend a task inside the planner. Its other tasks must then yield until this is 0:
 * one that waited for the lock would block the thread on which the first has to resume. */
LGF_API int lgf_private_planner_is_busy(void);

#endif
