# Writes R's model matrices for random formulas, for ModelMatrixTests. From this folder:
#   Rscript model-matrices.R 300 > model-matrices.tsv
#   Rscript model-matrices.R 300 functions > function-matrices.tsv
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
library(splines)
one <- function(...) sample(c(...), 1)
call <- function() {
  v <- one("x", "z", "log(x)", "x * z", "z - mean(z)")
  one(
    sprintf("poly(%s, %s)", one("x", "z", "log(x)"), one(1:4, "degree = 2", "3, raw = TRUE", "raw = T, 2")),
    sprintf("%s(%s, %s)", one("ns", "splines::ns"), v, one(1:5, "df = 3", "df = 4, intercept = TRUE")),
    sprintf("ns(x, %s, Boundary.knots = c(%s))", one("knots = c(1.2, 1.9)", "knots = 1.5", "3"), one("0.8, 2.2", "0, 3")),
    sprintf("scale(%s%s)", v, one("", ", center = FALSE", ", scale = FALSE", ", 1, 2")),
    sprintf("I((%s - mean(%s))^2)", v, one(v, "n > 9")),
    sprintf("cut(%s, %d%s)", v, sample(2:4, 1), one("", ", right = FALSE", ", dig.lab = 2")),
    sprintf("cut(n, %s)", one("c(0, 9, Inf)", "c(-Inf, 8, 10, 2000)", "8:11, include.lowest = TRUE", "seq(8, 12, by = 2), right = FALSE",
      "breaks = c(11, 9, 8), right = F, include.lowest = T", "c(0, 1, 9, 12), labels = c(\"none\", \"some\", \"many\")")),
    sprintf("ifelse(%s, %s)", one("z > 0", "t", "b == \"k\""), one("x, -1", "\"up\", \"down\"", "1, ifelse(x > 1, z, 0)", "x > 1, FALSE")),
    "ifelse(z > 0, log(z), 0)", "pmin(x, 2)", "pmax(z, 0, x - 2)", "log1p(x)", "log(x, base = 3)", "I(n %/% 3)",
    "I(n %in% c(8, 11))", "I(!n %% 3 %in% 1:2)", "I(b %in% c(\"k\", \"m\"))", "as.factor(n)", "factor(b, levels = c(\"m\", \"k\", \"l\"))",
    "relevel(cut(n, c(0, 9, 20)), ref = \"(9,20]\")"
  )
}
has_functions <- length(commandArgs(TRUE)) > 1
part <- function(depth) {
  if (has_functions && (depth == 0 || runif(1) < 0.25)) return(if (runif(1) < 0.75) call() else one("a", "b", "x"))
  if (depth == 0 || runif(1) < 0.25) return(if (runif(1) < 0.03) "." else sample(variables, 1))
  sign <- sample(c("+", ":", "*", "-", "/", "%in%", "^"), 1, prob = c(6, 5, 5, if (has_functions) 0 else 1, 1, 0.5, 1))
  if (sign == "^") return(sprintf("(%s + %s)^%d", part(depth - 1), part(depth - 1), sample(2:3, 1)))
  sprintf(if (runif(1) < 0.5) "(%s %s %s)" else "%s %s %s", part(depth - 1), sign, part(depth - 1))
}
left <- as.integer(commandArgs(TRUE)[1])
while (left > 0) {
  text <- paste0("y ~ ", sample(c("", "", "", "0 + ", "-1 + "), 1), part(sample(1:3, 1)), sample(c("", "", "", "", " - 1", " + 1"), 1))
  frame <- suppressWarnings(model.frame(as.formula(text), data, drop.unused.levels = TRUE))
  m <- suppressWarnings(model.matrix(terms(frame), frame))
  if (ncol(m) == 0 || ncol(m) > 24) next
  cat(text, rbind(colnames(m), sprintf("%.10g", crossprod(m, sin(i)))), sep = "\t")
  cat("\n")
  left <- left - 1
}
