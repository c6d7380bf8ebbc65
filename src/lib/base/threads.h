/* How many threads OpenMP may be asked for. */
#ifndef LGF_THREADS_H
#define LGF_THREADS_H

enum { LGF_THREADS_MAX = 1024 };

/* What the user has told OpenMP, and else the cores that the process may use. */
int lgf_default_threads(void);

/* How many of `wanted` threads can start. Every parallel region has this in its num_threads clause,
 * because GNU OpenMP exits if it cannot start a thread, and hangs if a fork has taken its threads
 * away. It allocates only where OpenMP is about to start threads. */
int lgf_team_size(int wanted);

#endif
