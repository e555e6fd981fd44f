#include "store/step_names.h"

bool kt_write_step_names(kt_output *output, const kt_part *part, size_t steps) {
    for (size_t step = 0; step < steps; step++) {
        kt_path name = kt_path_format("\t%s_%s_%zu", KT_DIRECTION_NAMES[part->direction],
                                      part->operator_name, step);
        KT_TRY(kt_output_string(output, name.text));
    }
    return true;
}
