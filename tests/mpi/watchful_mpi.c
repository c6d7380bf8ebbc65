/* A library to preload into lgf-solve-mpi. It makes MPI provide no threads, and ends the program if
 * it forks while MPI runs. It says on standard error how many bytes went through MPI-IO. */
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { FORKED_STATUS = 77 };

static void refuse_fork(void) {
    _exit(FORKED_STATUS);
}

int MPI_Init_thread(int *argc, char ***argv, int required, int *provided) {
    const int error = PMPI_Init_thread(argc, argv, required, provided);
    *provided = MPI_THREAD_SINGLE;
    pthread_atfork(refuse_fork, NULL, NULL);
    return error;
}

int MPI_File_write_at(MPI_File fh, MPI_Offset offset, const void *buf, int count,
                      MPI_Datatype datatype, MPI_Status *status) {
    fprintf(stderr, "MPI-IO wrote %d\n", count);
    return PMPI_File_write_at(fh, offset, buf, count, datatype, status);
}
