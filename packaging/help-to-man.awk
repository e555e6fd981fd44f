# Turns a command's --help into its manual page, so that the two cannot differ.
# Usage: kt-run --help | awk -v version=1.2.3 -f help-to-man.awk

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return "\\&" text
}

NR == 1 {
    name = $2
    usage = substr($0, index($0, name) + length(name) + 1)
    printf ".TH %s 1 \"\" \"kt %s\"\n", toupper(name), version
    next
}

NR == 2 {
    purpose = tolower(substr($0, 1, 1)) substr($0, 2)
    sub(/[.,]$/, "", purpose)
    printf ".SH NAME\n%s \\- %s\n.SH SYNOPSIS\n.B %s\n%s\n.SH DESCRIPTION\n", name, purpose, name, escaped(usage)
}

/^$/ { next }
/^Examples:$/ { print ".SH EXAMPLES\n.nf"; examples = 1; next }
/^Exit status/ { print ".fi\n.SH EXIT STATUS"; examples = 0 }

!examples && /^[A-Z][A-Za-z ]*:$/ {
    if (!options++) print ".SH OPTIONS"
    print ".SS " substr($0, 1, length($0) - 1)
    next
}

!examples && /^(  -., |      )--/ {
    sub(/^ +/, "")
    gap = index($0 "  ", "  ")
    print ".TP\n.B " escaped(substr($0, 1, gap - 1))
    $0 = substr($0, gap)
}

{
    sub(/^ +/, "")
    if (length($0)) print escaped($0)
}

END { print ".SH SEE ALSO\n.BR kt (7)\nsays which command does what.\nThe manual is in share/doc/kt, under the prefix that kt is installed in." }
