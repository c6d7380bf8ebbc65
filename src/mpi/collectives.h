/* The solver's network, on MPI's collectives. */
#ifndef LGF_MPI_COLLECTIVES_H
#define LGF_MPI_COLLECTIVES_H

#include "lib/solver/ranks/network.h"

#include <mpi.h>

/* Makes a network on a copy of the communicator. Collective: if any rank is out of memory, all
 * return false. An error within MPI ends the job, as the ranks could not agree on it. */
bool lgf_collectives_open(lgf_network *network, MPI_Comm communicator);

#endif
