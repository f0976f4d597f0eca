# Orders that share a crew. Each is on time only with the crew on every day, so the most valuable one gets it.
name: shared
kind: expedite
period: 1d
due: 3
typical: {value: 1000}
shared: {crew: 1}
costs: {late: {value: 0.1}}
pause: false
activities:
  - id: make
    length: 6
    efforts:
      - {name: regular, cost: 0, progress: 1}
      - {name: overtime, cost: 10, progress: 2, uses: {crew: 1}}
