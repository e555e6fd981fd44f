/* Cytoscape's Simple Interaction Format: a node, a kind of interaction, and any number of partners
 * a line. */
#ifndef KT_READ_FORMATS_SIF_H
#define KT_READ_FORMATS_SIF_H

#include "read/text/reader.h"

#define KT_SIF_ENDINGS "sif"

bool kt_is_named_as_sif(const kt_reader *reader);
bool kt_read_sif(kt_reader *reader);

#endif
