# A furnace that is offered more work than it can do. A casting's size shows only once it has been planned.
name: foundry
kind: admission
period: 1h
maxOrders: 12
overtimeCost: 60 # an hour
families:
  - id: casting
    planBefore: 8 # for each enquiry that is planned before deciding
    planAfter: 4 # for each order that is accepted unseen
    types:
      - {id: small, arrivalRate: 0.6, mean: 0.5, holding: 10, payoff: 130, speedup: 0.4}
      - {id: large, arrivalRate: 0.5, mean: 1.8, holding: 14, payoff: 190, speedup: 0.4}
