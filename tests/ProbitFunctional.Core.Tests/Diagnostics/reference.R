# Writes reference.csv with the posterior package's figures. Run it in this folder: Rscript reference.R
# MarginalTests.fs makes the same draws from the first six columns.
suppressMessages(library(posterior))

cases <- read.csv(text = "chains,length,memory,shift,widen,shape
4,1000,0,0,0,plain
4,1001,0.9,0,0,plain
4,500,-0.7,0,0,plain
4,500,-0.98,0,0,plain
1,801,0.5,0,0,plain
3,400,0.3,0.2,0,plain
4,400,0.3,0,1,plain
4,600,0.6,0,0,skewed
4,600,0.6,0,0,heavy
4,601,0.8,0,0,tied
4,600,0.5,0,0,far
2,6000,0.9995,3,0,plain
4,7,0,0,0,plain
4,12,0.5,0,0,plain
2,25,0.9,0,0,plain")

# Autoregressive chains from Park and Miller's generator, whose products are exact in a double.
draws <- function(case) {
  state <- 12345
  x <- matrix(0, case$length, case$chains)
  for (chain in seq_len(case$chains)) {
    value <- 0
    for (i in seq_len(case$length)) {
      state <- (state * 48271) %% 2147483647
      value <- case$memory * value + state / 2147483647 - 0.5
      x[i, chain] <- (chain - 1) * case$shift + (1 + (chain - 1) * case$widen) * value
    }
  }
  switch(case$shape, plain = x, skewed = exp(6 * x), heavy = 1 / x, tied = floor(4 * x), far = 1e6 + x / 1000)
}

figures <- function(x) suppressWarnings(c(
  mean = mean(x), sd = sd(x), mcse = mcse_mean(x), essBulk = ess_bulk(x), essTail = ess_tail(x), rhat = rhat(x),
  lower = quantile(x, 0.025, names = FALSE), median = median(x), upper = quantile(x, 0.975, names = FALSE)))

results <- t(sapply(seq_len(nrow(cases)), function(k) figures(draws(cases[k, ]))))
write.csv(cbind(cases, results), "reference.csv", row.names = FALSE, quote = FALSE, na = "NaN")
