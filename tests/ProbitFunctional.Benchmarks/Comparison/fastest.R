# fastest.R FAMILY FILE WIDTH: fastglm; or for the family Category, fixest with the last column absorbed.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "timing.R"))
suppressMessages({ library(fastglm); library(fixest) })
setFixest_nthreads(parallel::detectCores())
rows <- read_rows(arguments[2], arguments[3])
y <- rows[, 1]
family <- switch(arguments[1], Probit = binomial("probit"), Poisson = poisson(), binomial())

if (arguments[1] == "Category") {
  table <- data.frame(y, x = rows[, 2:5], g = as.integer(rows[, 6]))
  time_peer("fixest", function() {
    fit <- feglm(y ~ x.1 + x.2 + x.3 + x.4 | g, table, "logit", vcov = "iid", notes = FALSE)
    list(coef(fit), se(fit))
  })
} else {
  x <- cbind(1, rows[, -1])
  time_peer("fastglm", function() fastglmPure(x, y, family, method = 2)[c("coefficients", "se")])
}
