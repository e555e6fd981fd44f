#!/bin/sh
# Prints C that has each file as a string: style.css as KT_STYLE_CSS. Usage: embed.sh FILE...
set -eu
echo '#include "report/page/embedded.h"'
for file in "$@"; do
    echo "const char KT_$(basename "$file" | LC_ALL=C tr 'a-z.' 'A-Z_')[] ="
    od -An -v -to1 "$file" | sed 's/ /\\/g; s/.*/"&"/'
    echo ';'
done
