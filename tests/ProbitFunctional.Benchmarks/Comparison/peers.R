# peers.R posterior FILE WIDTH DRAWS: MCMCprobit on rows of WIDTH doubles, y first.
# peers.R file FILE: fread and glm on a CSV file. The caller times the whole process.
arguments <- commandArgs(trailingOnly = TRUE)

report <- function(name, seconds, estimates, errors) {
  numbers <- function(values) paste(sprintf("%.17g", values), collapse = ",")
  cat(sprintf('{"Name":"%s","Seconds":%s,"Estimates":[%s],"Errors":[%s]}\n', name, numbers(seconds), numbers(estimates), numbers(errors)))
}

if (arguments[1] == "file") {
  rows <- data.table::fread(arguments[2], nThread = parallel::detectCores(), showProgress = FALSE)
  table <- coef(summary(glm(y ~ ., binomial("probit"), rows)))
  report("R fread and glm", 0, table[, 1], table[, 2])
} else {
  suppressMessages(library(MCMCpack))
  values <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
  rows <- as.data.frame(matrix(values, ncol = as.integer(arguments[3]), byrow = TRUE))
  draws <- as.integer(arguments[4])

  # The chains share the cores. Its burn-in is a tenth of the draws, and its diagnostics are not timed.
  chain <- function(seed) MCMCprobit(V1 ~ ., rows, burnin = draws / 10, mcmc = draws, b0 = 0, B0 = 1, seed = seed)
  seconds <- system.time(chains <- parallel::mclapply(1:4, chain, mc.cores = parallel::detectCores()))[["elapsed"]]
  each <- function(measure) sapply(seq_len(ncol(rows)), function(j) measure(sapply(chains, function(one) as.numeric(one[, j]))))
  report("MCMCprobit", seconds / min(each(posterior::ess_bulk)), each(mean), each(posterior::mcse_mean))
}
