/* Pajek's networks (.net) and projects (.paj). igraph's reader is not used: it takes the direction
 * from the last section even if that is empty, and knows neither relations nor projects. */
#ifndef KT_READ_FORMATS_PAJEK_H
#define KT_READ_FORMATS_PAJEK_H

#include "read/text/reader.h"

bool kt_looks_like_pajek(kt_span head);
/* Reads the first network, with all its relations. */
bool kt_read_pajek(kt_reader *reader);

#endif
