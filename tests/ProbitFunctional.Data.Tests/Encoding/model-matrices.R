# Writes R's model matrices for random formulas, for ModelMatrixTests. From this folder:
#   Rscript model-matrices.R 300 > model-matrices.tsv
# A line holds a formula, then each column's name and its product with sin(1), sin(2), ...
set.seed(1)
i <- 1:60
data <- data.frame(
  y = i %% 2, a = c("p", "q")[(i * 7) %/% 3 %% 2 + 1], b = c("k", "l", "m")[(i * i) %/% 5 %% 3 + 1],
  x = 1.5 + sin(i * 3), n = (i * 5) %% 4 + 8, z = cos(i * i), t = i %% 5 < 2
)
variables <- c(
  rep(c("a", "b", "x", "z"), 3), "t", "factor(n)", "log(x)", "I(x^2)", "I(z > 0.25)", "sqrt(abs(z))",
  "I(-x/2 + n%%3 * exp(z))", "relevel(factor(b), ref = \"m\")", "I(b == \"l\" | !z < 1e-04)"
)
part <- function(depth) {
  if (depth == 0 || runif(1) < 0.25) return(if (runif(1) < 0.03) "." else sample(variables, 1))
  sign <- sample(c("+", ":", "*", "-", "/", "%in%", "^"), 1, prob = c(6, 5, 5, 1, 1, 0.5, 1))
  if (sign == "^") return(sprintf("(%s + %s)^%d", part(depth - 1), part(depth - 1), sample(2:3, 1)))
  sprintf(if (runif(1) < 0.5) "(%s %s %s)" else "%s %s %s", part(depth - 1), sign, part(depth - 1))
}
left <- as.integer(commandArgs(TRUE)[1])
while (left > 0) {
  text <- paste0("y ~ ", sample(c("", "", "", "0 + ", "-1 + "), 1), part(sample(1:3, 1)), sample(c("", "", "", "", " - 1", " + 1"), 1))
  m <- suppressWarnings(model.matrix(as.formula(text), data))
  if (ncol(m) == 0 || ncol(m) > 24) next
  cat(text, rbind(colnames(m), sprintf("%.10g", crossprod(m, sin(i)))), sep = "\t")
  cat("\n")
  left <- left - 1
}
