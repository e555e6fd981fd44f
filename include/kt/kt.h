/* libkt: networks analysed by their Krylov subspace trajectories. docs/library.md is the guide. */
#ifndef KT_KT_H
#define KT_KT_H

#include <kt/cluster.h>
#include <kt/context.h>
#include <kt/generate.h>
#include <kt/graph.h>
#include <kt/result.h>
#include <kt/run.h>

#endif
