/* The attributes of an edge as networkx writes them after its ends: {'weight': 2, 'kind': 'x'}. */
#ifndef KT_READ_FORMATS_BRACES_H
#define KT_READ_FORMATS_BRACES_H

#include "base/span.h"

/* Takes the next attribute off `rest`, which starts as the whole field. The value comes without
 * quotes, and without a type around it, as np.float64(2.5) has. */
bool kt_take_attribute(kt_span *rest, kt_span *name, kt_span *value);

#endif
