# Calls the library, and passes on its errors, warnings, notes and progress as R does.

general_options <- c("threads", "memory", "progress", "quiet")

# A shorter call shows no progress unless it is asked to.
quiet_seconds <- 1

fail <- function(...) {
  stop(errorCondition(paste0(...), class = "kt_error"))
}

caution <- function(...) {
  warning(warningCondition(paste0(...), class = "kt_warning"))
}

# From `...`. Dots and dashes in the names are taken for underscores.
named_options <- function(...) {
  options <- list(...)
  if (length(options) > 0 && (is.null(names(options)) || !all(nzchar(names(options))))) {
    fail("each option needs its name, as in clusters = 8")
  }
  names(options) <- chartr(".-", "__", names(options))
  options[!vapply(options, is.null, TRUE)]
}

only <- function(options, names) options[names(options) %in% names]

without <- function(options, names) options[!names(options) %in% names]

is_text <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

as_path <- function(path) {
  if (!is_text(path)) fail("a path must be one string")
  structure(enc2native(path.expand(path)), class = "kt_path")
}

# A result is read long after it is opened, when the working directory may be another.
absolute <- function(path) {
  path <- as_path(path)
  if (startsWith(path, "/")) path else as_path(file.path(getwd(), path))
}

# Text without a declared encoding is taken as it is if that is UTF-8, so that the C locale does
# not mangle it.
as_utf8 <- function(texts) {
  if (!l10n_info()[["UTF-8"]] && !l10n_info()[["Latin-1"]]) {
    Encoding(texts)[Encoding(texts) == "unknown" & validUTF8(texts)] <- "UTF-8"
  }
  enc2utf8(texts)
}

# As src/values.h wants it.
plain <- function(value, name) {
  if (typeof(value) == "externalptr") return(value)
  if (is.factor(value)) value <- as.character(value)
  if (!is.atomic(value)) fail(name, " cannot be a ", class(value)[1])
  if (!startsWith(name, ".") && anyNA(value)) fail(name, " cannot be NA")
  if (is.logical(value) && length(value) != 1) fail(name, " must be one value")
  is_path <- inherits(value, "kt_path") || name %in% c("init", "sets", "svg", "graph", "report")
  if (!is.character(value)) value else if (is_path) path.expand(value) else as_utf8(value)
}

shows_progress <- function(progress, quiet, seconds) {
  if (is.null(progress)) !quiet && interactive() && seconds > quiet_seconds else isTRUE(progress)
}

# `progress` is TRUE, FALSE, a function, or NULL to decide by itself.
make_listener <- function(progress, quiet) {
  force(progress)
  force(quiet)
  began <- proc.time()[["elapsed"]]
  width <- 0
  show <- function(line) {
    cat("\r", formatC(line, width = -width), if (!nzchar(line)) "\r", sep = "", file = stderr())
    width <<- nchar(line)
  }
  show_progress <- function(stage, fraction) {
    seconds <- proc.time()[["elapsed"]] - began
    if (is.function(progress)) return(progress(stage, fraction))
    if (!shows_progress(progress, quiet, seconds)) return()
    share <- if (fraction > 0) sprintf(" %.0f%%", 100 * fraction) else ""
    show(sprintf("kt: %s%s (%.0f s)", stage, share, seconds))
  }
  function(kind, text = "", fraction = 0) {
    if (kind != "progress" && width > 0) show("")
    switch(kind,
      progress = show_progress(text, fraction),
      note = if (!quiet) message(text),
      warning = caution(text),
      error = fail(text)
    )
  }
}

call_kt <- function(operation, options, only_check = FALSE) {
  options <- options[!vapply(options, is.null, TRUE)]
  listener <- make_listener(options[["progress"]], isTRUE(options[["quiet"]]))
  on.exit(listener("end"))
  options <- without(options, c("progress", "quiet"))
  arguments <- Map(plain, options, names(options))
  .Call(c_call, operation, arguments, listener, only_check)
}

# Refuses a wrong option before a large graph is read. Those named in `later` need its nodes.
check_early <- function(operation, options, later = character()) {
  options[names(options) %in% later] <- "?"
  call_kt(operation, without(options, reading_options), only_check = TRUE)
}

# The names by which the library knows nodes. as.character would make 1e+05 of 100000.
names_of <- function(labels) {
  if (!is.double(labels) || is.object(labels)) return(as.character(labels))
  ifelse(is.na(labels), NA, sprintf(ifelse(labels == round(labels), "%.0f", "%.15g"), labels))
}

# factor() and names() spell 100000 as "1e+05", which must still meet the number.
in_digits <- function(labels) {
  names <- names_of(labels)
  is_short <- grepl("^[1-9](\\.[0-9]+)?e\\+[0-9]{2}$", names)
  names[is_short] <- names_of(as.double(names[is_short]))
  names
}

# For an option that takes nodes, which may be igraph's vertices.
names_for <- function(nodes, option, labels) {
  if (inherits(nodes, "igraph.vs")) nodes <- igraph::as_ids(nodes)
  if (is.logical(nodes)) fail(option, " takes the names of nodes, and not TRUE or FALSE")
  if (option == "nodes" && !is.null(nodes) && length(nodes) == 0) fail("nodes is empty")
  if (is.null(nodes)) return(NULL)
  names <- names_of(nodes)
  if (!is.numeric(nodes) || !is.character(labels)) return(names)
  short <- as.character(as.double(nodes)) # igraph has made "1e+05" of 100000
  ifelse(!names %in% labels & short %in% labels, short, names)
}

positions_of <- function(nodes, labels, option) {
  names <- names_for(nodes, option, labels)
  if (is.numeric(labels)) names <- in_digits(names)
  positions <- match(names, names_of(labels))
  if (anyNA(positions)) fail(option, ": there is no node '", names[is.na(positions)][1], "'")
  positions
}
