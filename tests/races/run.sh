#!/usr/bin/env bash
# Runs the threaded tests on 8 threads under ThreadSanitizer. Usage: tests/races/run.sh PROGRAM
set -euo pipefail
program=$1
log=$(mktemp)
trap 'rm -f "$log"' EXIT

# Archer, LLVM's tool for OpenMP, tells the sanitizer of each barrier. The libraries that kt calls
# were not built for it, and are left out.
OMP_TOOL_LIBRARIES=$(clang -print-resource-dir)/../../libarcher.so
export OMP_TOOL_LIBRARIES KT_TEST_THREADS=8 TSAN_OPTIONS='ignore_noninstrumented_modules=1 exitcode=0'
# Older sanitizers need addresses that are not randomised.
launch=()
if setarch -R true 2>/dev/null; then launch=(setarch -R); fi

# The OpenMP runtime uses the memory of a finished task again, unseen. So a report on memory that the
# runtime allocated for itself is no race.
true_reports() {
    awk '/^(WARNING|ERROR|FATAL|==[0-9]+==ERROR): ThreadSanitizer/ { report = ""; located = 0; runtimes = 0 }
        { report = report $0 "\n" }
        /^  Location is heap block/ { located = NR }
        located && NR == located + 2 && /libomp/ { runtimes = 1 }
        /^SUMMARY: ThreadSanitizer/ && !runtimes { printf "%s", report }' "$log"
}

run() {
    "${launch[@]}" "$program" "$@" 2>"$log" || { cat "$log" >&2 && exit 1; }
}

run canary/ >/dev/null
if [ -z "$(true_reports)" ]; then
    echo "races: a race that was planted went unseen" >&2
    exit 1
fi
closing_line=$(run same_bits/ process/contexts)
# A crash that the sanitizer catches also ends with the status 0.
if [ -n "$(true_reports)" ] || [ -z "$closing_line" ]; then
    true_reports >&2
    exit 1
fi
echo "$closing_line"
