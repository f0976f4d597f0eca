# A workshop in which two types of order compete for two mills and a paint booth.
name: workshop
kind: portfolio
period: 1h
maxOrders: 6 # any further arrival is turned away, and its payoff is lost
resources: {mill: 2, booth: 1}
types:
  - id: bracket
    arrivalRate: 0.45 # orders an hour
    holding: 2 # for each hour that an order stays
    payoff: 60
    activities:
      - {id: cut, resource: mill, mean: 1.2}
      - {id: coat, after: cut, resource: booth, mean: 0.5}
  - id: housing
    arrivalRate: 0.25
    holding: 5
    payoff: 200
    activities:
      - {id: body, resource: mill, mean: 2.5}
      - {id: lid, resource: mill, mean: 1}
      - {id: coat, after: [body, lid], resource: booth, mean: 2}
