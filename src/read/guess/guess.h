/* Finds the best reading of a delimited text. It only weighs: it says nothing, refuses nothing but
 * a wrong `--separator`, and uses up none of the text. verdict.h then acts on what it found.
 *
 * Under each separator that could be right, these questions are asked in turn. Each lists its
 * possible answers, gives them points for the evidence, and keeps the best and any close rival:
 *
 *     header.h   which rows are titles, counts or the header
 *     profile.h  (not a question) what the columns below those hold
 *     ends.h     which two columns are the ends
 *     weight.h   which is the weight
 *     shape.h    whether a row is an edge at all
 *
 * dialect.h then weighs each separator by the reading that it led to. The points are not derived.
 * They were set on the cases of the tests and on public files, so that a plain file wins by
 * KT_CLEAR_LEAD and an ambiguous one does not. */
#ifndef KT_READ_GUESS_GUESS_H
#define KT_READ_GUESS_GUESS_H

#include "read/guess/reading.h"

/* `shape` is 0 to guess that too, and `has_header` KT_AUTO. It leaves the sample split as the
 * reading has it. Free the reading even on failure. */
bool kt_guess(kt_sample *sample, kt_shape shape, kt_choice has_header, kt_reading *reading);
/* The same for a sample that is split already, in the only dialect that it can have. */
bool kt_guess_as_split(const kt_sample *sample, kt_shape shape, kt_choice has_header,
                       kt_reading *reading);

#endif
