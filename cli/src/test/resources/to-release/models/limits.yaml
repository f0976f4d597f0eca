# A limit within the order, an upgrade, a fine, and prices that follow a label.
name: limits
kind: expedite
period: 1d
due: 5
typical: {value: 1000}
costs: {late: {value: 0.2}, missed: {base: 50, value: 0.1}}
limits: {crane: 1}
pause: false
efforts:
  - {name: by-hand, cost: 10, progress: {0: 1, 1: 3}}
  - {name: lift, cost: 40, progress: {1: 1, 2: 2}, uses: {crane: 1}}
activities:
  - {id: frame, length: 4}
  - {id: walls, length: 3}
  - id: roof
    after: [frame, walls]
    duration: {2: 1, 3: 1}
    efforts: [{name: tiles, cost: 0, progress: 1}]
    upgrades: [{name: panels, fee: {base: 30, value: 0.05}, duration: 1, until: 1}]
