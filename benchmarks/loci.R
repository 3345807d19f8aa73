# Makes the fits that fits.csv lists, in the folder given. For each it prints the seconds, and the treatment's coefficient.
suppressMessages({ library(lme4); library(glmmTMB); library(survival); library(sandwich) })
setwd(commandArgs(TRUE)[1])

FAMILIES <- list(
  "log-binomial" = binomial("log"), "identity-binomial" = binomial("identity"), "log-poisson" = poisson(),
  "poisson" = poisson(), "fractional-logit" = quasibinomial()
)

formula_of <- function(method, terms) reformulate(terms, if (method == "log-linear") "log(y)" else "y")

# Without a start inside the valid region, R cannot begin most log or identity binomial fits.
start_of <- function(family, rows, terms) c(family$linkfun(mean(rows$y)), rep(0, length(terms)))

fixed <- function(method, rows, terms) {
  formula <- formula_of(method, terms)
  family <- FAMILIES[[method]]
  fit <- if (is.null(family)) lm(formula, rows) else glm(formula, family, rows, start = start_of(family, rows, terms))
  if (!is.null(rows$cluster)) vcovCL(fit, rows$cluster, type = "HC0") else summary(fit)
  coef(fit)[["x1"]]
}

# glmmTMB is the quicker with a log link, but stops with an error on an identity link, which glmer can often fit.
mixed <- function(method, rows, terms) {
  formula <- formula_of(method, c(terms, "(1 | group0)"))
  family <- FAMILIES[[method]]
  if (is.null(family)) return(coef(summary(lmer(formula, rows)))["x1", 1])
  if (family$link == "identity") return(coef(summary(glmer(formula, rows, family)))["x1", 1])
  start <- list(beta = start_of(family, rows, terms), theta = -2)
  coef(summary(glmmTMB(formula, rows, family, start = start)))$cond["x1", 1]
}

frailty_cox <- function(method, rows, terms) {
  coef(coxph(reformulate(c(terms, "frailty(group0)"), "Surv(time, y)"), rows))[["x1"]]
}

fits <- read.csv("fits.csv")
for (i in seq_len(nrow(fits))) {
  rows <- read.csv(fits$file[i])
  fit <- if (fits$method[i] == "cox") frailty_cox else if (is.null(rows$group0)) fixed else mixed
  used <- system.time(gcFirst = FALSE, estimate <- tryCatch(
    suppressMessages(suppressWarnings(fit(fits$method[i], rows, grep("^x", names(rows), value = TRUE)))),
    error = function(error) NaN
  ))
  cat(sum(used[1:2]), estimate, "\n")
}
