/* What a container or a batch job allows, from Linux's control groups of version 1 or 2. Each call
 * reads the files, and gives the tightest limit of the process's group and the groups above it, or
 * infinity if there is none. */
#ifndef LGF_CONTROL_GROUP_H
#define LGF_CONTROL_GROUP_H

/* The memory, in bytes. */
double lgf_group_bytes(void);

/* Processor time for each second, such as 2.5. A set of cores is not among these limits, for it
 * shows in the process's affinity, which OpenMP reads. */
double lgf_group_cores(void);

#endif
