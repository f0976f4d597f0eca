# Two inbound legs of air freight, consolidated into one outbound leg, whose durations follow each order's plan.
name: air
kind: expedite
period: 12h
due: 21
costs: {waiting: 2, late: 100, budget: 100}
pause: false
efforts:
  - {name: standard, cost: 0, progress: 1}
  - {name: priority, cost: 25, progress: 2}
activities:
  - &leg {id: in1-check-in, duration: {1: 6, 2: 5, 3: 4, 5: 2, 12: 1}, durationByPlan: {3: {1: 6, 2: 5, 3: 4, 5: 2, 12: 1}}}
  - {<<: *leg, id: in1-fly, after: [in1-check-in]}
  - {<<: *leg, id: in1-deliver, after: [in1-fly]}
  - {<<: *leg, id: in2-check-in}
  - {<<: *leg, id: in2-fly, after: [in2-check-in]}
  - {<<: *leg, id: in2-deliver, after: [in2-fly]}
  - {<<: *leg, id: out-check-in, after: [in1-deliver, in2-deliver]}
  - {<<: *leg, id: out-fly, after: [out-check-in]}
  - {<<: *leg, id: out-deliver, after: [out-fly]}
