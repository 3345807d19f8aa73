# The fits of the International Stroke Trial's plan of models. The argument is its participants.csv.
# Each Weibull model is one Poisson fit at a given shape, which spares R the search for that shape.
suppressMessages({ library(lme4); library(glmmTMB); library(survival) })
raw <- read.csv(commandArgs(TRUE)[1])
ist <- data.frame(
  aspirin = raw$RXASP == "Y", heparin = raw$RXHEP != "N", hospital = factor(raw$HOSPNUM), country = raw$COUNTRY,
  age = as.numeric(scale(raw$AGE)), sex = raw$SEX, conscious = raw$RCONSC, early = raw$ID14, died = raw$DIED,
  poor = ifelse(raw$OCCODE %in% 1:4, as.numeric(raw$OCCODE <= 2), NA), days = pmax(raw$TD, 0.5)
)
quadrature <- function(formula, rows = ist, family = binomial) summary(glmer(formula, rows, family, nAGQ = 7))
laplace <- function(formula, family, ...) summary(glmmTMB(formula, ist, family, ...))

main <- poor ~ aspirin + heparin + age + sex + conscious + (1 | hospital)
fits <- list(
  quadrature(main),
  quadrature(update(main, ~ . + aspirin:heparin)),
  quadrature(update(main, ~ . - heparin), ist[ist$heparin, ]),
  quadrature(main, family = poisson),
  laplace(poor ~ aspirin + heparin + age + (1 | country / hospital), binomial),
  laplace(early ~ aspirin + heparin + sex + (1 | hospital), binomial("log"), start = list(beta = c(-2, 0, 0, 0), theta = -1)),
  survfit(Surv(days, died) ~ aspirin, ist),
  survdiff(Surv(days, died) ~ aspirin, ist),
  coxph(Surv(days, died) ~ aspirin, ist),
  coxph(Surv(days, died) ~ aspirin + heparin + age + sex + conscious + frailty(hospital), ist),
  quadrature(update(main, died ~ . + offset(log(days) / 2)), family = poisson),
  laplace(died ~ aspirin + heparin + age + offset(log(days) / 2) + (1 | country / hospital), poisson)
)
