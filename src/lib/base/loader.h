/* Finds and pins shared objects through the dynamic loader. In a static program both calls do
 * nothing. */
#ifndef LGF_LOADER_H
#define LGF_LOADER_H

typedef void lgf_function(void);

/* Keeps the shared object that holds the function in memory for good, whoever closes it. */
void lgf_keep_loaded(lgf_function *function);

/* The function of that name in the shared object that holds `neighbour`, or NULL. */
lgf_function *lgf_function_beside(lgf_function *neighbour, const char *name);

#endif
