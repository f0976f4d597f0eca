# Rework with listed passes, and with a limited number that are all alike.
name: rework-passes
kind: risk
period: 1d
due: 8
alertAbove: 1
activities:
  - {id: weld, duration: {3: 2, 5: 1}, rework: [{chance: 0.5, duration: 1}, {chance: 0.2}]}
  - {id: paint, duration: {4: 1, 6: 1}}
  - {id: test, after: [weld, paint], duration: 2, rework: {chance: 0.3, duration: 1, atMost: 3}}
