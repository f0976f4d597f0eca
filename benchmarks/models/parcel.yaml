# Three legs in a row, whose durations follow each order's plan.
name: parcel
kind: expedite
period: 12h
due: 11
costs: {waiting: 2, late: 100}
pause: false
efforts:
  - {name: standard, cost: 0, progress: 1}
  - {name: priority, cost: 25, progress: 2}
activities:
  - &leg {id: pick, duration: {1: 6, 2: 5, 3: 4, 5: 2, 12: 1}, durationByPlan: {3: {1: 6, 2: 5, 3: 4, 5: 2, 12: 1}}}
  - {<<: *leg, id: haul, after: [pick]}
  - {<<: *leg, id: deliver, after: [haul]}
