# A wait that counts from a start has no exact table, so this schedule is planned by simulation.
name: planned
kind: reschedule
period: 1d
due: 6
costs: {late: 400}
move: {cost: 50, noticeFactor: 0.5}
activities:
  - {id: trench, duration: {3: 2, 5: 1}}
  - {id: head-start, wait: 1, fromStartOf: trench}
  - {id: pipe, after: head-start, duration: {2: 1, 4: 1}}
  - {id: fill, after: [trench, pipe], duration: 1}
