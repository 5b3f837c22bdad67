# What the R peers share: the rows, the way that they are timed, and the line of JSON for each answer.
arguments <- commandArgs(trailingOnly = TRUE)

# Doubles, row by row: y, then x.
read_rows <- function(path, width) matrix(readBin(path, "double", file.size(path) / 8), ncol = as.integer(width), byrow = TRUE)

report <- function(name, seconds, estimates, errors) {
  numbers <- function(values) paste(sprintf("%.17g", values), collapse = ",")
  cat(sprintf('{"Name":"%s","Seconds":%s,"Estimates":[%s],"Errors":[%s]}\n', name, numbers(seconds), numbers(estimates), numbers(errors)))
}

repeat_work <- function(work, least_runs, least_seconds) {
  times <- c()
  while (length(times) < least_runs || sum(times) < least_seconds) {
    start <- Sys.time()
    result <- work()
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  list(times = times, result = result)
}

fastest <- Inf

# As Timing.Median. A peer that warms up at three times the fastest one's time is out of the race.
time_peer <- function(package, work, name = package, least_runs = 5) {
  if (min(repeat_work(work, 1, 1)$times) < 3 * fastest) {
    runs <- repeat_work(work, least_runs, 2)
    fastest <<- min(fastest, median(runs$times))
    report(paste(name, packageVersion(package)), median(runs$times), runs$result[[1]], runs$result[[2]])
  }
}
