# What `learn` writes: durations that follow an order's labels and its promise.
name: learnt
kind: expedite
period: 1d
due: 4
costs: {late: 100}
pause: false
efforts:
  - {name: regular, cost: 0, progress: 1}
  - {name: expedite, cost: 30, progress: 2}
activities:
  - {id: pack, duration: {1: 1, 3: 1}}
  - id: fly
    after: pack
    duration: {1: 3, 2: 5, 4: 1}
    expected: {base: 2, byLabel: {carrier: {Slowair: 1.6}}, byPromise: {3: 0.8, 20: 1.3}}
    durationByPlan: {1: {0.8: 3, 1.5: 1}, 4: {3.5: 4, 6: 1}}
lateOdds: {base: 0.5, byForecast: {0.01: 0.2, 1: 6}}
