# What an import writes: waits that count from a start, and no work that is assumed finished.
name: schedule
kind: expedite
period: 1d
due: 6
costs: {late: 100}
assumeFinished: false
pause: false
efforts:
  - {name: regular, cost: 0, progress: {0: 1, 1: 3}}
  - {name: expedite, cost: 30, progress: 2}
activities:
  - {id: trench, length: 4}
  - {id: head-start, wait: 2, fromStartOf: trench}
  - {id: pipe, after: head-start, length: 4}
