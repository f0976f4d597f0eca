# An upgrade that needs approval. Sea freight is always too slow, so air is always proposed.
name: approval
kind: expedite
period: 1d
currency: EUR
due: 6
typical: {kg: 100}
costs: {late: 1000}
approveAbove: 200
confirm: true
reportsEvery: 2d
pause: false
activities:
  - {id: make, length: 2, efforts: [{name: regular, cost: 0, progress: 1}]}
  - id: freight
    after: make
    duration: {8: 1, 9: 1}
    efforts: [{name: sea, cost: 0, progress: 1}]
    upgrades: [{name: air, fee: {base: 100, kg: 2}, duration: 2}]
