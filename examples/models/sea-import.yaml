# Goods from a factory overseas to a retailer, who fines a late delivery. They go by sea, unless air is bought before they sail.
name: sea-import
kind: expedite
period: 1d
currency: USD
due: 36
typical: {value: 80000, kg: 700}        # for an order that lacks these labels
costs:
  late: {value: 0.002}                  # each late day loses 0.2% of the order's value
  missed: {value: 0.03}                 # the retailer's fine
pause: false
activities:
  - id: make
    name: Making
    length: 8
    efforts:
      - {name: regular, cost: 0, progress: {0: 3, 1: 5, 2: 2}}
      - {name: overtime, cost: 220, progress: {0: 1, 1: 4, 2: 5}}
  - id: freight
    name: Freight
    after: [make]
    duration: {21: 4, 22: 4, 23: 3, 25: 1, 29: 1}
    efforts: [{name: sea, cost: 0, progress: 1}]
    upgrades: [{name: air, fee: {base: 200, kg: 2.6}, duration: {4: 3, 5: 1}}]
  - id: deliver
    name: Customs and delivery
    after: [freight]
    duration: {3: 5, 4: 3, 6: 1}
    efforts: [{name: groupage, cost: 0, progress: 1}]
    upgrades: [{name: courier, fee: {base: 150, kg: 0.5}, duration: 1, until: 2}]
