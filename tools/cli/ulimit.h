/* Starting under `ulimit -v` or `ulimit -d`, as Grid Engine sets them. */
#ifndef KT_CLI_ULIMIT_H
#define KT_CLI_ULIMIT_H

/* Call it before any thread starts; a second call does nothing. Under such a limit, it keeps
 * threads from reserving what the data needs. */
void cli_adapt_to_limits(void);

#endif
