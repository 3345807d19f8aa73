# For each mixed log-binomial fit that fits.csv lists, the treatment's coefficient with no Laplace approximation: each
# group's likelihood is summed over a fine grid. glmer's quadrature gives these sparse fits a log-likelihood of -Inf.
setwd(commandArgs(TRUE)[1])
Z <- seq(-7, 7, by = 0.05)

minus_log_likelihood <- function(parameters, design, rows) {
  eta <- outer(drop(design %*% parameters[-1]), parameters[1] * Z, "+")
  by_row <- rows$y * eta + (1 - rows$y) * log(pmax(-expm1(eta), 1e-300))
  -sum(log(exp(rowsum(by_row, rows$group0)) %*% (dnorm(Z) / sum(dnorm(Z)))))
}

for (file in read.csv("fits.csv")$file) {
  rows <- read.csv(file)
  design <- cbind(1, as.matrix(rows[grep("^x", names(rows))]))
  start <- c(0.5, log(mean(rows$y)), rep(0, ncol(design) - 1))
  cat(nlminb(start, minus_log_likelihood, design = design, rows = rows)$par[3], "\n")
}
