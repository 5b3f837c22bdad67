# peers.R posterior FILE WIDTH DRAWS: MCMCprobit on rows of WIDTH doubles, y first.
# peers.R file FILE: fread on a CSV file, then fastglm where that repays loading it, or else glm. The caller times the whole process.
# peers.R FAMILY FILE WIDTH: the usual package for a family, with standard errors.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "timing.R"))

if (arguments[1] == "file") {
  rows <- data.table::fread(arguments[2], nThread = parallel::detectCores(), showProgress = FALSE)
  if (nrow(rows) > 1e5) {
    fit <- fastglm::fastglmPure(cbind(1, as.matrix(rows[, -1])), rows$y, binomial("probit"), method = 2)
    report("R fread and fastglm", 0, fit$coefficients, fit$se)
  } else {
    table <- coef(summary(glm(y ~ ., binomial("probit"), rows)))
    report("R fread and glm", 0, table[, 1], table[, 2])
  }
} else if (arguments[1] != "posterior") {
  rows <- as.data.frame(read_rows(arguments[2], arguments[3]))
  both <- function(estimates, fit) list(estimates, sqrt(diag(vcov(fit))))
  switch(arguments[1],
    OrderedProbit = time_peer("ordinal", name = "ordinal::clm", function() {
      fit <- ordinal::clm(factor(V1) ~ ., data = rows, link = "probit")
      both(c(fit$beta, fit$alpha), fit)
    }),
    Multinomial = time_peer("nnet", name = "nnet::multinom", least_runs = 1, function() {
      fit <- nnet::multinom(factor(V1) ~ ., rows, Hess = TRUE, trace = FALSE, maxit = 1000)
      both(t(coef(fit)), fit)
    }),
    NegativeBinomial = time_peer("MASS", name = "MASS::glm.nb", function() {
      fit <- MASS::glm.nb(V1 ~ ., rows)
      both(c(coef(fit), fit$theta), fit)
    }),
    Gamma = time_peer("stats", name = "glm", function() {
      fit <- glm(V1 ~ ., Gamma("log"), rows)
      both(coef(fit), fit)
    })
  )
} else {
  suppressMessages(library(MCMCpack))
  rows <- as.data.frame(read_rows(arguments[2], arguments[3]))
  draws <- as.integer(arguments[4])

  # The chains share the cores. Its burn-in is a tenth of the draws, and its diagnostics are not timed.
  chain <- function(seed) MCMCprobit(V1 ~ ., rows, burnin = draws / 10, mcmc = draws, b0 = 0, B0 = 1, seed = seed)
  seconds <- system.time(chains <- parallel::mclapply(1:4, chain, mc.cores = parallel::detectCores()))[["elapsed"]]
  each <- function(measure) sapply(seq_len(ncol(rows)), function(j) measure(sapply(chains, function(one) as.numeric(one[, j]))))
  report(paste("MCMCprobit", packageVersion("MCMCpack")), seconds / min(each(posterior::ess_bulk)), each(mean), each(posterior::mcse_mean))
}
