/* OpenMP ends the process if it cannot start a thread. So kt finds out first. */
#ifndef KT_BASE_THREAD_LIMITS_H
#define KT_BASE_THREAD_LIMITS_H

/* How many threads, from 1 up to `wanted`, can run under the limits on processes and on virtual
 * memory, with most of that memory left for the data. */
int kt_threads_that_fit(int wanted);

#endif
