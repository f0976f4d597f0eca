# A product launch. Money spent early is money lost, so not everything should start as soon as it can.
name: launch
kind: npv
period: 1d
discount: 0.006 # continuous, for a day
payoff: 900000 # at the end
activities:
  - {id: design, mean: 8, cashRate: -6000}
  - {id: patent, mean: 4, cash: -15000}
  - {id: prototype, after: design, mean: 6, cash: -40000}
  - {id: trial, after: prototype, mean: 12, cashRate: -4000}
  - {id: approval, after: [trial, patent], mean: 10, cash: -20000}
  - {id: tooling, after: design, mean: 5, cash: -220000}
  - {id: stock, after: tooling, mean: 3, cash: -110000}
  - {id: campaign, mean: 2, cash: -60000}
