# A shop in which each order draws its own due date.
name: drawn-dues
kind: portfolio
period: 1h
maxOrders: 3
resources: {mill: 1}
types:
  - {id: bracket, arrivalRate: 0.4, holding: 2, payoff: 60, activities: [{id: cut, resource: mill, mean: 1}]}
  - id: housing
    arrivalRate: 0.2
    due: {3: 30%, 9: 70%}
    late: 40
    payoff: 200
    activities: [{id: body, resource: mill, mean: 2}]
