/* libkt: networks analysed by their Krylov subspace trajectories. docs/library.md is the guide. */
#ifndef KT_KT_H
#define KT_KT_H

#include <kt/cluster.h>
#include <kt/compare.h>
#include <kt/context.h>
#include <kt/corr.h>
#include <kt/diff.h>
#include <kt/generate.h>
#include <kt/graph.h>
#include <kt/info.h>
#include <kt/report.h>
#include <kt/result.h>
#include <kt/run.h>
#include <kt/screen.h>

#endif
